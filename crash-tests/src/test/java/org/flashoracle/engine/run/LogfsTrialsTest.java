package org.flashoracle.engine.run;

import static org.assertj.core.api.Assertions.assertThat;

import org.flashoracle.engine.generate.StartState;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** logfs against the model in many small pieces, so that mutation testing can stop at the first that fails. */
class LogfsTrialsTest {
    @ParameterizedTest
    @MethodSource("org.flashoracle.engine.run.Trials#conformanceTraces")
    void conforms(String trace) {
        assertThat(Trials.conformance("logfs", trace).operations()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "policy bounded, FRESH, 11",
        "policy greedy, AGED, 2",
        "policy threshold, FULL, 3",
        "policy jkffs; faults media, AGED, 4",
        "policy heat; faults media, FULL, 5",
        "faults harsh, AGED, 16",
        "target logfs-compact; chip nand:512+16x8x16, AGED, 7",
        "target logfs-compact; faults harsh; set chunk-pages=1, FULL, 18",
        "set chunk-pages=2; faults media, AGED, 9",
    })
    void survivesACutInEveryWrite(String header, StartState start, long seed) {
        assertThat(Trials.generated(header, start, 8, seed).crashStates()).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "policy bounded, 1",
        "policy greedy; faults media, 2",
        "policy threshold; faults harsh, 3",
        "policy jkffs; faults media, 4",
        "policy heat; faults harsh, 5",
        "faults media; set first-object-id=4294967292; set first-sequence=4294967290, 6",
        "target logfs-compact; faults media; set first-object-id=4194300, 7",
        "target logfs-compact; chip nand:512+16x16x12; set chunk-pages=2; faults harsh, 8",
    })
    void survivesALifeOfCuts(String header, long seed) {
        assertThat(Trials.life(header, 150, seed).crashStates()).isPositive();
    }
}
