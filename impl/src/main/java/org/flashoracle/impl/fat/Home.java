package org.flashoracle.impl.fat;

import java.nio.ByteBuffer;

/**
 * Where the tables live. The FAT shows both blocks as free, so that a move changes nothing in it.
 *
 * @param table the block that holds the tables and their log
 * @param transfer the block that holds them while that one is erased
 */
record Home(int table, int transfer) {
    boolean includes(int block) {
        return block == table || block == transfer;
    }

    boolean fits(Layout layout) {
        return table != transfer && Math.min(table, transfer) > 0 && Math.max(table, transfer) < layout.blocks();
    }

    void put(ByteBuffer out) {
        out.putChar((char) table).putChar((char) transfer);
    }

    static Home get(ByteBuffer in) {
        return new Home(in.getChar(), in.getChar());
    }
}
