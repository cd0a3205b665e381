/** The simulated device and its faults. */
@NullMarked
package org.flashoracle.impl.chip;

import org.jspecify.annotations.NullMarked;
