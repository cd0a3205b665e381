/** Error correction for NAND pages. */
@NullMarked
package org.flashoracle.impl.ecc;

import org.jspecify.annotations.NullMarked;
