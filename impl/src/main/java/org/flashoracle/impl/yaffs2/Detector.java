package org.flashoracle.impl.yaffs2;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.flashoracle.spec.BadInputException;

/**
 * Finds a dump's layout. It searches for {@link Landmark}s, since a used volume may start with any number of blocks that
 * are erased or bad. Each proposes layouts, and the {@link Evidence} of the pages around it picks one of them. Then
 * all pages of the dump decide, since landmarks disagree if an image is stored in another.
 */
final class Detector {
    private static final int MOST_CHECKPOINTS = 32;
    private static final int MOST_TRIALS = 16_384;
    private static final int MOST_RIVALS = 8;

    /** The first header may be that of an image that is stored as a file, so the search goes on for this long. */
    private static final int SEARCH_ON_BYTES = 16 << 20;

    private static final int SAMPLE_BYTES = 512 << 10;

    private record Trial(Layout layout, long stretch) {}

    private final Dump dump;
    private final Sightings headers = new Sightings();
    private final List<Landmark> checkpoints = new ArrayList<>();
    private final Set<Trial> trials = new HashSet<>();
    private final List<Evidence> rivals = new ArrayList<>();
    private long lastStart;

    private Detector(Dump dump) {
        this.dump = dump;
        lastStart = dump.length() - Header.BYTES;
    }

    /**
     * Empty if nothing in the dump looks like YAFFS.
     *
     * @throws BadInputException if something does, but no layout fits
     */
    static Optional<Layout> find(Dump dump) {
        return new Detector(dump).find();
    }

    private Optional<Layout> find() {
        search();
        // Beside headers that cannot be read, a checkpoint would make a full volume pass for an empty one.
        if (headers.count() == 0) {
            checkpoints.forEach(this::examine);
        }
        if (rivals.isEmpty() && (headers.count() > 0 || !checkpoints.isEmpty())) {
            throw new BadInputException("found " + (headers.count() > 0 ? headers.describe() : "a YAFFS2 checkpoint")
                    + ", but no run of pages with YAFFS2 tags. Pages are counted from byte 0, and their tags must be in"
                    + " one piece, in the spare or inband");
        }
        return winner().map(Evidence::layout);
    }

    private void search() {
        for (long at = 0; at <= lastStart && !headers.areEnough(); at++) {
            // A type has two zero bytes in its middle in either order.
            if (dump.get(at + Header.AT_UNUSED) == -1 && dump.get(at + 1) == 0) {
                lookForHeader(at);
            }
            if (Checkpoint.mayBeMarker(dump, at) && checkpoints.size() < MOST_CHECKPOINTS) {
                lookForCheckpoint(at);
            }
        }
    }

    private void lookForHeader(long at) {
        for (ByteOrder order : Landmark.ORDERS) {
            if (Header.startsAt(dump.view(at, Header.BYTES, order))) {
                Landmark header = new Landmark(dump, at, order, true);
                headers.add(header);
                examine(header);
            }
        }
    }

    private void lookForCheckpoint(long at) {
        for (ByteOrder order : Landmark.ORDERS) {
            if (Checkpoint.isMarker(dump.view(at, Checkpoint.MARKER_BYTES, order))) {
                Checkpoint.MARKER_OFFSETS.stream()
                        .filter(offset -> offset <= at)
                        .forEach(offset -> checkpoints.add(new Landmark(dump, at - offset, order, false)));
            }
        }
    }

    private void examine(Landmark landmark) {
        if (trials.size() >= MOST_TRIALS
                || rivals.stream()
                        .anyMatch(rival -> rival.showsSpareSize() && landmark.isExplainedBy(rival.layout()))) {
            return;
        }
        long at = landmark.at();
        landmark.layouts()
                .takeWhile(layout -> trials.size() < MOST_TRIALS)
                .filter(layout -> trials.add(new Trial(layout, at / SAMPLE_BYTES)))
                .map(layout -> new Evidence(dump, layout, at - SAMPLE_BYTES, at + SAMPLE_BYTES))
                .sorted(Evidence.WEIGHT.reversed())
                .limit(MOST_RIVALS)
                .filter(Evidence::convinces)
                .findFirst()
                .ifPresent(best -> {
                    rivals.add(best);
                    if (best.showsSpareSize()) {
                        lastStart = Math.min(lastStart, at + SEARCH_ON_BYTES);
                    }
                });
    }

    private Optional<Evidence> winner() {
        return rivals.stream()
                .sorted(Evidence.WEIGHT.reversed())
                .map(rival -> rival.layout().withTagEcc(false))
                .distinct()
                .limit(MOST_RIVALS)
                .map(layout -> new Evidence(dump, layout, 0, dump.length()))
                .max(Evidence.WEIGHT);
    }
}
