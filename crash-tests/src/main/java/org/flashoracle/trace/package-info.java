/** Traces, and the text that they are saved as. */
@NullMarked
package org.flashoracle.trace;

import org.jspecify.annotations.NullMarked;
