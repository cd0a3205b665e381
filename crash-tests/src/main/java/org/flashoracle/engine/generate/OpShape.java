package org.flashoracle.engine.generate;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import org.flashoracle.engine.CoverageCounts;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.model.Known;
import org.flashoracle.model.OpenSlot;
import org.flashoracle.model.Oracle;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.OpenMode;
import org.flashoracle.trace.OpTrait;
import org.flashoracle.trace.Step;

/** An operation without its paths, sizes and bytes: a verb, and what sets it apart from the plainest of that verb. */
public record OpShape(String verb, Set<OpTrait> traits) {
    /** The shape of each step, in the state in which the model expects it. */
    public static List<OpShape> ofEach(TestSubject subject, List<Step> steps) {
        TraceBuilder builder = new TraceBuilder(subject.capabilities()).ignoringCapacity(subject);
        long allowance =
                builder.oracle.freeUnits() - subject.capabilities().capacity().units();
        List<OpShape> shapes = new ArrayList<>();
        for (Step step : steps) {
            Oracle before = builder.oracle;
            builder.add(step);
            Set<OpTrait> traits = traitsOf(step.op(), before);
            long free = before.freeUnits() - allowance;
            if (free < 0
                    || builder.oracle.freeUnits() < allowance
                    || length(step.op()).orElse(0) > (free + 1) * builder.unit()) {
                traits.add(OpTrait.FULL);
            }
            shapes.add(new OpShape(CoverageCounts.verbOf(step.op()), traits));
        }
        return shapes;
    }

    /** Whether the other has this verb and at least these traits. */
    public boolean covers(OpShape other) {
        return verb.equals(other.verb) && other.traits.containsAll(traits);
    }

    /** Without the traits that a long trace may have by chance. */
    public OpShape bare() {
        return new OpShape(verb, traits.contains(OpTrait.FULL) ? Set.of(OpTrait.FULL) : Set.of());
    }

    @Override
    public String toString() {
        return verb + traits.stream().sorted().map(trait -> "+" + trait).collect(Collectors.joining());
    }

    private static Set<OpTrait> traitsOf(Op op, Oracle before) {
        Set<OpTrait> traits = EnumSet.noneOf(OpTrait.class);
        if (op instanceof Op.Rename rename) {
            return ofRename(rename, before);
        } else if (op instanceof Op.OpenWith open) {
            addIf(traits, OpTrait.EXCL, open.mode().has(OpenMode.EXCL));
            addIf(traits, OpTrait.TRUNC, open.mode().has(OpenMode.TRUNC));
            addIf(traits, OpTrait.APPEND, open.mode().has(OpenMode.APPEND));
        } else if (op instanceof Op.Write write) {
            long size = sizeOf(write.file(), before);
            addIf(traits, OpTrait.OVER, write.offset() < size);
            addIf(traits, OpTrait.GAP, write.offset() > size);
            addIf(
                    traits,
                    OpTrait.APPEND,
                    write.file() instanceof FileRef.Handle handle && appends(handle.slot(), before));
        } else if (op instanceof Op.WriteNext write) {
            addIf(traits, OpTrait.APPEND, appends(write.slot(), before));
        } else if (op instanceof Op.Truncate truncate) {
            addIf(traits, OpTrait.GAP, truncate.size() > sizeOf(truncate.file(), before));
        } else if (op instanceof Op.Put put) {
            addIf(traits, OpTrait.OVER, find(put.path(), before).isPresent());
        }
        addIf(traits, OpTrait.EMPTY, length(op).equals(OptionalInt.of(0)));
        return traits;
    }

    private static Set<OpTrait> ofRename(Op.Rename rename, Oracle before) {
        String from = rename.from();
        String to = rename.to();
        if ((to + "/").startsWith(from + "/")) {
            return EnumSet.of(to.equals(from) ? OpTrait.SAME : OpTrait.BELOW);
        }
        Set<OpTrait> traits = EnumSet.noneOf(OpTrait.class);
        addIf(
                traits,
                OpTrait.DIR,
                find(from, before)
                        .filter(object -> object.type() == FileType.DIRECTORY)
                        .isPresent());
        addIf(
                traits,
                OpTrait.ACROSS,
                !from.substring(0, from.lastIndexOf('/')).equals(to.substring(0, to.lastIndexOf('/'))));
        addIf(traits, OpTrait.OVER, find(to, before).isPresent());
        return traits;
    }

    private static void addIf(Set<OpTrait> traits, OpTrait trait, boolean holds) {
        if (holds) {
            traits.add(trait);
        }
    }

    /** The bytes that an operation writes, if it is one that does. */
    public static OptionalInt length(Op op) {
        if (op instanceof Op.Write write) {
            return OptionalInt.of(write.length());
        } else if (op instanceof Op.WriteNext write) {
            return OptionalInt.of(write.length());
        }
        return op instanceof Op.Put put ? OptionalInt.of(put.length()) : OptionalInt.empty();
    }

    private static boolean appends(int slot, Oracle oracle) {
        return OpenSlot.in(oracle).stream()
                .anyMatch(open -> open.slot() == slot && open.mode().has(OpenMode.APPEND));
    }

    private static long sizeOf(FileRef file, Oracle oracle) {
        return file instanceof FileRef.Handle handle
                ? oracle.handles().getOrDefault(handle.slot(), 0L)
                : find(((FileRef.Path) file).path(), oracle).map(Known::size).orElse(0L);
    }

    private static Optional<Known> find(String path, Oracle oracle) {
        return oracle.objects().stream()
                .filter(object -> object.path().equals(path))
                .findFirst();
    }
}
