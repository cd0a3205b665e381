/** The contract between a file system, its flash and the checker. Start at {@link org.flashoracle.spec.Target}. */
@NullMarked
package org.flashoracle.spec;

import org.jspecify.annotations.NullMarked;
