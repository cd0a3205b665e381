/** Wear policies. To plug in your own, implement {@link org.flashoracle.impl.wear.WearPolicy}. */
@NullMarked
package org.flashoracle.impl.wear;

import org.jspecify.annotations.NullMarked;
