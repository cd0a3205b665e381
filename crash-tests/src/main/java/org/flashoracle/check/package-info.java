/** The checker: generator, runner, power cuts and shrinker. Start at {@link org.flashoracle.check.Checker}. */
@NullMarked
package org.flashoracle.check;

import org.jspecify.annotations.NullMarked;
