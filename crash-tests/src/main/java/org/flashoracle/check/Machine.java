package org.flashoracle.check;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.flashoracle.adapter.AdapterException;
import org.flashoracle.adapter.TargetLostException;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.model.Crash;
import org.flashoracle.model.Oracle;
import org.flashoracle.model.Verdict;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.flashoracle.spec.Tree;
import org.jspecify.annotations.Nullable;

/**
 * A target on a chip between two power cuts, beside the oracle that judges it. Each method throws {@link Broken} for
 * what the rules forbid.
 */
final class Machine implements AutoCloseable {
    /** The clock at the start of a trace, 2001-09-09. It gains a second with each operation. */
    private static final long EPOCH = 1_000_000_000;

    /** The volume was lost to a fault that the target does not claim to survive, and said so. Nothing is left to judge. */
    static final class Excused extends RuntimeException {
        Excused() {
            super(null, null, false, false);
        }
    }

    private interface Call<T> {
        T run() throws FsException;
    }

    final Rig rig;
    Oracle oracle;
    /** Whether a page was damaged beyond repair. */
    boolean decayed;
    /** Whether the target is between the start of a format and the end of the mount after it. */
    boolean formatting;

    private final Bench bench;
    private final Capabilities capabilities;
    private History history;
    private @Nullable Driver driver;

    Machine(Bench bench, Chip chip, History history, boolean decayed) {
        this.bench = bench;
        this.capabilities = bench.subject.capabilities();
        this.rig = new Rig(chip, capabilities.eraseSpread(), history.cuts, bench.coverage);
        this.decayed = decayed;
        this.history = history;
        rig.now = EPOCH + history.length;
        this.oracle = Oracle.formatted(capabilities, rig.now);
    }

    History history() {
        return history;
    }

    boolean isMounted() {
        return driver != null;
    }

    /** Moves on to the last step of a longer history. */
    void advance(History longer) {
        history = longer;
        rig.now = EPOCH + history.length;
    }

    void formatAndMount() {
        formatting = true;
        Optional<FsException> refusal = attempt(() -> {
            bench.subject.target().format(rig, rig);
            return true;
        });
        if (refusal.isPresent()) {
            throw refused("format", refusal.get(), mayFail());
        }
        oracle = Oracle.formatted(capabilities, rig.now);
        mount();
        formatting = false;
    }

    void mount() {
        Optional<FsException> refusal = tryMount();
        // Only writing can settle an unstable page, and a worn-out chip need not take any.
        if (rig.chip.badBlocks() > capabilities.badBlocks() && rig.chip.hasUnstablePage()) {
            throw new Excused();
        }
        if (refusal.isPresent()) {
            throw refused("mount", refusal.get(), mayLoseData());
        }
    }

    /** Mounts, or returns why not. */
    Optional<FsException> tryMount() {
        rig.chip.powerUp();
        return attempt(() -> driver = new Driver(bench.subject.target().mount(rig, rig)));
    }

    /** Returns false if it failed, which only a fault excuses. */
    boolean unmount() {
        Driver mounted = mounted();
        Optional<FsException> refusal = attempt(() -> {
            mounted.fs.unmount();
            return true;
        });
        driver = null;
        Result result = refusal.<Result>map(e -> new Result.Failed(e.errno())).orElse(new Result.Done());
        judge(new Op.Remount(), result);
        return refusal.isEmpty();
    }

    /** Whether the target is to be asked at all. */
    boolean takes(Op op) {
        return (capabilities.has(Feature.REFUSES_UNSUPPORTED) && !oracleHasGaps()) || oracle.covers(op);
    }

    /** Runs an operation and judges its result. */
    Result perform(Op op) {
        bench.listener.performing(op, this);
        Result result = new Result.Done();
        if (op instanceof Op.Format) {
            if (isMounted()) {
                unmount();
            }
            formatAndMount();
        } else if (op instanceof Op.Remount) {
            Oracle before = oracle;
            boolean clean = unmount();
            mount();
            if (!clean) {
                oracle = before;
                accept(look(), excusing().crash(op, rig.now));
            }
        } else {
            result = unjudged(op);
            judge(op, result);
        }
        return result;
    }

    /** Runs an operation that does not unmount, and takes any answer. */
    Result unjudged(Op op) {
        Driver mounted = mounted();
        return call(() -> mounted.apply(op));
    }

    /** Everything that can be seen of the volume. */
    Tree look() {
        Driver mounted = mounted();
        bench.listener.looking(this);
        rig.begin();
        Tree tree = call(() -> Observer.walk(mounted.fs, capabilities));
        // The oracle excuses errors on a worn-out chip, but what was stored must still be there to read.
        if (mayFail() && !mayLoseData()) {
            for (Tree.Entry entry : tree.entries()) {
                if (entry instanceof Tree.Unreadable lost) {
                    throw new Broken(
                            "WEAR-3",
                            "the chip wore out, and took data with it",
                            "a volume that refuses changes and still reads",
                            lost.path() + ": " + lost.errno());
                }
            }
        }
        return tree;
    }

