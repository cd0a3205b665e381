package org.flashoracle.impl.logfs.mount;

import java.util.BitSet;
import java.util.Optional;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.v1.OldTags;
import org.flashoracle.spec.Flash;

/** Finds the layout of the volume on a chip, which need not be the one that the settings give. */
final class LayoutSearch {
    private LayoutSearch() {}

    /** A layout that has a newer record than any in this scan. It is looked for only if half the blocks in use are foreign. */
    static Optional<Layout> newerThan(Scan scan, Flash flash) {
        BitSet foreign = new BitSet();
        int readable = 0;
        for (int block = 0; block < scan.blocks.length; block++) {
            foreign.set(block, scan.blocks[block].isForeign());
            readable += scan.blocks[block].records().isEmpty() ? 0 : 1;
        }
        if (foreign.isEmpty() || foreign.cardinality() < readable) {
            return Optional.empty();
        }
        Layout found = null;
        long newest = scan.lastSerial();
        for (int variant = 0; variant < Layout.VARIANTS; variant++) {
            Layout layout = Layout.fromFormatByte(scan.layout.geometry, variant);
            long serial =
                    layout.flaw().isEmpty() ? newestIn(foreign, new ChunkDevice(flash, layout, OldTags::decode)) : 0;
            if (serial > newest) {
                found = layout;
                newest = serial;
            }
        }
        return Optional.ofNullable(found);
    }

    private static long newestIn(BitSet blocks, ChunkDevice device) {
        long newest = 0;
        for (int block : blocks.stream().toArray()) {
            Tags first = device.readTags(device.layout.firstChunk(block));
            newest = Math.max(newest, first == null ? 0 : first.serial());
        }
        return newest;
    }
}
