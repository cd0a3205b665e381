package org.flashoracle.impl.logfs.format;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a block holds, before any of it is believed.
 *
 * @param records those whose tags can be read, in the order of the block
 * @param sample any tags of the block, for its erase count and sequence; null if it shows none
 * @param end the last chunk that is not blank, or {@link #BLANK}
 * @param lastSerial the highest serial of the records
 */
public record BlockContents(List<Tags> records, @Nullable Tags sample, int end, long lastSerial) {
    public static final int BLANK = -1;

    private static final BlockContents NOTHING = new BlockContents(List.of(), null, BLANK, 0);

    /** Reads a block's summary if it has one, and else its tags. */
    public static BlockContents of(ChunkDevice device, int block) {
        Layout layout = device.layout;
        Tags last = layout.allowsSummaries() ? device.read(layout.lastChunk(block), device.scratch, 0) : null;
        if (last != null && last.is(Tags.SUMMARY)) {
            return new BlockContents(Summary.decode(last, layout, device.scratch), last, last.address(), last.serial());
        }
        return fromTags(device, block);
    }

    /** Reads the tags of each chunk. This defines what a block holds. */
    public static BlockContents fromTags(ChunkDevice device, int block) {
        Layout layout = device.layout;
        List<Tags> records = new ArrayList<>();
        Tags sample = null;
        int end = BLANK;
        int blanks = 0;
        long lastSerial = 0;
        for (int chunk = layout.firstChunk(block);
                chunk <= layout.lastChunk(block) && blanks < ChunkDevice.BLANKS_AT_END;
                chunk++) {
            Tags tags = device.readTags(chunk);
            blanks = device.wasBlank() ? blanks + 1 : 0;
            end = device.wasBlank() ? end : chunk;
            sample = tags == null ? sample : tags;
            if (tags != null && !tags.is(Tags.SUMMARY)) {
                records.add(tags);
                lastSerial = Math.max(lastSerial, tags.serial());
            }
        }
        return end == BLANK ? NOTHING : new BlockContents(records, sample, end, lastSerial);
    }

    /** Whether a later program in the block had begun, which proves that the record's own had finished. */
    public boolean isFollowed(Tags record) {
        return record.address() < end;
    }

    /** Whether it holds something, and nothing that this layout can read. */
    public boolean isForeign() {
        return end != BLANK && sample == null;
    }
}
