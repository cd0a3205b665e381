package org.flashoracle.impl.yaffs2;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** Groups the pages into blocks, puts them in the order of their writing, and reports those that cannot be used. */
final class Blocks {
    static final int FEWEST_PAGES = 8;

    private static final int USUAL_PAGES = 64;
    private static final int MOST_PAGES = 4096;
    private static final int NONE = Tags.UNREADABLE.sequence();

    private record Block(int start, int sequence) {}

    private final Pages pages;
    private final Report report;

    /** For each page: a real sequence, {@link Tags#CHECKPOINT}, {@link Tags#UNUSED}, or NONE if it is unreadable. */
    private final int[] sequences;

    private final BadMarks badMarks;
    private int size = FEWEST_PAGES;

    Blocks(Pages pages, Report report) {
        this.pages = pages;
        this.report = report;
        sequences =
                IntStream.range(0, (int) pages.count()).map(this::readSequence).toArray();
        badMarks = new BadMarks(pages, page -> Tags.isReal(sequences[page]) || sequences[page] == Tags.CHECKPOINT);
        while (size < MOST_PAGES && pairsBelongTogether()) {
            size *= 2;
        }
    }

    /** The pages in a block. Where no block is full enough to show it, this is a guess. */
    int size() {
        return size;
    }

    /** The pages that hold headers and data. */
    int[] newestFirst() {
        Block[] blocks = IntStream.iterate(0, start -> start < sequences.length, start -> start + size)
                .mapToObj(start -> new Block(start, label(start)))
                .toArray(Block[]::new);
        Arrays.stream(blocks).forEach(this::check);
        Block[] used = Arrays.stream(blocks)
                .filter(block -> Tags.isReal(block.sequence()))
                .sorted(Comparator.comparing(Block::sequence, Integer::compareUnsigned)
                        .thenComparingInt(Block::start)
                        .reversed())
                .toArray(Block[]::new);
        checkLength(used);
        checkSequences(used);
        if (used.length == 0 && Arrays.stream(blocks).anyMatch(this::recordsWrites)) {
            report.problems().add("its checkpoint is of a volume that was written to, but no block holds an object");
        }
        return Arrays.stream(used)
                .flatMapToInt(block -> IntStream.iterate(
                                end(block.start()) - 1, page -> page >= block.start(), page -> page - 1)
                        .filter(page -> sequences[page] == block.sequence()))
                .toArray();
    }

    /** Reports a page that is passed over. */
    void skip(int page, String why) {
        int start = page - page % size;
        // After a power cut YAFFS2 goes on in a fresh block, so a torn page stays the last of its own.
        if (page == lastWritten(start) && label(start) != Tags.BUILT) {
            report.notices().add("page " + page + " " + why + "; it is the last in its block, as after a power cut");
        } else {
            report.problems().add("page " + page + " " + why);
        }
    }

    private int readSequence(int page) {
        Tags tags = pages.tags(page);
        boolean known = tags.isPossible(pages.layout().chunkSize())
                || tags.sequence() == Tags.UNUSED
                || tags.sequence() == Tags.CHECKPOINT;
        return known ? tags.sequence() : NONE;
    }

    /** Whether blocks are twice as large as now thought. The pairs vote, so that one damaged page cannot decide. */
    private boolean pairsBelongTogether() {
        int alike = 0;
        int unlike = 0;
        for (int second = size; second < sequences.length; second += 2 * size) {
            int left = label(second - size);
            int right = label(second);
            // Writing starts at the start of a block. A single erased page before it could be damage.
            boolean freshStart = right != NONE && lastWritten(second - size) < second - 2;
            if (left == right && left != Tags.BUILT && Tags.isReal(left)) {
                alike++;
            } else if (freshStart || (left != right && left != NONE && right != NONE)) {
                unlike++;
            }
        }
        return alike > unlike || (unlike == 0 && size < USUAL_PAGES);
    }

