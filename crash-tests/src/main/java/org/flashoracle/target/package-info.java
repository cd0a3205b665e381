/** Finds the file systems that can be checked. */
@NullMarked
package org.flashoracle.target;

import org.jspecify.annotations.NullMarked;
