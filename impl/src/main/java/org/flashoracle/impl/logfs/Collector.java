package org.flashoracle.impl.logfs;

import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import org.flashoracle.impl.wear.Victim;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host.Activity;
import org.jspecify.annotations.Nullable;

/**
 * Garbage collection: copies a victim's live chunks, then erases it. A cut in between leaves twins, and the mount
 * gives them back to the victim if that frees a block, so no run of cuts can use up the reserve.
 */
final class Collector {
    /** How many times round the chip one pass may go, whatever the policy asks for. */
    private static final int MAX_LAPS = 8;

    private final Volume volume;
    private final BlockTable blocks;
    private final byte[] buffer;
    /** A victim that the background thread left half copied, to let a caller in. */
    private @Nullable Victim paused;

    Collector(Volume volume) {
        this.volume = volume;
        this.blocks = volume.blocks;
        this.buffer = new byte[volume.layout.chunkSize];
    }

    /** Collects until a lane can take a new chunk without touching the reserve. */
    void makeRoom(int lane) throws FsException {
        if (!hasRoom(lane) || !blocks.failing.isEmpty()) {
            finishPaused();
            retireFailingBlocks();
            replenish(lane);
            volume.requireWritable();
        }
    }

    /** Does all the work that is worth doing while nobody waits. */
    void idlePass() throws FsException {
        for (int round = 0; round < MAX_LAPS * blocks.count(); round++) {
            if (!idleStep(() -> false)) {
                return;
            }
        }
    }

    /** Works on one victim, but stops between chunks if {@code callerWaits}. Returns false if there was none. */
    boolean idleStep(BooleanSupplier callerWaits) throws FsException {
        retireFailingBlocks();
        if (!volume.isWritable()) {
            return false;
        }
        Optional<Victim> victim = paused != null ? Optional.of(paused) : choose(true);
        if (victim.isPresent()) {
            collect(victim.get(), callerWaits);
        }
        return victim.isPresent();
    }

    void finishPaused() throws FsException {
        if (paused != null) {
            collect(paused, () -> false);
        }
    }

    void collect(Victim victim) throws FsException {
        collect(victim, () -> false);
    }

    /** Copies a block's live chunks elsewhere. */
    void evacuate(int block) throws FsException {
        evacuate(new Victim(block, false), () -> false);
        emptyFailingBlocks();
    }

    /**
     * Retires the blocks in which a program or an erase failed. That wins no block back, so it takes none from a reserve
     * that is short, unless the volume is about to turn read-only.
     */
    void retireFailingBlocks() throws FsException {
        while (volume.isWritable() && !blocks.failing.isEmpty()) {
            int block = blocks.failing.nextSetBit(0);
            if (!volume.allocator.canSpare(blocks.live(block) + 1) && !volume.isWornOut()) {
                break;
            }
            retire(block);
        }
        volume.checkWear();
    }

    /** Saves a failing block's data, and lists it as bad. */
    void retire(int block) throws FsException {
        evacuate(block);
        volume.eraser.retire(block);
    }

    private boolean hasRoom(int lane) {
        return blocks.spare() >= (volume.allocator.hasOpenBlock(lane) ? 0 : 1);
    }

    /** A failure can leave no erased block at all, and then only a nearly dead victim can be copied. */
    private boolean fits(Victim victim) {
        return blocks.erasedBlocks() > 0 || blocks.live(victim.block()) <= volume.allocator.roomInOpenBlocks();
    }

    private void replenish(int lane) throws FsException {
        for (int round = 0; volume.isWritable(); round++) {
            Optional<Victim> victim = round < MAX_LAPS * blocks.count() ? choose(false) : Optional.empty();
            if (victim.isEmpty() ? !hasRoom(lane) : !fits(victim.get())) {
                victim = Victim.forSpace(blocks.dirtiest());
            }
            if (victim.isEmpty()) {
                break;
            }
            collect(victim.get(), () -> false);
            retireFailingBlocks();
        }
        // With no dirty block left, the capacity guarantees that the missing space is in the open blocks.
        if (volume.isWritable()
                && !hasRoom(lane)
                && !volume.allocator.hasOpenBlock(lane)
                && !volume.allocator.borrow(lane)) {
            throw new FsException(Errno.ENOSPC, "nothing is left to collect");
        }
    }