    /** What a block is: bad, or else whatever its first readable page says. */
    private int label(int start) {
        if (badMarks.coverBlockAt(start)) {
            return Tags.BAD_BLOCK;
        }
        for (int page = start; page < end(start); page++) {
            if (sequences[page] != NONE && sequences[page] != Tags.UNUSED) {
                return sequences[page];
            }
        }
        return NONE;
    }

    private void check(Block block) {
        int start = block.start();
        if (block.sequence() == Tags.BAD_BLOCK) {
            if (IntStream.range(start, end(start))
                    .anyMatch(page -> Tags.isReal(sequences[page]) || pages.startsWithHeader(page))) {
                report.notices().add("block " + start / size + " is marked bad, so what it holds is left out");
            }
            return;
        }
        if (block.sequence() == Tags.CHECKPOINT) {
            return; // It only saves a mount the scan.
        }
        int last = lastWritten(start);
        int first = start;
        while (first < last && sequences[first] == Tags.UNUSED && block.sequence() != Tags.BUILT) {
            first++;
        }
        if (first > start) {
            report.notices().add("block " + start / size + " is partly erased, as after a power cut");
        }
        for (int page = first; page <= last; page++) {
            if (sequences[page] == NONE) {
                skip(page, "has unreadable tags");
            } else if (sequences[page] == Tags.UNUSED) {
                skip(page, "has no tags, though later pages of its block do");
            } else if (sequences[page] != block.sequence()) {
                skip(page, "has a sequence number that is not its block's");
            }
        }
        checkUntagged(start, first);
        checkUntagged(last + 1, end(start));
    }

    /** A power cut can leave one page with data and no tags, but not two. */
    private void checkUntagged(int from, int to) {
        IntStream.range(from, to).filter(pages::startsWithHeader).findFirst().ifPresent(page -> {
            String finding = "page " + page + " has a header but no tags";
            if ((page == from || page % FEWEST_PAGES == 0)
                    && IntStream.range(page + 1, to).allMatch(pages::isBlank)) {
                report.notices().add(finding + ", as after a power cut");
            } else {
                report.problems().add(finding);
            }
        });
    }

    /** Neighbours are let pass, since they may be one block that is larger than was thought. */
    private void checkSequences(Block[] newestFirst) {
        for (int i = 1; i < newestFirst.length; i++) {
            Block low = newestFirst[i];
            Block high = newestFirst[i - 1];
            if (low.sequence() == high.sequence()
                    && low.sequence() != Tags.BUILT
                    && high.start() - low.start() > size
                    && sequences[low.start()] == sequences[high.start()]
                    && sequences[low.start()] == low.sequence()) {
                report.problems()
                        .add("blocks " + low.start() / size + " and " + high.start() / size
                                + " have the same sequence number, which one volume never gives twice");
            }
        }
    }

    private boolean recordsWrites(Block block) {
        return block.sequence() == Tags.CHECKPOINT && Checkpoint.recordsWrites(pages.data(block.start()));
    }

    private void checkLength(Block[] newestFirst) {
        if (pages.excess() != 0) {
            report.problems()
                    .add("it is truncated or too long: it ends " + pages.excess() + " bytes into a page of "
                            + pages.layout().rawPageSize());
            return;
        }
        // An image may leave off its erased end. That of a built one can be anywhere.
        int whole = sequences.length - sequences.length % size;
        if (whole < sequences.length
                && newestFirst.length > 0
                && newestFirst[0].sequence() != Tags.BUILT
                && newestFirst[0].start() != whole) {
            report.problems().add("it is truncated: it ends inside a block of " + size + " pages");
        }
    }

    /** One before the start if the block is erased. */
    private int lastWritten(int start) {
        int page = end(start) - 1;
        while (page >= start && sequences[page] == Tags.UNUSED) {
            page--;
        }
        return page;
    }

    private int end(int start) {
        return Math.min(start + size, sequences.length);
    }
}
