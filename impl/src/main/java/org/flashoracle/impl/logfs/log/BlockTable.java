package org.flashoracle.impl.logfs.log;

import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.wear.Blocks;
import org.flashoracle.impl.wear.Blocks.State;

/**
 * What is known in memory about each block, and which chunks are live.
 *
 * <p>A block is erased only as it is opened. What a policy knows as an erased block is therefore a <i>free</i> one: it has
 * nothing live, and its erase is still to come. The policy is shown its count with that erase included.
 */
public final class BlockTable implements Blocks {
    public static final int NONE = -1;

    private static final int MADE_UP_IN_A_MOUNT = 4;

    /** Bad blocks whose records still count: the wear table on flash does not list them yet. */
    public final BitSet failing = new BitSet();

    /** Blocks that a mount after a cut could need, whatever is live in memory. The next final record releases them. */
    public final BitSet held = new BitSet();

    /** Blocks whose tags hold their erase count. */
    public final BitSet showsCount = new BitSet();

    /** Whether the last chunk of each block is kept for its summary. */
    public boolean summarising;

    public int nextSequence;

    private final Layout layout;
    private final State[] states;
    private final int[] written;
    private final int[] live;
    private final int[] erases;
    private final int[] forgiven;
    private final int[] sequences;
    private final BitSet liveChunks = new BitSet();
    private int free;
    private int bad;
    private boolean draftsWaiting;

    /** All blocks start closed and empty. */
    public BlockTable(Layout layout) {
        this.layout = layout;
        this.states = new State[layout.blocks()];
        this.written = new int[states.length];
        this.live = new int[states.length];
        this.erases = new int[states.length];
        this.forgiven = new int[states.length];
        this.sequences = new int[states.length];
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
            case CLOSED -> Math.max(0, recordsPerBlock() - live[block]);
            case ERASED, BAD -> 0;
        };
    }

    @Override
    public int eraseCount(int block) {
        return wear(block) + (states[block] == State.ERASED ? 1 : 0);
    }

    @Override
    public int age(int block) {
        return Math.max(0, layout.format.sequenceGap(nextSequence - 1, sequences[block]));
    }

    @Override
    public int spare() {
        return free - reserve();
    }

    public int freeBlocks() {
        return free;
    }

    public int reserve() {
        return layout.reserve(bad);
    }

    public int badBlocks() {
        return bad;
    }

    public boolean isWornOut() {
        return bad > layout.badBlockAllowance();
    }

    /** The erases that a block has had. */
    public int erases(int block) {
        return erases[block];
    }

    /** The erases of a block, less those that {@link #forgiveLeads} has set aside. Policies see this count. */
    public int wear(int block) {
        return erases[block] - forgiven[block];
    }

    /**
     * A run of cuts can have one block erased hundreds of times. To catch up with it at once, levelling would rewrite the
     * chip as often. So until the next mount, no block counts as more than a few erases beyond the bound.
     *
     * @return whether any block was that far ahead
     */
    public boolean forgiveLeads(int bound) {
        long least = Integer.MAX_VALUE;
        for (int block = 0; block < count(); block++) {
            least = isGood(block) ? Math.min(least, erases[block]) : least;
        }
        boolean any = false;
        for (int block = 0; block < count(); block++) {
            forgiven[block] = (int) Math.max(0, erases[block] - least - bound - MADE_UP_IN_A_MOUNT);
            any |= forgiven[block] > 0;
        }
        return any;
    }

    public void setErases(int block, int count) {
        erases[block] = count;
    }

    public void setSequence(int block, int sequence) {
        sequences[block] = sequence;
    }

    public void setState(int block, State state) {
        assert state != State.ERASED || live[block] == 0 : "a free block holds nothing live";
        free += (state == State.ERASED ? 1 : 0) - (states[block] == State.ERASED ? 1 : 0);
        bad += (state == State.BAD ? 1 : 0) - (states[block] == State.BAD ? 1 : 0);
        states[block] = state;
    }

    /** Whether a block is good, not open, and holds nothing live. */
    public boolean isEmpty(int block) {
        return live[block] == 0 && (states[block] == State.ERASED || states[block] == State.CLOSED);
    }

    /** Invariant 2: whether no mount could need anything in a block. */
    public boolean mayErase(int block) {
        return isEmpty(block) && !held.get(block);
    }

    /** Frees the empty blocks that qualify, but for those whose next erase would take the spread beyond a bound. */
    public void freeEmptyBlocks(IntPredicate qualifies, OptionalInt bound) {
        long least = Integer.MAX_VALUE;
        for (int block = 0; block < count(); block++) {
            if (isGood(block)) {
                least = Math.min(least, wear(block) + (isEmpty(block) && qualifies.test(block) ? 1L : 0));
            }
        }
        long ceiling = least + bound.orElse(Integer.MAX_VALUE);
        for (int block = 0; block < count(); block++) {
            if (isEmpty(block) && wear(block) < ceiling && qualifies.test(block)) {
                setState(block, State.ERASED);
            }
        }
    }

    /** Whether the newest record is a draft, so that a cut now would take back some of what memory shows. */
    public boolean areDraftsWaiting() {
        return draftsWaiting;
    }

    public boolean isLive(int chunk) {
        return liveChunks.get(chunk);
    }

    /** The first live chunk from this one on, or {@link #NONE}. */
    public int nextLive(int chunk) {
        return liveChunks.nextSetBit(chunk);
    }

    public void markLive(int chunk) {
        liveChunks.set(chunk);
        live[layout.blockOf(chunk)]++;
    }

    public void markDead(int chunk) {
        assert isLive(chunk) : "a chunk dies once";
        liveChunks.clear(chunk);
        live[layout.blockOf(chunk)]--;
        if (draftsWaiting) {
            held.set(layout.blockOf(chunk));
        }
    }

    int sequence(int block) {
        return sequences[block];
    }

    int recordsPerBlock() {
        return layout.chunksPerBlock - (summarising ? 1 : 0);
    }

    int written(int block) {
        return written[block];
    }

    void open(int block) {
        setState(block, State.OPEN);
        written[block] = 0;
        sequences[block] = nextSequence++;
    }

    /** A record is on flash, in the next chunk of its block. */
    void noteWritten(Tags record) {
        int block = layout.blockOf(record.address());
        written[block]++;
        showsCount.set(block);
        draftsWaiting = record.has(Tags.DRAFT);
        if (!draftsWaiting) {
            held.clear();

            held.set(block);
        }
    }

    /** A program or an erase of this block failed. */
    void markFailing(int block) {
        setState(block, State.BAD);
        failing.set(block);
    }
}
