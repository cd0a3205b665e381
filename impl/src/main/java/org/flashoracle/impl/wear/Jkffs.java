package org.flashoracle.impl.wear;

import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * When the free list is empty, a collection first swaps static data into worn blocks, and then reclaims Min dirty ones.
 *
 * <p>Static part: A is the most erased good block not yet used in this pass, and B the least erased. While they differ
 * by TH2 or more, A is emptied and erased, and B's data is copied into it.
 *
 * <p>Dynamic part: if more than TH1 blocks hold nothing live, those are taken, oldest first; otherwise the blocks with
 * the most dead pages. Neither part erases a block that is already more than TH2 ahead, which bounds the spread.
 */
final class Jkffs implements WearPolicy {
    private static final int NONE = -1;
    private static final int SWAP_LANE = 1;

    private final int min;
    private final int th1;
    private final int th2;
    private final Rotation freeList = new Rotation();
    private final BitSet usedAsA = new BitSet();

    private int toReclaim;
    private boolean aggressive;
    private boolean inStaticPass;
    private int a = NONE;
    private int b = NONE;
    private boolean emptyingA;

    Jkffs(PolicySettings settings) {
        min = settings.number("min", Math.max(1, settings.blocks() / 10), 1, settings.blocks());
        th1 = settings.number("th1", min / 2, 0, settings.blocks());
        th2 = settings.number("th2", 250, 1, 1_000_000);
    }

    @Override
    public Optional<Victim> nextVictim(Blocks blocks, boolean idle) {
        if (toReclaim == 0 && blocks.spare() <= (idle ? th1 : 0)) {
            begin(blocks, idle);
        }
        Optional<Victim> swap = inStaticPass ? nextSwap(blocks) : Optional.empty();
        inStaticPass = swap.isPresent();
        return inStaticPass || toReclaim == 0 ? swap : nextDirty(blocks);
    }

    @Override
    public int laneForCopy(int object, Victim victim) {
        return victim.levelling() && victim.block() == b ? SWAP_LANE : 0;
    }

    @Override
    public int erasedBlockFor(int lane, Blocks blocks) {
        return lane == SWAP_LANE && blocks.isErased(a) ? a : freeList.take(blocks);
    }

    @Override
    public OptionalInt spreadBound() {
        return OptionalInt.of(th2 + 1);
    }

    /** Idle time starts a collection early, but only one that copies nothing. */
    private void begin(Blocks blocks, boolean idle) {
        long empty = IntStream.range(0, blocks.count())
                .filter(erasable(blocks).and(block -> blocks.isDirty(block) && blocks.live(block) == 0))
                .count();
        aggressive = empty <= th1;
        if (!idle || !aggressive) {
            toReclaim = min;
            inStaticPass = true;
            usedAsA.clear();
        }
    }

    private Optional<Victim> nextSwap(Blocks blocks) {
        if (emptyingA) {
            emptyingA = false;
            if (blocks.isGood(b)) {
                return Victim.forLevelling(b);
            }
        }
        int least = blocks.leastErased();
        IntPredicate usable = erasable(blocks).or(blocks::isErased).and(block -> !usedAsA.get(block));
        int most = blocks.lowest(usable, block -> -blocks.eraseCount(block)).orElse(least);
        if (blocks.eraseCount(most) - blocks.eraseCount(least) < th2) {
            return Optional.empty();
        }
        a = most;
        b = least;
        usedAsA.set(a);
        emptyingA = !blocks.isErased(a);
        return Victim.forLevelling(emptyingA ? a : b);
    }

    private Optional<Victim> nextDirty(Blocks blocks) {
        IntPredicate dirty = erasable(blocks).and(blocks::isDirty);
        OptionalInt victim = aggressive
                ? blocks.lowest(dirty, block -> -blocks.dead(block))
                : blocks.lowest(dirty.and(block -> blocks.live(block) == 0), block -> -blocks.age(block));
        toReclaim = victim.isPresent() ? toReclaim - 1 : 0;
        if (victim.isPresent() || blocks.spare() > 0 || blocks.dirtiest().isEmpty()) {
            return Victim.forSpace(victim);
        }
        // Space is still short: it lies in blocks that need copying, or in blocks too far ahead to erase.
        OptionalInt other = blocks.lowest(dirty, blocks::live);
        return other.isPresent() ? Victim.forSpace(other) : Victim.forLevelling(blocks.leastErased());
    }

    private IntPredicate erasable(Blocks blocks) {
        int lowest = blocks.eraseCount(blocks.leastErased());
        return block -> blocks.isGood(block) && blocks.eraseCount(block) - lowest <= th2;
    }
}
