package org.flashoracle.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checker against fat, with the thresholds that the command line gives it. */
class FatCheckTest {
    @ParameterizedTest
    @CsvSource({"tiny, power, 8", "tiny, media, 12", "nand:512+16x32x32, media, 4"})
    void itKeepsItsContractWithCutsInConsolidationAndRelocation(String chip, String faults, int runs) {
        Subject subject = Subject.of(Map.of("target", "fat", "chip", chip, "faults", faults), Map.of());

        Report report = new Checker(subject.scaledForChecking()).check(1, runs, 40);

        assertThat(report.findings()).extracting(Finding::violation).isEmpty();
        assertThat(report.coverage().cuts(Phase.LEVELLING)).isPositive();
        assertThat(report.coverage().cuts(Phase.GC))
                .isGreaterThan(report.coverage().cuts(Phase.LEVELLING));
        assertThat(report.coverage().cuts(Phase.RECOVERY)).isPositive();
    }
}
