package org.flashoracle.check;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.IllegalUseException;
import org.flashoracle.impl.chip.Tear;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;
import org.jspecify.annotations.Nullable;

/** Carries out a {@link Sweep}: makes the crash states of each write, and has them judged. */
final class Cutter {
    /** How many steps a crash state that carries on gets. */
    private static final int STEPS_AFTER = 8;

    /**
     * A stretch of work in which the power may fail: an operation, or a recovery.
     *
     * @param history up to and with the step that it belongs to
     * @param allowed asked for at the moment of each cut
     */
    record Stretch(History history, Supplier<Outage.Allowed> allowed, boolean recovering) {
        static Stretch recoveryFrom(Outage outage) {
            return new Stretch(outage.history(), outage::allowed, true);
        }

        Outage outage(Chip image, Cut cut, @Nullable Site site) {
            Outage.Allowed now = allowed.get();
            Set<Phase> phases = site == null ? EnumSet.noneOf(Phase.class) : site.phases();
            if (recovering) {
                phases.add(Phase.RECOVERY);
            }
            if (now.inFormat()) {
                phases.add(Phase.FORMAT);
            }
            return new Outage(image, history.cut(cut, site), now, phases, cut.tear(), site);
        }
    }

    private final Bench bench;
    private final Aftermath aftermath;
    private final Sweep sweep;
    private final List<Step> steps;
    private final SplittableRandom random;
    private final List<Tear> programTears;
    private final List<Tear> eraseTears;
    /** What went wrong inside a watcher. It is not thrown from there, through the target. */
    private @Nullable RuntimeException thrown;

    Cutter(Bench bench, Sweep sweep, List<Step> steps) {
        this.bench = bench;
        this.aftermath = new Aftermath(bench);
        this.sweep = sweep;
        this.steps = steps;
        this.random = new SplittableRandom(sweep.seed());
        this.programTears = Sweep.possibleTears(bench.subject.geometry(), bench.subject.faults(), false);
        this.eraseTears = Sweep.possibleTears(bench.subject.geometry(), bench.subject.faults(), true);
    }

    /** Whether the step that ends this history is to be cut. */
    boolean covers(History history) {
        return history.length > sweep.from() && bench.calls.get() <= bench.lastCutCall;
    }

    Rig.Watcher watch(Stretch stretch) {
        return watch(stretch, bench.onlyTear);
    }

    /** For a step that is not covered: cuts the writes that follow the failure of a block, if the sweep has those. */
    Rig.@Nullable Watcher watchFailures(Stretch stretch, Rig rig) {
        if (sweep.afterFailure() == 0 || stretch.history().length <= bench.trace.setUp()) {
            return null;
        }
        Rig.Watcher cutting = watch(stretch);
        return (site, tearer) -> {
            if (rig.failedWithin(sweep.afterFailure())) {
                cutting.before(site, tearer);
            }
        };
    }

    /** With {@code like}, each write gets only the one cut that is like it. */
    private Rig.Watcher watch(Stretch stretch, @Nullable Tear like) {
        return (site, tearer) -> {
            try {
                if (thrown == null) {
                    cutAt(stretch, site, tearer, like);
                }
            } catch (IllegalUseException e) {
                throw e;
            } catch (RuntimeException e) {
                thrown = e;
            }
        };
    }

    /** Throws the failure of the first crash state that had one. */
    void rethrow() {
        if (thrown != null) {
            throw thrown;
        }
    }

    /** Judges a crash state, and perhaps those that follow from it. */
    void judge(Outage outage) {
        try {
            judgeAndFollow(outage);
        } catch (Failure failure) {
            // A crash state is a branch off the run, so a known finding in it need not stop the others.
            boolean wanted = bench.onlyRule == null || bench.onlyRule.equals(failure.violation.rule());
            if (wanted && !Detour.excuses(bench, failure)) {
                throw failure;
            }
            // The cuts in its recovery were judged first, and can only have found the same thing again.
            thrown = thrown instanceof Failure again && again.violation.rule().equals(failure.violation.rule())
                    ? null
                    : thrown;
        }
        rethrow();
    }

    private void judgeAndFollow(Outage outage) {
        boolean first = outage.history().cutsInLastStep() == 1;
        boolean recut = first && chance(sweep.recutOneIn());
        Tear like = sweep.recut() == Sweep.Recut.ALIKE ? outage.tear() : null;
        aftermath.judge(outage, recut ? watch(Stretch.recoveryFrom(outage), like) : null);
        rethrow();
        if (chance(sweep.carryOnOneIn())) {
            carryOn(outage);
        }
    }

    private void cutAt(Stretch stretch, Site site, Rig.Tearer tearer, @Nullable Tear like) {
        List<Tear> possible = site.isErase() ? eraseTears : programTears;
        List<Tear> tears = like == null ? sweep.choose(possible, random) : Sweep.alike(like, possible);
        // Just before the first write, the chip is as it was when the last operation returned.
        if (site.number() > 1 && (like == null || tears.isEmpty())) {
            judge(stretch.outage(tearer.tear(Tear.BEFORE, 0).image(), new Cut(site.number(), Tear.BEFORE, 0), site));
        }
        for (Tear tear : tears) {
            Cut cut = new Cut(site.number(), tear, random.nextInt(1000));
            Rig.Torn torn = tearer.tear(tear, cut.seed());
            if (torn.changed()) {
                judge(stretch.outage(torn.image(), cut, site));
            }
        }
    }

    /** The first operation after the recovery is always cut, and a third of the others. */
    private void carryOn(Outage outage) {
        int next = outage.history().length;
        List<Step> rest = new ArrayList<>();
        for (Step step : steps.subList(Math.min(next, steps.size()), Math.min(next + STEPS_AFTER, steps.size()))) {
            rest.add(rest.isEmpty() || chance(3) ? step.withCuts(randomCuts(bench.subject, random)) : step);
        }
        if (!rest.isEmpty()) {
            Run.resume(bench, outage, rest);
        }
    }

    /** A cut in an operation, and now and then more in the recoveries. Most fall in the first few writes. */
    static List<Cut> randomCuts(Subject subject, SplittableRandom random) {
        List<Cut> cuts = new ArrayList<>();
        do {
            cuts.add(randomCut(subject, random));
        } while (random.nextInt(3) == 0);
        return cuts;
    }

    static Cut randomCut(Subject subject, SplittableRandom random) {
        List<Tear> tears = Sweep.possibleTears(subject.geometry(), subject.faults(), random.nextInt(3) == 0);
        tears.add(Tear.AFTER);
        int writes =
                random.nextBoolean() ? 2 : Math.min(32, 2 * subject.geometry().pagesPerBlock() + 4);
        return new Cut(1 + random.nextInt(writes), tears.get(random.nextInt(tears.size())), random.nextInt(1000));
    }

    private boolean chance(int oneIn) {
        return oneIn > 0 && random.nextInt(oneIn) == 0;
    }
}
