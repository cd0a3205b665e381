package org.flashoracle.impl.fat;

import java.nio.BufferUnderflowException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one block holds of the tables: a snapshot, with the log after it replayed.
 *
 * @param change the last change that the block proves was made, even if the tables cannot be read
 * @param state the tables after that change, or null if a part of them is lost
 * @param logStart the first page after the snapshot and its witness
 * @param logEnd the first blank page
 */
record TableCopy(
        int block, long change, long generation, @Nullable Snapshot state, int logStart, int logEnd) {
    /** The newest copy is the greatest. Of the two that a consolidation makes, the one in the table block is. */
    static final Comparator<TableCopy> BY_AGE = Comparator.comparingLong(TableCopy::change)
            .thenComparing(copy -> copy.state != null)
            .thenComparingLong(TableCopy::generation)
            .thenComparing(copy -> !copy.isInTransfer());

    /** No chip lasts this long. Refusing larger numbers leaves room for format to outrank any that is accepted. */
    private static final long MAX_NUMBER = 1L << 62;

    /** What a block holds, or null if it proves no change: an unfinished snapshot proves none. */
    static @Nullable TableCopy read(Pages pages, Layout layout, int block) {
        Snapshot state = Snapshot.read(pages, layout, block);
        long change = state == null ? 0 : state.change();
        long generation = state == null ? 0 : state.generation();
        int logStart = state == null ? 1 : state.pages(layout);
        int page = logStart;
        for (; page < layout.pagesPerBlock() && !pages.isBlank(block, page); page++) {
            // An unreadable page is passed over. If it was torn, the next record has taken its number. If it has
            // rotted since, the next record leaves a gap, and the tables are lost rather than quietly out of date.
            byte[] record = pages.read(block, page, Pages.Kind.LOG);
            if (record != null && LogRecord.changeOf(record) > change) {
                change = LogRecord.changeOf(record);
                state = state != null && change == state.change() + 1 ? replay(state, record) : null;
            } else if (record != null && page == logStart) {
                logStart++;
            }
        }
        boolean plausible = change > 0 && generation >= 0 && Math.max(change, generation) < MAX_NUMBER;
        return plausible ? new TableCopy(block, change, generation, state, logStart, page) : null;
    }

    /** Every copy on the chip, for the price of one spare from each block. */
    static List<TableCopy> search(Pages pages, Layout layout) {
        return IntStream.range(1, layout.blocks())
                .filter(block -> pages.beginsWith(block, Pages.Kind.TABLES))
                .mapToObj(block -> read(pages, layout, block))
                .filter(Objects::nonNull)
                .toList();
    }

    boolean isInTransfer() {
        return state != null && block == state.home().transfer();
    }

    private static @Nullable Snapshot replay(Snapshot state, byte[] record) {
        try {
            return state.changed(state.tables().with(LogRecord.decode(record).edits()));
        } catch (BufferUnderflowException | IllegalArgumentException forged) {
            return null;
        }
    }
}
