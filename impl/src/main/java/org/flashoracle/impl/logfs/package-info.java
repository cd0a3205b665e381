/**
 * The log-structured file system. A volume is a set of <i>records</i>: chunks with tags, each with a serial higher than
 * all before it. For each header and each chunk of a file, the highest serial that counts wins.
 *
 * <p>Five invariants make it safe against cuts and damage. The code asserts them by number, and {@code docs/logfs.md}
 * derives recovery from them.
 *
 * <ol>
 *   <li><b>Only a block that this mount erased is programmed</b>, in order and once a page. So no erase has to be judged
 *       afterwards, and a cut can harm only the last record of a block.
 *   <li><b>No block is erased that a mount could need</b>, whether or not the newest record lasts.
 *   <li><b>Every record carries the digest of the volume that it leaves.</b> A mount that builds anything else has lost
 *       a record, and says so.
 *   <li><b>When a mount returns, all that it shows will last.</b> The newest record is written again, unless something
 *       follows it in its block or it is a mark, and drafts that no final record followed are erased.
 *   <li><b>A block of the reserve is taken for good only in exchange for another.</b> Until then its records are drafts,
 *       so a cut gives it back.
 * </ol>
 *
 * <p>The packages go from the bytes up, and each uses only those before it: {@code format}, {@code log}, {@code index},
 * {@code v1}, {@code mount} and {@code ops}. Read {@code Tags}, {@code Log}, {@code RecordWriter} and {@code Collector}
 * first, then {@code Mount} and {@code Recovery}.
 */
@NullMarked
package org.flashoracle.impl.logfs;

import org.jspecify.annotations.NullMarked;