    /** Compares the whole volume with the model, if its open handles allow that, and returns what was seen. */
    Optional<Tree> inspect() {
        if (!oracle.observable()) {
            return Optional.empty();
        }
        Tree tree = look();
        accept(tree);
        return Optional.of(tree);
    }

    void fsck() {
        List<String> problems = mayLoseData() ? List.of() : ownProblems();
        if (!problems.isEmpty()) {
            throw new Broken("FSCK-1", "the target's own fsck objects", "no problems", problems.get(0));
        }
    }

    /** What the target's own fsck says. */
    List<String> ownProblems() {
        Driver mounted = mounted();
        return call(() -> {
            try {
                return mounted.fs.fsck();
            } catch (FsException e) {
                return List.of("it failed: " + e.getMessage());
            }
        });
    }

    void checkEraseCounts() {
        int[] counts = call(() -> mounted().fs.eraseCounts()).orElse(new int[0]);
        for (int block = 0; block < Math.min(counts.length, rig.geometry().blocks()) && !mayLoseData(); block++) {
            int truth = rig.chip.eraseCount(block);
            if (rig.chip.isGood(block) && Math.abs((long) counts[block] - truth) > history.cuts) {
                throw new Broken(
                        "WEAR-2",
                        "the target has lost count of the erases of block " + block,
                        truth + ", give or take 1 for each of " + history.cuts + " cuts",
                        String.valueOf(counts[block]));
            }
        }
    }

    /** Judges the tree of the running volume. */
    void accept(Tree tree) {
        Oracle judge = excusing();
        bench.listener.comparing(tree, judge);
        accept(judge.observe(tree));
    }

    /** Judges the tree that a cut left. */
    void accept(Tree tree, Crash crash) {
        bench.listener.comparing(tree, crash, null);
        accept(crash.recovered(tree));
    }

    void accept(Verdict verdict) {
        if (verdict instanceof Verdict.Rejected rejected) {
            throw new Broken(rejected.violation());
        }
        oracle = ((Verdict.Accepted) verdict).next();
    }

    /** The oracle, told of the faults that have struck and that the target does not claim to survive. */
    Oracle excusing() {
        return mayFail() ? oracle.withIoErrorsAllowed() : oracle;
    }

    /** Cuts the power. */
    @Override
    public void close() {
        Driver mounted = driver;
        driver = null;
        if (mounted != null) {
            mounted.fs.powerOff();
        }
    }

    private void judge(Op op, Result result) {
        accept(excusing().step(op, rig.now, result));
    }

    /** After a cut under the isolated contract there are objects of which the oracle knows nothing. */
    private boolean oracleHasGaps() {
        return history.cuts > 0 && capabilities.contract() == Contract.ISOLATED;
    }

    /** Whether a fault has struck that excuses errors. */
    boolean mayFail() {
        return mayLoseData() || rig.chip.badBlocks() > capabilities.badBlocks();
    }

    private boolean mayLoseData() {
        return decayed || bench.subject.isUnclaimed(rig.chip);
    }

    private RuntimeException refused(String what, FsException e, boolean excusable) {
        if (excusable && (e.errno() == Errno.EIO || e.errno() == Errno.EROFS || e.errno() == Errno.ENOSPC)) {
            return new Excused();
        }
        return new Broken("MOUNT-1", what + " failed", "success", e.errno() + ": " + e.getMessage());
    }

    private Driver mounted() {
        return Objects.requireNonNull(driver, "nothing is mounted");
    }

    private Optional<FsException> attempt(Call<?> call) {
        return call(() -> {
            try {
                call.run();
                return Optional.empty();
            } catch (FsException e) {
                return Optional.of(e);
            }
        });
    }

    /** Calls into the target, and turns whatever it throws into a broken rule. */
    private <T> T call(Supplier<T> call) {
        bench.calls.lazySet(bench.calls.get() + 1);
        bench.current.lazySet(this);
        try {
            T value = call.get();
            rig.requireUnbroken();
            return value;
        } catch (Broken | BadInputException | AdapterException e) {
            rig.requireUnbroken();
            throw e;
        } catch (TargetLostException e) {
            rig.requireUnbroken();
            bench.hung |= e.hung();
            throw new Broken(
                    "RUN-1",
                    e.hung() ? "the target hangs" : "the target crashed",
                    "an answer",
                    String.valueOf(e.getMessage()));
        } catch (RuntimeException | AssertionError | StackOverflowError e) {
            rig.requireUnbroken();
            StackTraceElement[] where = e.getStackTrace();
            throw new Broken(
                    "RUN-1", "the target crashed", "an answer", e + (where.length > 0 ? " at " + where[0] : ""));
        }
    }
}
