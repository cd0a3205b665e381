package org.flashoracle.impl.logfs;

import java.util.Arrays;
import java.util.BitSet;
import org.flashoracle.impl.wear.Blocks;

/** What is known in memory about each block, and which chunks are live. */
final class BlockTable implements Blocks {
    /** Bad blocks whose chunks still count: the wear table on flash does not list them yet. */
    final BitSet failing = new BitSet();
    /** Blocks that a power cut may have left unreliable. Recovery empties and erases them. */
    final BitSet suspect = new BitSet();
    /** Those of them that held the newest chunk at the mount. */
    final BitSet newest = new BitSet();
    /** Blocks that the mount found with no tags, or with gaps among them. */
    final BitSet halfErased = new BitSet();

    int nextSequence;

    private final Layout layout;
    private final State[] states;
    private final int[] written;
    private final int[] live;
    private final int[] eraseCounts;
    private final int[] sequences;
    private final BitSet liveChunks;
    private int erased;
    private int bad;

    /** All blocks start closed and dead. */
    BlockTable(Layout layout) {
        this.layout = layout;
        this.states = new State[layout.blocks()];
        this.written = new int[states.length];
        this.live = new int[states.length];
        this.eraseCounts = new int[states.length];
        this.sequences = new int[states.length];
        this.liveChunks = new BitSet(layout.chunks());
        Arrays.fill(states, State.CLOSED);
    }

    @Override
    public int count() {
        return states.length;
    }

    @Override
    public int chunksPerBlock() {
        return layout.chunksPerBlock;
    }

    @Override
    public State state(int block) {
        return states[block];
    }

    @Override
    public int live(int block) {
        return live[block];
    }

    @Override
    public int dead(int block) {
        return switch (states[block]) {
            case OPEN -> written[block] - live[block];
            case CLOSED -> layout.chunksPerBlock - live[block];
            case ERASED, BAD -> 0;
        };
    }

    @Override
    public int eraseCount(int block) {
        return eraseCounts[block];
    }

    /** A difference, so the sequence may wrap. */
    @Override
    public int age(int block) {
        return Math.max(0, nextSequence - 1 - sequences[block]);
    }

    @Override
    public int spare() {
        return erased - layout.reserve(bad);
    }

    int erasedBlocks() {
        return erased;
    }

    int badBlocks() {
        return bad;
    }

    int sequence(int block) {
        return sequences[block];
    }

    int[] eraseCounts() {
        return eraseCounts.clone();
    }

    void setEraseCount(int block, int count) {
        eraseCounts[block] = count;
    }

    void setSequence(int block, int sequence) {
        sequences[block] = sequence;
    }

    void setState(int block, State state) {
        erased += (state == State.ERASED ? 1 : 0) - (states[block] == State.ERASED ? 1 : 0);
        bad += (state == State.BAD ? 1 : 0) - (states[block] == State.BAD ? 1 : 0);
        states[block] = state;
    }

    void open(int block) {
        setState(block, State.OPEN);
        written[block] = 0;
        sequences[block] = nextSequence++;
    }

    /** Takes the next chunk of an open block, and closes the block if that was its last. */
    int takeChunk(int block) {
        int chunk = layout.firstChunk(block) + written[block]++;
        if (written[block] == layout.chunksPerBlock) {
            setState(block, State.CLOSED);
        }
        return chunk;
    }

    /** A program or an erase of this block failed. */
    void markFailing(int block) {
        setState(block, State.BAD);
        failing.set(block);
    }

    boolean isLive(int chunk) {
        return liveChunks.get(chunk);
    }

    void markLive(int chunk) {
        liveChunks.set(chunk);
        live[layout.blockOf(chunk)]++;
    }

    void markDead(int chunk) {
        liveChunks.clear(chunk);
        live[layout.blockOf(chunk)]--;
    }
}
