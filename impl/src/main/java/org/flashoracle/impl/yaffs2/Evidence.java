package org.flashoracle.impl.yaffs2;

import java.util.Comparator;
import java.util.stream.LongStream;

/** What the pages in a stretch of a dump say for and against a layout. */
final class Evidence {
    /** Read a byte off and in the other order, tags can look as sound, but their ids are then 256 times as large. */
    static final Comparator<Evidence> WEIGHT = Comparator.<Evidence>comparingInt(evidence -> evidence.tagged)
            .thenComparingInt(evidence -> evidence.sealed)
            .thenComparingInt(evidence -> -evidence.highestId)
            .thenComparingInt(Evidence::roundness);

    private static final int CONVINCING_RUN = 4;

    private final Pages plain;
    private final Pages coded;
    private final boolean roomForEcc;
    private final long first;
    private final long end;
    private int tagged;
    private int sealed;
    private int run;
    private int longestRun;
    private int highestId;

    /** Whether the tags have ECC is found here, whatever the layout says. */
    Evidence(Dump dump, Layout layout, long fromByte, long toByte) {
        plain = new Pages(dump, layout.withTagEcc(false));
        coded = new Pages(dump, layout.withTagEcc(true));
        roomForEcc = !layout.isInband() && coded.layout().spareNeeded() <= layout.spareSize();
        first = Math.max(0, fromByte) / layout.rawPageSize();
        end = Math.min(plain.count(), toByte / layout.rawPageSize());
        for (long page = first; page < end; page++) {
            weigh(page);
        }
    }

    Layout layout() {
        return sealed * 2 >= tagged ? coded.layout() : plain.layout();
    }

    /** This may read the data of every page, where all else reads only the tags. */
    boolean convinces() {
        return longestRun >= CONVINCING_RUN
                || LongStream.range(first, end).filter(this::isForeign).limit(tagged).count() < tagged;
    }

    /** One page alone fits a spare of any size. */
    boolean showsSpareSize() {
        return longestRun > 1;
    }

    private void weigh(long page) {
        if (isSealed(page)) {
            sealed++;
            count(coded.tags(page));
        } else if (fits(page)) {
            count(plain.tags(page));
        } else {
            run = 0;
        }
    }

    private void count(Tags tags) {
        tagged++;
        longestRun = Math.max(longestRun, ++run);
        highestId = Math.max(highestId, tags.id());
    }

    private boolean isForeign(long page) {
        return !isSealed(page) && !fits(page) && !isUnused(page);
    }

    private boolean isSealed(long page) {
        if (!roomForEcc || !Tags.mayBeUsual(plain.tagBytes(page))) {
            return false;
        }
        Tags tags = coded.tags(page);
        return (tags.isCheckpoint() || tags.isUsual(coded.layout().chunkSize()))
                && !TagEcc.isZero(coded.tagBytes(page));
    }

    private boolean fits(long page) {
        Tags tags = plain.tags(page);
        return tags.isCheckpoint()
                || (tags.isUsual(plain.layout().chunkSize()) && (!tags.isHeader() || tags.suit(plain.data(page))));
    }

    /** Erased tags are not enough: under a wrong layout they are just the padding of some other page. */
    private boolean isUnused(long page) {
        Tags tags = plain.tags(page);
        return tags.sequence() == Tags.BAD_BLOCK
                || ((tags.sequence() == Tags.UNUSED || plain.namesNoObject(page)) && plain.isBlank(page));
    }

    /** How often the count of pages divides by two; -1 if the last page is not whole. */
    private int roundness() {
        return plain.excess() == 0 ? Long.numberOfTrailingZeros(plain.count()) : -1;
    }
}
