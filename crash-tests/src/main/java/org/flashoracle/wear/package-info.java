/** Long runs that measure how a target wears its chip. Start at {@link org.flashoracle.wear.WearRun}. */
@NullMarked
package org.flashoracle.wear;

import org.jspecify.annotations.NullMarked;
