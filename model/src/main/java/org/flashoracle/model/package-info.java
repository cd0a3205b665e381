/** The abstract file system and its crash contracts. Start at {@link org.flashoracle.model.Oracle}. */
@NullMarked
package org.flashoracle.model;

import org.jspecify.annotations.NullMarked;
