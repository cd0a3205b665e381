package org.flashoracle.impl.logfs.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.flashoracle.impl.logfs.format.BlockContents;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.log.Allocator;
import org.flashoracle.impl.logfs.log.BlockTable;
import org.flashoracle.impl.logfs.log.Branch;
import org.flashoracle.impl.logfs.log.Eraser;
import org.flashoracle.impl.logfs.log.Log;
import org.flashoracle.impl.logfs.log.WearTable;
import org.flashoracle.impl.logfs.log.WriteAccess;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.impl.wear.Victim;
import org.flashoracle.impl.wear.WearPolicy;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Host.Activity;

/**
 * Garbage collection: writes a victim's live records again elsewhere, and frees it. The victim keeps its contents until it
 * is next opened.
 */
public final class Collector {
    /** How many times round the chip one pass may go, whatever the policy asks for. */
    private static final int MAX_LAPS = 8;

    private final ChunkDevice device;
    private final Layout layout;
    private final BlockTable blocks;
    private final WearTable wear;
    private final ObjectTable objects;
    private final Allocator allocator;
    private final Eraser eraser;
    private final Log log;
    private final RecordWriter writer;
    private final WearPolicy policy;
    private final WriteAccess access;
    private final Host host;

    Collector(
            ChunkDevice device,
            Index index,
            Allocator allocator,
            Eraser eraser,
            Log log,
            RecordWriter writer,
            WearPolicy policy,
            WriteAccess access,
            Host host) {
        this.device = device;
        this.layout = device.layout;
        this.blocks = index.blocks();
        this.wear = index.wear();
        this.objects = index.objects();
        this.allocator = allocator;
        this.eraser = eraser;
        this.log = log;
        this.writer = writer;
        this.policy = policy;
        this.access = access;
        this.host = host;
    }

    /** Turns read-only if too few good blocks are left for the capacity. */
    public void checkWear() {
        if (blocks.isWornOut()) {
            Branch.WORN_OUT.reached(host);
            access.end(blocks.badBlocks() + " blocks are bad, and " + layout.badBlockAllowance() + " may be");
        }
    }

    /** Collects until a lane can take a record without touching the reserve, and retires any failing blocks. */
    void makeRoom(int lane) throws FsException {
        replenish(lane);
        while (!blocks.failing.isEmpty()) {
            int block = blocks.failing.nextSetBit(0);
            if (blocks.live(block) > 0) {
                writer.move(firstLive(block), object -> lane);
            } else {
                writer.writeWearTable(lane, wear.indexOf(block));
            }
            replenish(lane);
        }
        checkWear();
        access.require();
    }

    /** Works on one victim, but stops between records if {@code callerWaits}. Returns false if there was none. */
    boolean idleStep(BooleanSupplier callerWaits) throws FsException {
        retireFailingBlocks();
        Optional<Victim> victim = choose(true);
        if (victim.isPresent()) {
            collect(victim.get(), callerWaits);
        }
        return victim.isPresent();
    }

    /** The most victims in one pass. */
    int longestPass() {
        return MAX_LAPS * blocks.count();
    }

    void retireFailingBlocks() throws FsException {
        if (!blocks.failing.isEmpty()) {
            makeRoom(laneForTable());
        }
    }

    /** The collector's own records go wherever there is room, since they cannot wait for a collection. */
    int laneForTable() {
        return allocator.laneWithRoom(policy.laneForWrite(ObjectTable.WEAR_TABLE_ID));
    }

    private boolean hasRoom(int lane) {
        return blocks.spare() >= (allocator.hasOpenBlock(lane) ? 0 : 1);
    }

    /** A chip that is worn out needs no reserve any more. */
    private void replenish(int lane) throws FsException {
        if (hasRoom(lane)) {
            return;
        }
        for (int round = 0; !blocks.isWornOut(); round++) {
            // While the reserve is short, space comes before any levelling that the bound does not demand.
            Optional<Victim> victim = round < longestPass() && blocks.spare() >= 0 ? choose(false) : Optional.empty();
            if (victim.isEmpty() && !hasRoom(lane)) {
                victim = ownChoice();
            }
            if (victim.isEmpty() && !hasRoom(lane) && allocator.room() == 0 && objects.hasShrinks()) {
                dropNeedlessShrinks();
                victim = ownChoice();
            }
            if (victim.isPresent() && !fits(victim.get())) {
                victim = Victim.forSpace(blocks.dirtiest());
            }
            if (victim.isEmpty()) {
                break;
            }
            collect(victim.get(), () -> false);
        }
        // With no dirty block left, the capacity guarantees that the missing space is in the open blocks or the
        // reserve.
        if (!hasRoom(lane) && !blocks.isWornOut() && !allocator.borrow(lane)) {
            if (blocks.freeBlocks() < 2) {
                throw new FsException(Errno.ENOSPC, "nothing is left to collect");
            }
            Branch.RESERVE_LENT.reached(host);
        }
    }

