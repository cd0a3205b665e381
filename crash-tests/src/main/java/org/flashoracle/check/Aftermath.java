package org.flashoracle.check;

import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.flashoracle.model.Crash;
import org.flashoracle.model.Known;
import org.flashoracle.model.Verdict;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Tree;
import org.flashoracle.spec.Violation;
import org.flashoracle.trace.TraceText;
import org.jspecify.annotations.Nullable;

/**
 * What every crash state goes through. The volume must mount, match an allowed state, pass its own fsck, know its wear,
 * accept new work, and show the same state at the next mount.
 */
final class Aftermath {
    private static final String PROBE = "/~probe";
    private static final String WITNESS = "/~early";
    private static final int PROBE_BYTES = 100;

    private final Bench bench;
    private final Capabilities capabilities;

    Aftermath(Bench bench) {
        this.bench = bench;
        this.capabilities = bench.subject.capabilities();
    }

    /**
     * Judges a crash state.
     *
     * @param watcher sees the writes of the recovery
     * @throws Failure if it breaks a rule
     */
    void judge(Outage outage, Rig.@Nullable Watcher watcher) {
        bench.coverage.countCrashState(outage.phases(), outage.tear());
        bench.crashStates.lazySet(bench.crashStates.get() + 1);
        try (Machine machine = powerUp(outage)) {
            if (outage.allowed().inFormat() && capabilities.contract() == Contract.STRICT) {
                judgeHalfFormatted(outage);
            }
            int writes = recover(machine, outage, watcher);
            bench.listener.recovered(outage, writes);
            bench.coverage.recoveredBytes += Observer.fileBytes(see(machine, outage));
            machine.fsck();
            machine.checkEraseCounts();
            probe(machine);
        } catch (Broken broken) {
            throw new Failure(broken.violation, outage.history(), outage.image());
        } catch (Machine.Excused excused) {
            bench.listener.recovered(outage, -1);
        }
    }

    Machine powerUp(Outage outage) {
        return new Machine(
                bench,
                outage.image().snapshot(),
                outage.history(),
                outage.allowed().decayed());
    }

    /** Mounts, or after a cut inside format, formats again. Returns the number of writes that took. */
    int recover(Machine machine, Outage outage, Rig.@Nullable Watcher watcher) {
        bench.listener.mounting(outage, machine);
        machine.rig.watcher = watcher;
        machine.rig.begin();
        if (outage.allowed().inFormat()) {
            machine.formatAndMount();
        } else {
            machine.mount();
        }
        machine.rig.watcher = null;
        return machine.rig.writes();
    }

    /** Judges the tree of a machine that has just recovered, and pins its oracle to it. */
    Tree see(Machine machine, Outage outage) {
        Tree tree = machine.look();
        if (outage.allowed().inFormat()) {
            machine.accept(tree);
        } else {
            Crash crash = Objects.requireNonNull(outage.allowed().crash());
            // The chip may have worn out since the oracle was asked, and then free space is not judged.
            machine.accept(machine.mayFail() ? new Tree(tree.entries(), OptionalLong.empty()) : tree, crash);
        }
        return tree;
    }

    private void judgeHalfFormatted(Outage outage) {
        try (Machine machine = powerUp(outage)) {
            bench.listener.mounting(outage, machine);
            if (machine.tryMount().isPresent()) {
                return;
            }
            Tree tree = machine.look();
            Crash empty = machine.excusing().crash(null, machine.rig.now);
            bench.listener.comparing(tree, empty, outage.allowed().crash());
            machine.accept(halfFormatted(tree, empty, outage.allowed().crash()));
        }
    }

    /** Judges a volume that mounts after a cut inside format, under the strict contract. */
    static Verdict halfFormatted(Tree tree, Crash empty, @Nullable Crash old) {
        Verdict asEmpty = empty.recovered(tree);
        Verdict verdict = old == null || asEmpty instanceof Verdict.Accepted ? asEmpty : old.recovered(tree);
        return verdict instanceof Verdict.Rejected rejected
                ? new Verdict.Rejected(new Violation(
                        "FORMAT-2",
                        "an interrupted format left part of a volume",
                        List.of("a refusal to mount", "the old tree, whole", "an empty tree"),
                        rejected.violation().found()))
                : verdict;
    }

    private void probe(Machine machine) {
        int needed = 1 + capabilities.capacity().unitsPerObject();
        // Under the isolated contract, removing a damaged name is how a whole file comes to share its blocks.
        if (machine.oracle.freeUnits() < needed || capabilities.contract() == Contract.ISOLATED) {
            List<Known> files = machine.oracle.objects().stream()
                    .filter(object -> object.type() == FileType.FILE)
                    .toList();
            if (!files.isEmpty()) {
                // A damaged name may point at free blocks. A new file takes them, and loses them again with that name.
                boolean roomy = machine.oracle.freeUnits() >= 2L * needed;
                if (roomy) {
                    probe(machine, new Op.Create(WITNESS));
                    probe(machine, new Op.Write(new FileRef.Path(WITNESS), 0, PROBE_BYTES, new Fill.Random(1)));
                }
                probe(machine, new Op.Unlink(files.get(files.size() - 1).path()));
                if (roomy) {
                    probe(machine, new Op.Remount());
                }
            }
        }
        probe(machine, new Op.Create(PROBE));
        probe(machine, new Op.Write(new FileRef.Path(PROBE), 0, PROBE_BYTES, new Fill.Random(machine.rig.now)));
        probe(machine, new Op.Remount());
        try {
            machine.inspect();
            machine.checkEraseCounts();
        } catch (Broken broken) {
            throw broken.during("at the second mount after the cut, once " + PROBE + " was written");
        }
    }

    private static void probe(Machine machine, Op op) {
        try {
            if (machine.takes(op)) {
                machine.rig.begin();
                machine.perform(op);
            }
        } catch (Broken broken) {
            throw broken.during("when the recovered volume was given `" + TraceText.line(op) + "`");
        }
    }
}
