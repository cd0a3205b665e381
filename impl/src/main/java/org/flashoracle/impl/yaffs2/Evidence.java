package org.flashoracle.impl.yaffs2;

import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.stream.LongStream;

/** What the pages in a stretch of a dump say for and against a layout. */
final class Evidence {
    /** Read a byte off and in the other order, tags can look as sound, but their ids are then 256 times as large. */
    static final Comparator<Evidence> WEIGHT = Comparator.<Evidence>comparingLong(evidence -> evidence.points)
            .thenComparingInt(evidence -> -evidence.highestId)
            .thenComparingInt(Evidence::roundness);

    private static final int CONVINCING_RUN = 4;

    private final Pages plain;
    private final Pages coded;
    private final boolean roomForEcc;
    private final long first;
    private final long end;
    private Tags previous = Tags.UNREADABLE;
    private long points;
    private boolean anyConfirmed;
    private boolean eccIsLeftOut;
    private boolean previousLacksEcc;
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
        return sealed * 2 >= tagged && !eccIsLeftOut ? coded.layout() : plain.layout();
    }

    /** This may read the data of every page, where all else reads only the tags. */
    boolean convinces() {
        return anyConfirmed && (longestRun >= CONVINCING_RUN || hasFewerForeignPages());
    }

    /** One page alone fits a spare of any size. */
    boolean showsSpareSize() {
        return longestRun > 1;
    }

    private void weigh(long page) {
        boolean lacksEcc = false;
        if (isSealed(page)) {
            sealed++;
            points++;
            count(coded.tags(page), page);
        } else if (fits(plain.tags(page), page)) {
            count(plain.tags(page), page);
            lacksEcc = roomForEcc && TagEcc.isErased(coded.tagBytes(page));
        } else {
            previous = Tags.UNREADABLE;
        }
        // A driver without tag ECC may write on in an image that has it. A power cut tears only one page of a block.
        eccIsLeftOut |= lacksEcc && previousLacksEcc && run > 1;
        previousLacksEcc = lacksEcc;
    }

    /** Bytes beside the tags often pass for tags, but they seldom go on from one page to the next as tags do. */
    private void count(Tags tags, long page) {
        boolean sameBlock = tags.sequence() == previous.sequence();
        boolean confirmed = tags.isHeader() ? confirmsHeader(tags, plain.data(page)) : tags.follow(previous);
        anyConfirmed |= confirmed || tags.isCheckpoint();
        tagged++;
        points += 1 + (sameBlock ? 1 : 0) + (confirmed ? 1 : 0);
        run = sameBlock ? run + 1 : 1;
        longestRun = Math.max(longestRun, run);
        highestId = Math.max(highestId, tags.id());
        previous = tags;
    }

    private static boolean confirmsHeader(Tags tags, ByteBuffer data) {
        return tags.confirm(Header.decode(data)) && !Header.hasBrokenPadding(data);
    }

    private boolean hasFewerForeignPages() {
        return LongStream.range(first, end)
                        .filter(this::isForeign)
                        .limit(tagged)
                        .count()
                < tagged;
    }

    private boolean isForeign(long page) {
        return !isSealed(page) && !fits(plain.tags(page), page) && !isUnused(page);
    }

    private boolean isSealed(long page) {
        return roomForEcc
                && Tags.mayBeUsual(plain.tagBytes(page))
                && fits(coded.tags(page), page)
                && !TagEcc.isFiller(coded.tagBytes(page));
    }

    private boolean fits(Tags tags, long page) {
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
