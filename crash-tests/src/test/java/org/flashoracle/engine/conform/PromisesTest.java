package org.flashoracle.engine.conform;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import org.flashoracle.check.Checker;
import org.flashoracle.check.CheckerTest;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Promises;
import org.flashoracle.check.Promises.Promise;
import org.flashoracle.check.Report;
import org.flashoracle.check.ToyStore;
import org.flashoracle.check.ToyStore.Habit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** For each promise there is a store that keeps it, and one that just misses it. */
class PromisesTest {
    /** The columns are strict, committed, synced, ordered, journaled, isolated and safe-append. */
    @ParameterizedTest
    @CsvSource({
        "WRITES_THROUGH, ok COMMITTED-3 ok ok ok ok ok",
        "COMMITS_AT_FLUSH, STRICT-1 ok ok ORDERED-1 ok ok ok",
        "COMMITS_HALF_A_WRITE, STRICT-1 COMMITTED-3 ok ORDERED-1 ok ok ok",
        "SIZE_BEFORE_DATA, STRICT-3 COMMITTED-3 ok ORDERED-1 ok ok APPEND-1",
        "ROLLS_BACK, STRICT-1 COMMITTED-1 SYNCED-1 ok ok ok ok",
        "NAMES_GO_AHEAD, STRICT-1 COMMITTED-1 SYNCED-1 ORDERED-1 ok ok ok",
        "FSYNC_FORGETS_NAME, STRICT-1 COMMITTED-1 SYNCED-1 ORDERED-1 JOURNALED-1 ok ?",
        "BLOTS_A_BYSTANDER, STRICT-3 COMMITTED-3 SYNCED-4 ORDERED-1 JOURNALED-3 ISOLATED-1 ?",
    })
    void eachStoreGetsItsOwnRow(Habit habit, String row) {
        ToyStore store = new ToyStore(habit);
        List<Promise> promises =
                new Checker(store.under("isolated")).promises(1, 16, 30).all();

        assertThat(promises.stream().map(PromisesTest::cell).collect(Collectors.joining(" ")))
                .isEqualTo(row);
        promises.forEach(promise -> promise.report().findings().stream()
                .limit(1)
                .forEach(shortest -> {
                    assertThat(shortest.trace().steps()).hasSizeLessThanOrEqualTo(6);
                    CheckerTest.assertReplays(shortest, store);
                }));
    }

    /** What the survey takes as implied is checked here in its own right. */
    @ParameterizedTest
    @CsvSource({
        "WRITES_THROUGH, synced+safe-append",
        "WRITES_THROUGH, ordered",
        "COMMITS_AT_FLUSH, synced+safe-append",
        "SIZE_BEFORE_DATA, journaled",
        "ROLLS_BACK, journaled+safe-append",
        "NAMES_GO_AHEAD, isolated"
    })
    void whatAKeptContractImpliesIsKept(Habit habit, String contract) {
        Report report = new Checker(new ToyStore(habit).under(contract)).check(2, 24, 30);
        assertThat(report.findings()).extracting(Finding::violation).isEmpty();
        assertThat(report.coverage().crashStates()).isGreaterThan(100);
    }

    @Test
    void aDeclaredSafeAppendCountsInTheVerdictAndNotAgainstTheContract() {
        Promises promises = new Checker(
                        new ToyStore(Habit.SIZE_BEFORE_DATA, caps -> caps.withSafeAppend(true)).under("synced"))
                .promises(1, 4, 20);
        assertThat(promises.declared().findings())
                .extracting(finding -> finding.violation().rule())
                .containsExactly("APPEND-1");
        assertThat(promises.all())
                .filteredOn(Promise::kept)
                .extracting(Promise::name)
                .containsExactly("synced", "journaled", "isolated");
    }

    private static String cell(Promise promise) {
        return promise.kept()
                ? "ok"
                : promise.report().findings().stream()
                        .findFirst()
                        .map(finding -> finding.violation().rule())
                        .orElse("?");
    }
}
