/** The log-structured file system. Read Tags, Log and Collector first, then Mount and Recovery. */
@NullMarked
package org.flashoracle.impl.logfs;

import org.jspecify.annotations.NullMarked;
