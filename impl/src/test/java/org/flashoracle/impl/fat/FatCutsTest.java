package org.flashoracle.impl.fat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.impl.fat.Board.bytes;
import static org.flashoracle.impl.fat.Board.consolidate;
import static org.flashoracle.impl.fat.Board.contents;
import static org.flashoracle.impl.fat.Board.put;
import static org.flashoracle.impl.fat.Board.write;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Power cuts in each step that the tables go through. Each test names the steps, so it fails if one is never cut. */
class FatCutsTest {
    private static final byte[] DATA = bytes(1, 700);

    /** Block 0 has room for all the address pages. */
    private static final String DEEP_CHIP = "nand:512+16x64x16";

    @Test
    void eachStepOfAConsolidation() throws FsException {
        FatTarget target = new FatTarget();
        Board board = new Board("tiny");
        FileSystem fs = withFile(board, target);
        FatTarget.Status before = target.status(board);

        List<Board.Write> writes = board.record(fs::sync);

        assertThat(steps(writes, before, before))
                .containsExactly(
                        "COLLECTION erase transfer",
                        "COLLECTION program transfer",
                        "COLLECTION erase table",
                        "COLLECTION program table",
                        "COLLECTION program table",
                        "COLLECTION erase transfer");
        survivesEveryCut(writes, target, 0, true);
    }

    @Test
    void eachStepOfARelocation() throws FsException {
        FatTarget target = Board.target(2);
        Board board = new Board("tiny");
        FileSystem fs = withFile(board, target);
        FatTarget.Status before = target.status(board);

        List<Board.Write> writes = during(Host.Activity.LEVELLING, board.record(fs::sync));

        FatTarget.Status after = target.status(board);
        assertThat(steps(writes, before, after))
                .containsExactly(
                        "LEVELLING erase new table",
                        "LEVELLING program new table",
                        "LEVELLING program new table",
                        "LEVELLING program address",
                        "LEVELLING erase table");
        assertThat(List.of(after.tableBlock(), after.transferBlock()))
                .doesNotContain(before.tableBlock(), before.transferBlock());
        survivesEveryCut(writes, target, 0, true);
    }

    @Test
    void aTornAddressPageMakesTheMountSearchUntilTheNextMove() throws FsException {
        FatTarget target = Board.target(2);
        Board board = new Board("tiny");
        FileSystem fs = withFile(board, target);
        Board.Write address = board.record(fs::sync).stream()
                .filter(write -> write.block() == 0)
                .findFirst()
                .orElseThrow();

        Board torn = address.cut(Tear.DATA_ONLY, 0);
        assertThat(target.status(torn).searched()).isTrue();
        assertThat(target.status(torn).tableBlock())
                .isEqualTo(target.status(board).tableBlock());

        FileSystem recovered = torn.mount(target);
        assertThat(torn.record(() -> consolidate(recovered)))
                .filteredOn(write -> write.block() == 0)
                .extracting(Board.Write::page)
                .containsExactly(address.page() + 1);
        assertThat(target.status(torn).searched()).isFalse();
    }

    @ParameterizedTest
    @CsvSource({DEEP_CHIP + ", 50, false", "tiny, 7, true"})
    void theTablesStayAfterTheFiftiethMove(String chip, int addressPages, boolean searched) throws FsException {
        FatTarget target = Board.target(2);
        Board board = new Board(chip);
        FileSystem fs = withFile(board, target);
        List<Board.Write> earlier = board.record(() -> {
            for (int i = 0; i < 49; i++) {
                consolidate(fs);
            }
        });
        assertThat(target.status(board).movesLeft()).isEqualTo(1);
        assertThat(fs.notices()).isEmpty();

        List<Board.Write> fiftieth = during(Host.Activity.LEVELLING, board.record(() -> consolidate(fs)));
        FatTarget.Status last = target.status(board);
        List<Board.Write> later = board.record(() -> consolidate(fs));

        assertThat(Stream.concat(earlier.stream(), fiftieth.stream()).filter(write -> write.block() == 0))
                .hasSize(addressPages);
        assertThat(target.status(board))
                .isEqualTo(new FatTarget.Status(last.tableBlock(), last.transferBlock(), 2, 50, 0, 0, searched));
        assertThat(fs.notices()).singleElement().asString().contains("moved 50 times");
        assertThat(fiftieth).isNotEmpty();
        assertThat(during(Host.Activity.LEVELLING, later)).isEmpty();
        assertThat(during(Host.Activity.COLLECTION, later)).hasSize(6);
        survivesEveryCut(fiftieth, target, 50, false);
        survivesEveryCut(during(Host.Activity.COLLECTION, later), target, 51, false);
    }

