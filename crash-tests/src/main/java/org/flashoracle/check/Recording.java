package org.flashoracle.check;

import java.util.List;
import java.util.Optional;
import org.flashoracle.engine.record.Recorder;
import org.flashoracle.model.Contrast;
import org.flashoracle.trace.Trace;

/**
 * What one run of a trace did to the chip, and what was seen of the volume. It is for reports: its wording, and what it
 * leaves out of a long run or a large chip, may change between releases.
 *
 * @param finding what the run found
 * @param passages the first format, and then the steps up to the last that ran
 * @param maps the chip as the last cut left it, and as the run left it if that is another; none without a device
 * @param trees the last tree that was judged; or what was allowed, if the volume was mounted or used again after it
 */
public record Recording(
        Optional<Finding> finding, List<Passage> passages, List<ChipMap> maps, Optional<Contrast> trees) {
    /**
     * Steps in a row: a single one, a few that repeat, or many that are left out.
     *
     * @param first the number of the first, from 1; the format before them is 0
     * @param rounds how often the same steps repeat
     * @param stages those of the last round; none if the steps are left out
     */
    public record Passage(int first, int last, int rounds, long programs, long erases, long cuts, List<Stage> stages) {}

    /** What a stage is. */
    public enum Role {
        OPERATION,
        /** A step outside the target's features or limits. */
        SKIPPED,
        RECOVERY,
        /** Recoveries that are left out, each of them cut. */
        STORM,
        /** Work that the checker adds to the trace. */
        CHECK
    }

    /**
     * A stretch of work whose writes are numbered from 1.
     *
     * @param answer what it returned, or empty
     * @param programs those up to the cut, as for {@code erases}
     * @param writes with gaps in their numbers where some are left out. Those after the cut never happened.
     * @param cutAt the write that the cut fell in; beyond all of them if it fell after the return, and 0 with no cut
     * @param cut the cut in words, or empty
     */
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

    /**
     * An erase, or programs of pages in a row, which may go on into the next blocks only on a disk.
     *
     * @param number that of the first
     * @param page the first page within the block, or -1 for an erase
     * @param phases without {@code PROGRAM} and {@code ERASE}
     * @param failed whether the block was bad once it was done
     */
    public record Writes(int number, int count, int block, int page, List<Phase> phases, boolean failed) {}

    /**
     * The blocks of a chip, as the chip itself knows them.
     *
     * @param step the step of the cut, or the last one
     * @param blocks in order, with gaps where some are left out
     * @param pagesPerCell how many pages one letter of {@link Blocks#pages} stands for
     * @param summary the whole chip in words
     */
    public record ChipMap(boolean atCut, int step, List<Blocks> blocks, int pagesPerCell, String summary) {}

    /**
     * Blocks in a row that are alike.
     *
     * @param pages a letter for each cell: {@code e} erased, {@code p} programmed, {@code t} torn, {@code b} bad
     * @param cut whether the cut fell here
     * @param notes what else there is to say, in words
     */
    public record Blocks(int first, int count, int erases, String pages, boolean cut, List<String> notes) {}

    /**
     * Runs a trace as written.
     *
     * @return nothing if the target hangs
     */
    public static Optional<Recording> of(Subject subject, Trace trace) {
        return Recorder.record(subject.engine, trace).map(RecordingCopy::of);
    }

    /** The same for the trace of a finding. A hang is not waited for a second time. */
    public static Optional<Recording> of(Subject subject, Finding finding) {
        return finding.counterexample.isHang()
                ? Optional.empty()
                : of(new Subject(subject.engine.asIn(finding.trace())), finding.trace());
    }
}