    /** The policy's victim, or else a block to scrub. */
    private Optional<Victim> choose(boolean idle) {
        Optional<Victim> victim = volume.policy.nextVictim(blocks, idle);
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
     * A block in which a bit was corrected: a second flip beside it could not be. It waits if erasing it now would
     * break the policy's bound, which levelling soon lifts.
     */
    private OptionalInt blockToScrub() {
        BitSet flipped = volume.device.flipped;
        if (flipped.isEmpty() || blocks.spare() < 0) {
            return OptionalInt.empty();
        }
        long ceiling = (long) blocks.eraseCount(blocks.leastErased())
                + volume.policy.spreadBound().orElse(Integer.MAX_VALUE);
        return flipped.stream()
                .filter(b -> blocks.isGood(b) && blocks.live(b) > 0 && blocks.eraseCount(b) < ceiling)
                .findFirst();
    }

    private void collect(Victim victim, BooleanSupplier callerWaits) throws FsException {
        volume.host.activity(victim.levelling() ? Activity.LEVELLING : Activity.COLLECTION);
        try {
            paused = victim;
            int sequence = blocks.sequence(victim.block());
            if (evacuate(victim, callerWaits)) {
                paused = null;
                emptyFailingBlocks();
                if (!wasReused(victim.block(), sequence)) {
                    volume.eraser.erase(victim.block());
                }
            }
        } finally {
            volume.host.activity(Activity.FOREGROUND);
        }
    }

    /**
     * Copies that went into a block which then failed move on before their victim is erased. Otherwise a cut would leave
     * two blocks in use for the one that came free.
     */
    private void emptyFailingBlocks() throws FsException {
        if (blocks.failing.isEmpty()) {
            return;
        }
        for (int block : blocks.failing.stream().toArray()) {
            Victim failing = new Victim(block, false);
            if (fits(failing)) {
                evacuate(failing, () -> false);
            }
        }
    }

    private boolean evacuate(Victim victim, BooleanSupplier callerWaits) throws FsException {
        int block = victim.block();
        volume.allocator.close(block);
        int sequence = blocks.sequence(block);
        for (int chunk = volume.layout.firstChunk(block);
                blocks.live(block) > 0 && !wasReused(block, sequence);
                chunk++) {
            // New data may not share a block that was taken from the reserve: a cut could no longer free it again.
            if (blocks.spare() >= 0 && callerWaits.getAsBoolean()) {
                return false;
            }
            if (blocks.isLive(chunk)) {
                relocate(chunk, victim);
            }
        }
        return true;
    }

    /** As soon as a victim is dead, a copy that finds no other room may erase it and move in. */
    private boolean wasReused(int block, int sequenceAsVictim) {
        return blocks.sequence(block) != sequenceAsVictim;
    }

    private void relocate(int chunk, Victim victim) throws FsException {
        Tags tags = volume.device.read(chunk, buffer, 0);
        if (tags == null) {
            // Damaged data moves with its old checksum, so that it stays an error and never turns into a hole.
            tags = volume.device.readTags(chunk);
        }
        FsObject owner = tags == null ? null : volume.objects.ownerOf(tags);
        if (tags == null || owner == null) {
            throw volume.giveUp("the tags of live chunk " + chunk + " cannot be read");
        }
        int copy = volume.log.program(volume.policy.laneForCopy(owner.id, victim), tags, buffer, 0);
        // Finding room for the copy can erase the last chunk that this one was there to cancel.
        if (blocks.isLive(chunk)) {
            blocks.markLive(copy);
            blocks.markDead(chunk);
            owner.moved(tags, chunk, copy);
        }
        for (int page = 0; page < volume.layout.pagesPerChunk; page++) {
            volume.host.pageCopied();
        }
    }
}
