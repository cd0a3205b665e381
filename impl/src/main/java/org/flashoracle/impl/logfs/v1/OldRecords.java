package org.flashoracle.impl.logfs.v1;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.Index;
import org.flashoracle.impl.logfs.index.ObjectTable;
import org.flashoracle.impl.logfs.log.BlockTable;

/**
 * Decides which records of version 1 a mount is to ignore. There a copy kept the serial of its original, so a cut could
 * leave <i>twins</i>. One of each set is chosen, by a rule that gives the same answer at every mount.
 */
public final class OldRecords {
    /** The torn end of the old log, and the twins that were not chosen. */
    public final BitSet ignored = new BitSet();

    /** For each chosen twin that may have been cut late, and so must be written again: the others of its set. */
    public final Map<Integer, List<Tags>> unproven = new TreeMap<>();

    private final ChunkDevice device;
    private final Predicate<Tags> isFollowed;
    private final List<Tags> records;
    private final BitSet blocksWithTwins = new BitSet();

    /** Blocks in which some tags cannot be read, before others that can. A torn erase leaves such, and so does damage. */
    private final BitSet blocksWithGaps = new BitSet();

    /** @param all the records of both versions, in the order of the chip */
    public OldRecords(List<Tags> all, Predicate<Tags> isFollowed, ChunkDevice device) {
        this.device = device;
        this.isFollowed = isFollowed;
        this.records = all.stream().filter(record -> record.has(Tags.VERSION_1)).toList();
        findGaps();
        TreeMap<Long, List<Tags>> bySerial = new TreeMap<>();
        records.forEach(record -> bySerial.computeIfAbsent(record.serial(), serial -> new ArrayList<>())
                .add(record));
        for (List<Tags> newest : bySerial.descendingMap().values()) {
            if (newest.stream()
                    .anyMatch(record -> record.is(Tags.MARK) || isFollowed.test(record) || device.isWhole(record))) {
                break;
            }
            newest.forEach(record -> ignored.set(record.address()));
            // Recovery wrote the wear table after a torn record whose block would not erase.
            if (newest.get(0).objectId() != ObjectTable.WEAR_TABLE_ID) {
                break;
            }
        }
        bySerial.values().stream().filter(twins -> twins.size() > 1).forEach(this::choose);
    }

    /** Without a digest, these are the only signs that a volume whose newest record is old has lost one. */
    public void findLosses(Tags newest, Index index) {
        if (newest.is(Tags.MARK) && index.hasRoot() && newest.chunkId() != index.objects().used) {
            index.damage()
                    .add(newest.chunkId() + " chunks were in use at the unmount, and " + index.objects().used
                            + " are now");
        }
        blocksWithGaps.stream()
                .filter(block -> index.blocks().live(block) > 0 && !blocksWithTwins.get(block))
                .forEach(block -> index.damage().add("block " + block + " holds a chunk whose tags cannot be read"));
    }

    private void findGaps() {
        int before = BlockTable.NONE;
        for (Tags record : records) {
            if (record.address() != device.layout.firstChunk(blockOf(record)) && record.address() != before + 1) {
                blocksWithGaps.set(blockOf(record));
            }
            before = record.address();
        }
    }

    /** Takes a whole twin: best one in a block without gaps, then one that is followed, then the one in the oldest block. */
    private void choose(List<Tags> twins) {
        Tags chosen = Collections.min(
                twins,
                Comparator.comparing((Tags twin) -> !device.isWhole(twin))
                        .thenComparing(twin -> blocksWithGaps.get(blockOf(twin)))
                        .thenComparing(twin -> !isFollowed.test(twin))
                        .thenComparingInt(twin -> twin.sequence() - twins.get(0).sequence()));
        List<Tags> others = twins.stream().filter(twin -> !twin.equals(chosen)).toList();
        others.forEach(twin -> ignored.set(twin.address()));
        twins.forEach(twin -> blocksWithTwins.set(blockOf(twin)));
        if (!isFollowed.test(chosen)) {
            unproven.put(chosen.address(), others);
        }
    }

    private int blockOf(Tags record) {
        return device.layout.blockOf(record.address());
    }
}
