package org.flashoracle.impl.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.impl.fat.Board.consolidate;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.junit.jupiter.api.Test;

/**
 * How many consolidations the tables take before any block reaches its endurance, by the chip's true counts. With
 * {@code -Dfat.endurance=N} it runs at that endurance and prints the figures of {@code docs/fat.md}.
 */
class FatTableLifeTest {
    private static final String PROPERTY = "fat.endurance";
    private static final int ENDURANCE = Integer.getInteger(PROPERTY, 100);
    private static final String CHIP = "nand:512+16x64x128";

    private record Life(long consolidations, int moves, int tableWear, int transferWear) {}

    @Test
    void relocationLengthensTheLifeOfTheTables() throws FsException {
        Life fixed = measure("fixed tables", 0, ENDURANCE, false);
        Life half = measure("moved at half the endurance", 50, ENDURANCE / 2, false);
        Life late = measure("moved at 98% of it", 50, ENDURANCE / 50 * 49, false);

        assertThat(fixed.consolidations).isEqualTo(ENDURANCE - 1);
        assertThat((double) half.consolidations / fixed.consolidations).isBetween(25.0, 26.0);
        assertThat((double) late.consolidations / fixed.consolidations).isBetween(49.0, 50.0);
        assertThat(List.of(fixed, half, late))
                .allSatisfy(life -> assertThat(life.transferWear).isEqualTo(life.tableWear));
    }

    @Test
    void aMountForEachConsolidationDoublesTheWearOfTheTransferBlock() throws FsException {
        Life fixed = measure("fixed tables, remounting", 0, ENDURANCE, true);
        Life half = measure("moved at half the endurance, remounting", 50, ENDURANCE / 2, true);

        assertThat(fixed.consolidations).isEqualTo(ENDURANCE / 2);
        assertThat(half.moves).isEqualTo(50);
        assertThat(half.transferWear).isEqualTo(2 * (half.tableWear - 1));
    }

    private static Life measure(String label, int moves, int threshold, boolean remount) throws FsException {
        FatTarget target = new FatTarget().configure(Map.of("moves", "" + moves, "relocate-after", "" + threshold));
        Board board = new Board(CHIP);
        FileSystem fs = board.formatted(target);
        long consolidations = 0;
        for (; highestWear(board.chip) < ENDURANCE; consolidations++) {
            board.writesLeft = 100;
            consolidate(fs);
            fs = remount ? board.mount(target) : fs;
        }
        FatTarget.Status status = target.status(board);
        Life life = new Life(
                consolidations,
                status.moves(),
                board.chip.eraseCount(status.tableBlock()),
                board.chip.eraseCount(status.transferBlock()));
        if (System.getProperty(PROPERTY) != null) {
            System.out.println(label + ": " + life);
        }
        return life;
    }

    private static int highestWear(Chip chip) {
        return IntStream.range(0, chip.geometry().blocks())
                .map(chip::eraseCount)
                .max()
                .orElseThrow();
    }
}
