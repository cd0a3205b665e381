/** Raw dumps of a chip: making one from a directory, and reading one back. */
@NullMarked
package org.flashoracle.image;

import org.jspecify.annotations.NullMarked;
