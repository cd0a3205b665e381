/**
 * FAT16 on NAND. {@code docs/fat.md} gives the design and {@code spec/fat-format.md} the bytes. Read it from the bottom
 * up: {@code Pages}, {@code Tables}, {@code TableCopy}, {@code SystemArea}, {@code TableStore}, {@code FileData}.
 */
@NullMarked
package org.flashoracle.impl.fat;

import org.jspecify.annotations.NullMarked;
