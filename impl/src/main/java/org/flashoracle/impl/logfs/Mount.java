package org.flashoracle.impl.logfs;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;

/**
 * Rebuilds a volume in memory, and writes nothing. Beyond the spares it reads the wear table, the live headers, the
 * first and last chunk of each erased block and the few chunks that a cut could have torn.
 */
final class Mount {
    private final Volume volume;
    private final Scan scan;
    private final Layout layout;
    private final BlockTable blocks;
    private final Twins twins;
    private final byte[] buffer;
    /** Chunks with whole tags whose data a cut kept from being written. */
    private final BitSet torn = new BitSet();

    private int usedAtUnmount;

    private Mount(Volume volume, Scan scan) {
        this.volume = volume;
        this.scan = scan;
        this.layout = volume.layout;
        this.blocks = volume.blocks;
        this.buffer = new byte[layout.chunkSize];
        this.twins = new Twins(volume, scan, buffer);
    }

    /** The volume on a chip. It may be unformatted or damaged, and is not fit for writing until {@link Recovery}. */
    static Volume load(Flash flash, Host host, Settings settings, Layout ifUnstamped) throws FsException {
        Scan scan = new Scan(flash, ifUnstamped);
        Volume volume = new Volume(flash, scan.layout, host, settings);
        scan.readTags(volume.device);
        new Mount(volume, scan).rebuild();
        return volume;
    }

    private void rebuild() {
        findTornEnd();
        loadWearTable();
        restoreBlocks();
        new ObjectLoader(volume, scan, twins, torn, buffer).load();
        twins.settleOwnership();
        if (volume.log.endsClean && volume.isFormatted() && volume.objects.used != usedAtUnmount) {
            volume.damage.add(
                    usedAtUnmount + " chunks were in use at the unmount, and " + volume.objects.used + " are now");
        }
        for (int block = scan.gapped.nextSetBit(0); block >= 0; block = scan.gapped.nextSetBit(block + 1)) {
            // A torn erase leaves gaps too, but only among chunks that are dead or have a twin.
            if (blocks.live(block) > 0 && !twins.areIn(block)) {
                volume.damage.add("block " + block + " holds a chunk whose tags cannot be read");
            }
        }
    }

    /**
     * Only the newest chunk can be torn, because recovery erases a torn one before anything newer is written. Damage in
     * any other is an error, and never a reason to go back to older data. The exception is the wear table, which
     * recovery writes when the torn chunk's block will not erase.
     */
    private void findTornEnd() {
        long below = Long.MAX_VALUE;
        while (true) {
            int[] copies = scan.newestBelow(below);
            noteNewest(copies);
            Tags tags = copies.length == 0 ? null : scan.tags[copies[0]];
            if (tags == null) {
                return;
            }
            if (torn.isEmpty()) {
                volume.log.lastSerial = tags.serial();
            }
            if (tags.kind() == Tags.CLEAN) {
                volume.log.endsClean = torn.isEmpty();
                usedAtUnmount = tags.chunkId();
                return;
            }
            for (int chunk : copies) {
                blocks.suspect.set(layout.blockOf(chunk));
                blocks.newest.set(layout.blockOf(chunk));
            }
            if (IntStream.of(copies).anyMatch(twins::isWhole)) {
                return;
            }
            IntStream.of(copies).forEach(torn::set);
            volume.log.endsTorn = true;
            if (tags.objectId() != ObjectTable.WEAR_TABLE_ID) {
                noteNewest(scan.newestBelow(tags.serial()));
                return;
            }
            below = tags.serial();
        }
    }

    private void noteNewest(int[] copies) {
        Tags tags = copies.length == 0 ? null : scan.tags[copies[0]];
        volume.log.newestSerial = tags == null ? 0 : tags.serial();
        volume.log.newestBlock = tags == null ? -1 : layout.blockOf(copies[0]);
    }

    /** The table comes first, because it says which blocks not to believe. Those hold only older versions of it. */
    private void loadWearTable() {
        TnodeTree newest = new TnodeTree(layout.tnodeWidth());
        for (int chunk = scan.system.nextSetBit(0); chunk >= 0; chunk = scan.system.nextSetBit(chunk + 1)) {
            Tags tags = scan.tags[chunk];
            if (tags != null && tags.objectId() == ObjectTable.WEAR_TABLE_ID && !torn.get(chunk)) {
                int index = tags.chunkId() - 1;
                if (index >= 0 && index < layout.wearTableChunks()) {
                    newest.put(index, twins.newer(newest.get(index), chunk));
                }
            }
        }
        newest.forEach((index, chunk) -> {
            if (volume.device.read(chunk, buffer, 0) != null) {
                volume.wearTable.load(index, buffer);
            } else {
                volume.damage.add("the table of bad blocks cannot be read");
            }
        });
    }

    private void restoreBlocks() {
        for (int block = 0; block < blocks.count(); block++) {
            scan.doubtStamp(block, volume.wearTable.entry(block));
            scan.mendStamp(block, volume.wearTable.entry(block));
            if (isBad(block)) {
                scan.disbelieve(block);
                blocks.setState(block, State.BAD);
                blocks.suspect.clear(block);
            } else if (isErased(block)) {
                blocks.setState(block, State.ERASED);
            } else if (!scan.tagged.get(block) && !scan.stamped.get(block)) {
                blocks.suspect.set(block);
            }
            blocks.halfErased.set(
                    block, !blocks.isErased(block) && (!scan.tagged.get(block) || scan.gapped.get(block)));
            blocks.setEraseCount(block, eraseCount(block));
        }
        restoreSequences();
    }

    private boolean isBad(int block) {
        int entry = volume.wearTable.entry(block);
        // In a block that we have used, a mark is damage like any other, and above all if it is a single bit.
        boolean used = scan.eraseCounts[block] != Scan.UNKNOWN;
        return entry == WearTable.BAD || (!used && scan.markBits(block) > (entry == WearTable.UNKNOWN ? 0 : 1));
    }

    private boolean isErased(int block) {
        return scan.stamped.get(block)
                && scan.blank.get(block)
                && !volume.device.isSpoiled(block, buffer)
                && volume.device.isBlank(layout.firstChunk(block), buffer);
    }

    private int eraseCount(int block) {
        int recorded = scan.eraseCounts[block];
        int inTable = Math.min(volume.wearTable.entry(block), WearTable.HIGHEST_COUNT);
        if (recorded == Scan.UNKNOWN) {
            return inTable >= 0 ? inTable + 1 : scan.meanEraseCount();
        }
        int mask = layout.format.countMask();
        if (mask == Integer.MAX_VALUE || inTable < 0) {
            return recorded;
        }
        // A mark is the count modulo 256. The table is never far behind, nor more than one ahead.
        return Math.max(0, inTable - 1 + ((recorded - inTable + 1) & mask));
    }

    /** A block without tags counts as the youngest. */
    private void restoreSequences() {
        boolean any = false;
        for (int block = 0; block < blocks.count(); block++) {
            Tags first = scan.firstTags(block);
            if (first != null) {
                blocks.setSequence(block, first.sequence());
                if (!any || first.sequence() - blocks.nextSequence >= 0) {
                    blocks.nextSequence = first.sequence() + 1;
                }
                any = true;
            }
        }
        for (int block = scan.tagged.nextClearBit(0);
                block < blocks.count();
                block = scan.tagged.nextClearBit(block + 1)) {
            blocks.setSequence(block, blocks.nextSequence - 1);
        }
    }
}
