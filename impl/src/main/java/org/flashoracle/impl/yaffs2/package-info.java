/**
 * A codec for images of real YAFFS2, which {@code docs/images.md} describes. It is no file system under test, and shares
 * nothing with {@code logfs}. Read it in the order of the work: {@code Detector}, {@code Blocks}, {@code Scan},
 * {@code Names}, {@code Volume}.
 */
@NullMarked
package org.flashoracle.impl.yaffs2;

import org.jspecify.annotations.NullMarked;
