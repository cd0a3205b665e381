/** The seed of this project's own property tests. */
@NullMarked
package org.flashoracle.seed;

import org.jspecify.annotations.NullMarked;
