package org.flashoracle.impl.yaffs2;

import java.nio.ByteOrder;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flashoracle.spec.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Finds a dump's layout. It searches for headers, since a used volume may start with any number of blocks that are
 * erased or bad. A header shows the byte order, and the distance to its tags shows the page size and the tag offset.
 * The size of the spare is the one under which most of the pages around it have tags too.
 */
final class Detector {
    private static final int MOST_HEADERS = 10_000;

    /** The first header may be that of an image that is stored as a file, so the search goes on for this long. */
    private static final int SEARCH_ON_BYTES = 16 << 20;

    private static final int SAMPLE_BYTES = 512 << 10;
    private static final int CONVINCING_RUN = 4;

    /** Read two bytes off, tags can still look possible, but their ids are then far larger than real ones. */
    private static final int USUAL_ID_BITS = 20;

    /** @param roundness how often the count of pages divides by two; -1 if the last page is not whole */
    private record Guess(Layout layout, int tagged, int roundness) {}

    private static final Comparator<Guess> MERIT =
            Comparator.comparingInt(Guess::tagged).thenComparingInt(Guess::roundness);

    private final Dump dump;
    private final Set<Layout> tried = new HashSet<>();
    private @Nullable Guess best;
    private long lastStart;
    private int headers;
    private int alignedHeaders;

    private Detector(Dump dump) {
        this.dump = dump;
        lastStart = dump.length() - Header.BYTES;
    }

    /**
     * Empty if nothing in the dump looks like YAFFS.
     *
     * @throws BadInputException if it has headers but no tags
     */
    static Optional<Layout> find(Dump dump) {
        Detector detector = new Detector(dump);
        detector.search();
        if (detector.best == null && detector.headers > 0) {
            throw new BadInputException(
                    detector.alignedHeaders * 2 > detector.headers
                            ? "it has YAFFS headers but no spare bytes, where the tags are: dump the chip again with"
                                    + " its spare (OOB) bytes, as nanddump --oob does"
                            : "it has YAFFS headers, but is no run of pages with YAFFS2 tags at offset 0 or 2 of"
                                    + " each spare");
        }
        return Optional.ofNullable(detector.best).map(Guess::layout);
    }

    private void search() {
        for (long at = 0; at <= lastStart && headers < MOST_HEADERS; at++) {
            // A type has two zero bytes in its middle in either order.
            if (dump.get(at + Header.AT_UNUSED) == -1 && dump.get(at + 1) == 0) {
                examine(at, ByteOrder.LITTLE_ENDIAN);
                examine(at, ByteOrder.BIG_ENDIAN);
            }
        }
    }

    private void examine(long at, ByteOrder order) {
        if (!Header.startsAt(dump.view(at, Header.BYTES, order))) {
            return;
        }
        headers++;
        if (at % Header.BYTES == 0) {
            alignedHeaders++;
        }
        for (int pageSize = Header.BYTES; pageSize <= Layout.LARGEST_PAGE; pageSize *= 2) {
            for (int offset : List.of(0, 2)) {
                long tags = at + pageSize + offset;
                if (hasHeaderTags(tags, Tags.BYTES, order) || hasHeaderTags(tags, Tags.BYTES + TagEcc.BYTES, order)) {
                    trySpares(at, pageSize, offset, order);
                }
            }
        }
    }

    private boolean hasHeaderTags(long at, int count, ByteOrder order) {
        if (at + count > dump.length()) {
            return false;
        }
        Tags tags = Tags.decode(dump.view(at, count, order));
        return tags.isHeader() && isUsual(tags, 0);
    }

    private void trySpares(long at, int pageSize, int offset, ByteOrder order) {
        for (int spare = offset + Tags.BYTES; spare <= pageSize / 4; spare++) {
            if (at % (pageSize + spare) == 0) {
                Layout layout = new Layout(pageSize, spare, offset, order, false);
                Guess guess = tried.add(layout) ? sample(layout, at) : null;
                if (guess != null && (best == null || MERIT.compare(guess, best) > 0)) {
                    best = guess;
                    lastStart = Math.min(lastStart, at + SEARCH_ON_BYTES);
                }
            }
        }
    }

    /** Null if the pages around a header speak against the layout. */
    private @Nullable Guess sample(Layout layout, long at) {
        Pages plain = new Pages(dump, layout);
        Pages coded = new Pages(dump, layout.withTagEcc());
        boolean roomForEcc = coded.layout().spareNeeded() <= layout.spareSize();
        int tagged = 0;
        int sealed = 0;
        int foreign = 0;
        int run = 0;
        int longestRun = 0;
        long end = Math.min(plain.count(), (at + SAMPLE_BYTES) / layout.rawPageSize());
        for (long page = Math.max(0, at - SAMPLE_BYTES) / layout.rawPageSize(); page < end; page++) {
            Tags tags = plain.tags(page);
            boolean hasEcc =
                    roomForEcc && isUsual(coded.tags(page), layout.pageSize()) && !TagEcc.isZero(coded.tagBytes(page));
            if (hasEcc || isUsual(tags, layout.pageSize())) {
                tagged++;
                sealed += hasEcc ? 1 : 0;
                longestRun = Math.max(longestRun, ++run);
            } else {
                run = 0;
                if (tags.sequence() != Tags.UNUSED && tags.sequence() != Tags.CHECKPOINT && !plain.hasBadMark(page)) {
                    foreign++;
                }
            }
        }
        if (tagged <= foreign && longestRun < CONVINCING_RUN) {
            return null;
        }
        int roundness = plain.excess() == 0 ? Long.numberOfTrailingZeros(plain.count()) : -1;
        return new Guess(sealed * 2 >= tagged ? coded.layout() : layout, tagged, roundness);
    }

    private static boolean isUsual(Tags tags, int pageSize) {
        return tags.isPossible(pageSize) && tags.id() >> USUAL_ID_BITS == 0;
    }
}
