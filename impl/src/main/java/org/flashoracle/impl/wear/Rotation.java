package org.flashoracle.impl.wear;

/** Hands out erased blocks in turn, around the chip. */
final class Rotation {
    private int next;

    int take(Blocks blocks) {
        int block = blocks.lowest(blocks::isErased, b -> Math.floorMod(b - next, blocks.count()))
                .orElseThrow();
        next = block + 1;
        return block;
    }
}