    @Test
    void hundredsOfCutsInARow() throws FsException {
        FatTarget target = Board.target(2);
        Board board = new Board("tiny");
        withFile(board, target);
        SplittableRandom random = new SplittableRandom(1);
        int inRecovery = 0;

        for (int cuts = 0; cuts < 600; cuts++) {
            Board current = board;
            Board trial = new Board(board.chip.snapshot());
            List<Board.Write> writes = trial.record(() -> trial.mount(target));
            inRecovery += writes.isEmpty() ? 0 : 1;
            if (writes.isEmpty()) {
                writes = board.record(() -> consolidate(current.mount(target)));
            }
            Board.Write write = writes.get(random.nextInt(writes.size()));
            board = write.cut(write.tears().get(random.nextInt(write.tears().size())), cuts);
        }

        assertThat(inRecovery).isGreaterThan(100);
        FileSystem fs = board.mount(target);
        assertWholeAndUsable(board, target, fs.stat("/").uid());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFormatLeavesTheOldTreeOrAnEmptyOneOrNone(boolean staleTablesCannotBeErased) throws FsException {
        FatTarget target = Board.target(2);
        Board board = new Board("tiny");
        FileSystem fs = board.formatted(target);
        fs.create("/stale");
        int first = target.status(board).tableBlock();
        board.failing.set(first, staleTablesCannotBeErased);
        fs.rename("/stale", "/a");
        write(fs, "/a", 0, DATA);
        consolidate(fs);
        Set<List<String>> seen = new HashSet<>();

        List<Board.Write> writes = board.record(() -> target.format(board, board));
        for (Board.Write write : writes) {
            for (Tear tear : write.tears()) {
                for (int seed = 0; seed < 20; seed++) {
                    Board cut = write.cut(tear, seed);
                    cut.failing.or(board.failing);
                    seen.add(namesOn(cut, target));
                    assertThat(cut.formatted(target).list("/")).isEmpty();
                }
            }
        }

        assertThat(seen)
                .contains(List.of("a"), List.of())
                .isSubsetOf(List.of(List.of("a"), List.of(), List.of("refused")));
        assertThat(writes.stream().anyMatch(write -> write.block() == 0 && write.isErase()))
                .isEqualTo(!staleTablesCannotBeErased);
    }

    private static List<String> namesOn(Board board, Target target) throws FsException {
        FileSystem fs;
        try {
            fs = target.mountReadOnly(board);
        } catch (FsException e) {
            return List.of("refused");
        }
        if (fs.list("/").contains("a")) {
            assertThat(contents(fs, "/a")).isEqualTo(DATA);
        }
        return fs.list("/");
    }

    private static FileSystem withFile(Board board, Target target) throws FsException {
        FileSystem fs = board.formatted(target);
        put(fs, "/a", DATA);
        return fs;
    }

    private static void survivesEveryCut(List<Board.Write> writes, Target target, int uid, boolean cutRecovery)
            throws FsException {
        for (Board.Write write : writes) {
            for (Tear tear : write.tears()) {
                Board cut = write.cut(tear, write.block());
                List<Board.Write> recovery = cut.record(() -> cut.mount(target));
                assertWholeAndUsable(cut, target, uid);
                if (cutRecovery) {
                    survivesEveryCut(recovery, target, uid, false);
                }
            }
        }
    }

    private static void assertWholeAndUsable(Board board, Target target, int uid) throws FsException {
        FileSystem fs = board.mount(target);
        assertThat(fs.stat("/").uid()).isEqualTo(uid);
        consolidate(fs);
        put(fs, "/b", DATA);

        fs = board.mount(target);
        assertThat(fs.stat("/").uid()).isEqualTo(uid + 1);
        assertThat(contents(fs, "/a")).isEqualTo(DATA);
        assertThat(contents(fs, "/b")).isEqualTo(DATA);
        assertThat(fs.fsck()).isEmpty();
    }

    private static List<Board.Write> during(Host.Activity activity, List<Board.Write> writes) {
        return writes.stream().filter(write -> write.activity() == activity).toList();
    }

    private static List<String> steps(List<Board.Write> writes, FatTarget.Status before, FatTarget.Status after) {
        Map<Integer, String> roles = new HashMap<>(Map.of(0, "address", after.tableBlock(), "new table"));
        roles.putAll(Map.of(before.tableBlock(), "table", before.transferBlock(), "transfer"));
        return writes.stream()
                .map(write -> write.activity() + (write.isErase() ? " erase " : " program ") + roles.get(write.block()))
                .toList();
    }
}
