package org.flashoracle.impl.logfs.mount;

import org.flashoracle.impl.logfs.format.BlockContents;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.FsObject;
import org.flashoracle.impl.logfs.index.Index;
import org.flashoracle.impl.logfs.log.BlockTable;
import org.flashoracle.impl.logfs.log.WearTable;
import org.flashoracle.impl.wear.Blocks.State;
import org.jspecify.annotations.Nullable;

/** The part of a mount that reads the wear table, and gives each block its erase count and its age. */
final class BlockLoader {
    private static final int HARDLY_WORN = 4;

    private BlockLoader() {}

    /** Takes the newest version of each chunk of the table up to a serial, and marks the bad blocks. */
    static void loadWearTable(Scan scan, long lastSerial, Index index) {
        FsObject table = index.objects().wearTable;
        byte[] buffer = scan.device.scratch;
        for (Tags version : scan.historyOf(table.id).data) {
            int position = version.chunkId() - 1;
            if (version.serial() <= lastSerial
                    && !scan.ignored.get(version.address())
                    && position >= 0
                    && position < scan.layout.wearTableChunks()
                    && table.data.get(position) == FsObject.NO_CHUNK
                    && index.wear().entry(scan.layout.blockOf(version.address())) != WearTable.BAD) {
                index.objects().setData(table, position, version.address());
                if (scan.device.read(version.address(), buffer, 0) != null) {
                    index.wear().load(position, buffer, version.has(Tags.VERSION_1) ? 1 : 0);
                } else {
                    index.damage().add("the table of bad blocks cannot be read");
                }
            }
        }
        for (int block = 0; block < scan.blocks.length; block++) {
            int entry = index.wear().entry(block);
            // Marks are read only until there is a table. In a block that has been used, a mark is a flipped bit.
            if (entry == WearTable.BAD
                    || (entry == WearTable.UNKNOWN
                            && scan.blocks[block].sample() == null
                            && scan.device.isMarkedBad(block))) {
                index.blocks().setState(block, State.BAD);
            }
        }
    }

    /** A block that shows no count has its entry, or else the mean. One without records counts as the youngest. */
    static void restoreWear(Scan scan, @Nullable Tags newest, Index index) {
        BlockTable blocks = index.blocks();
        TagFormat format = scan.layout.format;
        int youngest = newest == null ? 0 : newest.sequence();
        long shown = 0;
        for (BlockContents contents : scan.blocks) {
            Tags sample = contents.sample();
            if (sample != null) {
                shown += sample.eraseCount();
                youngest = !contents.records().isEmpty() && format.sequenceGap(sample.sequence(), youngest) > 0
                        ? sample.sequence()
                        : youngest;
            }
        }
        blocks.nextSequence = youngest + 1;
        // On a chip that is hardly worn, a block that shows no count has most likely never been used.
        int mean = shown < (long) HARDLY_WORN * blocks.count() ? 0 : (int) (shown / blocks.count());
        for (int block = 0; block < blocks.count(); block++) {
            Tags sample = scan.blocks[block].sample();
            int entry = index.wear().entry(block);
            blocks.setErases(
                    block,
                    sample != null ? index.wear().fullCount(block, sample.eraseCount()) : entry >= 0 ? entry : mean);
            blocks.setSequence(
                    block, sample == null || scan.blocks[block].records().isEmpty() ? youngest : sample.sequence());
            if (sample != null) {
                blocks.showsCount.set(block);
            }
        }
    }
}