    /** Failures can leave no block to open, and then only a nearly dead victim can be copied. */
    private boolean fits(Victim victim) {
        return blocks.live(victim.block()) <= allocator.room()
                || blocks.lowest(blocks::mayErase, block -> 0).isPresent();
    }

    /** For when a policy leaves space short: the dirtiest block that its bound allows, or else one that lifts the bound. */
    private Optional<Victim> ownChoice() {
        long ceiling = ceiling();
        OptionalInt allowed =
                blocks.lowest(block -> blocks.isDirty(block) && blocks.eraseCount(block) < ceiling, blocks::live);
        return allowed.isEmpty() && blocks.dirtiest().isPresent()
                ? Victim.forLevelling(blocks.leastErased())
                : Victim.forSpace(allowed);
    }

    /** Free blocks keep their dead records, so a file that is often copied always has some, and would keep every shrink. */
    private void dropNeedlessShrinks() {
        Branch.SHRINKS_SIFTED.reached(host);
        List<Tags> records = new ArrayList<>();

        for (int block = 0; block < blocks.count(); block++) {
            if (blocks.live(block) < layout.chunksPerBlock && (blocks.isGood(block) || blocks.failing.get(block))) {
                records.addAll(BlockContents.of(device, block).records());
            }
        }
        objects.keepShrinksOf(records);
    }

    /** The count at which a block may not be freed, if the policy keeps a bound. */
    private long ceiling() {
        return (long) blocks.eraseCount(blocks.leastErased())
                + Math.max(1, policy.spreadBound().orElse(Integer.MAX_VALUE));
    }

    /** The policy's victim, or else a block to scrub. */
    private Optional<Victim> choose(boolean idle) {
        Optional<Victim> victim = policy.nextVictim(blocks, idle);
        if (victim.isEmpty()) {
            return Victim.forSpace(blockToScrub());
        }
        int block = victim.get().block();
        if (block < 0 || block >= blocks.count() || !blocks.isGood(block)) {
            throw new IllegalStateException("the wear policy chose block " + block + ", which is not a good block");
        }
        return victim;
    }

    /**
     * A block in which a bit was corrected: further flips beside it could not be. It waits if another erase would break
     * the policy's bound, which levelling soon lifts.
     */
    private OptionalInt blockToScrub() {
        if (device.flipped.isEmpty() || blocks.spare() < 0) {
            return OptionalInt.empty();
        }
        long ceiling = ceiling();
        return device.flipped.stream()
                .filter(b -> blocks.isGood(b) && blocks.live(b) > 0 && blocks.eraseCount(b) < ceiling)
                .findFirst();
    }

    private void collect(Victim victim, BooleanSupplier callerWaits) throws FsException {
        int block = victim.block();
        host.activity(victim.levelling() ? Activity.LEVELLING : Activity.COLLECTION);
        try {

            if (blocks.isErased(block)) {
                eraseFreeVictim(block);
            } else {
                evacuate(victim, callerWaits);
            }
            // The victim may have lost its last live record to an erase, and then no copy has made the drafts count.
            if (blocks.areDraftsWaiting() || (blocks.isEmpty(block) && !wear.covers(block))) {
                writer.writeWearTable(laneForTable(), wear.indexOf(block));
            }
            // It may have been opened for that record.
            if (blocks.isEmpty(block)) {
                blocks.setState(block, State.ERASED);
                policy.blockErased(block);
            }
        } finally {
            host.activity(Activity.FOREGROUND);
        }
    }

    /**
     * A free block can hold the lowest count down, so it gets the erase that it owes. That count must reach the flash
     * before any other erase, or cuts could make it be forgotten again and again. With no open block, it takes the table
     * itself.
     */
    private void eraseFreeVictim(int block) throws FsException {
        Branch.FREE_VICTIM.reached(host);
        if (blocks.held.get(block)) {
            writer.writeWearTable(laneForTable(), wear.indexOf(block));
        }
        int lane = laneForTable();
        if (allocator.hasOpenBlock(lane) ? eraser.erase(block) : allocator.open(lane, block)) {
            writer.writeWearTable(lane, wear.indexOf(block));
        }
    }

    private void evacuate(Victim victim, BooleanSupplier callerWaits) throws FsException {
        int block = victim.block();
        log.finish(block);
        log.beginCollection();
        try {
            // A caller's record would make the drafts count before they have won their block back.
            while (blocks.state(block) == State.CLOSED
                    && blocks.live(block) > 0
                    && (log.isDrafting() || !callerWaits.getAsBoolean())) {
                // The last copy is final: with it, the victim makes up for the block that the drafts took.
                if (blocks.live(block) == 1) {
                    log.endDrafts();
                }
                writer.move(firstLive(block), object -> policy.laneForCopy(object, victim));
            }
        } finally {
            log.endDrafts();
        }
    }

    private int firstLive(int block) {
        return blocks.nextLive(layout.firstChunk(block));
    }
}
