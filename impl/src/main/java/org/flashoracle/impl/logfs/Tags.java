package org.flashoracle.impl.logfs;

/**
 * What a chunk's spare says about it.
 *
 * @param chunkId a data chunk's place in its file, from 1. For a header it is 0, or if the header {@link #shrinks},
 *     how many data chunks the file keeps. For a {@link #CLEAN} mark it is the chunks in use.
 * @param validBytes how much of a data chunk lay inside the file when it was written
 * @param serial the order of all writes on the volume. A copy keeps the serial of its original, so it never outranks
 *     a later write or truncation, however many blocks are open.
 * @param dataCrc CRC-32C of the chunk's data
 * @param sequence the order in which its block was opened; it tells the block's age and orders no writes
 * @param eraseCount that of its block, or as much of it as the {@link TagFormat} records
 */
record Tags(
        int kind, int objectId, int chunkId, int validBytes, long serial, int dataCrc, int sequence, int eraseCount) {
    static final int DATA = 0;
    static final int HEADER = 1;
    /** With HEADER: it cancels the object's older data chunks beyond {@code chunkId}. */
    static final int SHRINKS = 2;
    /** With HEADER: the object has no name of its own, so it is deleted unless a hard link refers to it. */
    static final int NAMELESS = 4;
    /** Written last by an unmount. It belongs to no object, and says that every chunk before it is whole. */
    static final int CLEAN = 8;

    static final long MAX_SERIAL = (1L << 48) - 1;

    boolean isData() {
        return kind == DATA;
    }

    boolean isHeader() {
        return (kind & HEADER) != 0;
    }

    boolean shrinks() {
        return (kind & SHRINKS) != 0;
    }

    boolean isNameless() {
        return (kind & NAMELESS) != 0;
    }

    /** The tags of the same chunk in a block with this sequence and erase count. */
    Tags inBlock(int blockSequence, int blockEraseCount) {
        return new Tags(kind, objectId, chunkId, validBytes, serial, dataCrc, blockSequence, blockEraseCount);
    }
}
