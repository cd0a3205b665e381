package org.flashoracle.engine.record;

import java.util.List;
import java.util.Optional;
import org.flashoracle.adapter.CallStack;
import org.flashoracle.adapter.Witness;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.CutPhase;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.model.Contrast;

/**
 * What one run did to the chip. The released {@code check.Recording} is made from it, and explains its first four parts.
 *
 * @param chip the crash image if the last step was cut, otherwise the chip as the run left it
 * @param atCut the calls that made the last write that was cut
 */
public record RunRecord(
        Optional<Counterexample> finding,
        List<Passage> passages,
        List<ChipMap> maps,
        Optional<Contrast> trees,
        Chip chip,
        CallStack atCut,
        Witness witness) {
    public record Passage(int first, int last, int rounds, long programs, long erases, long cuts, List<Stage> stages) {}

    public enum Role {
        OPERATION,
        SKIPPED,
        RECOVERY,
        STORM,
        CHECK
    }

    public record Stage(
            int step,
            Role role,
            String title,
            String answer,
            long programs,
            long erases,
            List<Writes> writes,
            int cutAt,
            String cut) {}

    public record Writes(int number, int count, int block, int page, List<CutPhase> phases, boolean failed) {}

    public record ChipMap(boolean atCut, int step, List<Blocks> blocks, int pagesPerCell, String summary) {}

    public record Blocks(int first, int count, int erases, String pages, boolean cut, List<String> notes) {}
}
