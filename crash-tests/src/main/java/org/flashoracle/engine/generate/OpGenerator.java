package org.flashoracle.engine.generate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.flashoracle.model.CrashContract;
import org.flashoracle.model.OpenSlot;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Op;
import org.jspecify.annotations.Nullable;

/**
 * Draws operations that mostly make sense in the trace's state. Each generator has its own mix: leaving some kinds out
 * and stressing others reaches states that an even mix does not.
 */
final class OpGenerator {
    private static final int MAX_TRIES = 50;
    static final int SLOTS = 3;
    private static final int MOST_TOP_UP_BYTES = 128 << 10;

    private static final List<FileType> SPECIAL =
            List.of(FileType.FIFO, FileType.SOCKET, FileType.CHAR_DEVICE, FileType.BLOCK_DEVICE);

    private final TraceBuilder builder;
    private final SplittableRandom random;
    private final ArgumentGenerator pick;
    /** Each kind stands in it as often as it weighs. */
    private final List<Supplier<Op>> urn = new ArrayList<>();

    /** The rest of a phrase: operations that belong together, and come before any that is drawn. */
    private final Deque<Op> phrase = new ArrayDeque<>();

    private final TreeGrowth growth;
    private final Geometry geometry;

    OpGenerator(TraceBuilder builder, Geometry geometry, SplittableRandom random) {
        this(builder, geometry, Naming.anyTree(random), random);
    }

    OpGenerator(TraceBuilder builder, Geometry geometry, Naming.Tree tree, SplittableRandom random) {
        this.builder = builder;
        this.random = random;
        this.pick = new ArgumentGenerator(builder, geometry, tree, random);
        this.geometry = geometry;
        this.growth = new TreeGrowth(builder, pick, random, phrase);
        always(8, () -> making(builder.room.create(pick.newPath())));
        always(12, this::write);
        maybe(12, null, this::write);
        maybe(8, Feature.TRUNCATE, this::truncate);
        maybe(4, null, () -> making(new Op.Mkdir(pick.newPath())));
        maybe(2, null, () -> new Op.Rmdir(pick.path(FileType.DIRECTORY)));
        maybe(6, null, () -> new Op.Unlink(pick.nonDirectory()));
        maybe(5, null, () -> new Op.Rename(pick.anyPath(), pick.newPath()));
        maybe(4, Feature.RENAME_OVER, () -> new Op.Rename(pick.anyPath(), pick.anyPath()));
        maybe(3, Feature.HARD_LINKS, () -> making(new Op.Link(pick.nonDirectory(), pick.newPath())));
        maybe(3, Feature.SYMLINKS, () -> making(new Op.Symlink(pick.linkTarget(), pick.newPath())));
        maybe(1, Feature.SYMLINKS, () -> new Op.Readlink(pick.path(FileType.SYMLINK)));
        maybe(1, Feature.SPECIAL_FILES, () -> making(mknod()));
        maybe(2, null, () -> new Op.SetAttributes(pick.anyPath(), attributes()));
        maybe(6, null, this::openOrClose);
        maybe(2, null, () -> new Op.Fsync(pick.file().ref()));
        maybe(3, null, this::read);
        maybe(1, null, () -> new Op.GetStat(pick.anyPath()));
        maybe(1, null, () -> new Op.ListDirectory(random.nextBoolean() ? "/" : pick.path(FileType.DIRECTORY)));
        maybe(1, Feature.SPACE, Op.Space::new);
        maybe(2, null, Op.Sync::new);
        maybe(2, null, Op.Idle::new);
        maybe(2, null, Op.Remount::new);
        maybe(2, Feature.RENAME_OVER, this::replace);
        maybe(1, Feature.UNLINK_OPEN, this::useAfterRemoval);
        new FirmwareCalls(builder, pick, random, phrase).forEach((weight, kind) -> maybe(weight, null, kind));
        if (random.nextInt(4) == 0) {
            new Applications(builder, pick, random, phrase).kinds().forEach(kind -> maybe(2, null, kind));
            maybe(builder.room.writesInPlace() ? 2 : 0, null, this::useRecordFile);
        }
        // Where close is no flush, these are all that a cut must respect.
        if (CrashContract.of(builder.capabilities).rollsBack()) {
            always(3, () -> new Op.Fsync(pick.file().ref()));
            always(1, Op.Sync::new);
        }
        if (builder.capabilities.offers(Call.PUT)) {
            always(8, this::put);
        }
        if (builder.capabilities.offers(Call.GET)) {
            maybe(3, null, () -> new Op.Get(pick.path(FileType.FILE)));
        }
        dwell();
    }

    /** A generator that keeps to a theme, if the target has the calls for it. */
    static OpGenerator of(Theme theme, TraceBuilder builder, Geometry geometry, SplittableRandom random) {
        if (theme == Theme.EVERYTHING || !theme.suits(builder.room)) {
            return new OpGenerator(builder, geometry, random);
        }
        Naming.Tree tree =
                theme == Theme.NAMES ? Naming.Tree.WIDE : random.nextBoolean() ? Naming.Tree.DEEP : Naming.Tree.SMALL;
        OpGenerator generator = new OpGenerator(builder, geometry, tree, random);
        generator.keepTo(theme);
        return generator;
    }

    private void keepTo(Theme theme) {
        urn.clear();
        if (theme == Theme.OPEN_FILES) {
            always(1, this::useRecordFile);
        } else if (theme == Theme.DIRECTORIES) {
            always(2 + random.nextInt(3), () -> making(new Op.Mkdir(pick.newPath())));
            always(1 + random.nextInt(3), () -> new Op.Rmdir(pick.path(FileType.DIRECTORY)));
            always(1 + random.nextInt(5), growth::moveDirectory);
        } else {
            always(1, growth::grow);
            always(8, () -> making(builder.room.create(pick.newPath())));
            maybe(2, null, growth::prune);
            maybe(6, null, () -> new Op.Unlink(pick.nonDirectory()));
            maybe(6, null, () -> new Op.Rename(pick.anyPath(), pick.newPath()));
            maybe(2, null, () -> making(new Op.Mkdir(pick.newPath())));
            maybe(1, null, () -> new Op.Rmdir(pick.path(FileType.DIRECTORY)));
            maybe(1, null, Op.Remount::new);
        }
    }

    private Op useRecordFile() {
        phrase.addAll(RecordFile.session(builder, geometry, pick, random));
        return phrase.remove();
    }

    /** Half of the generators dwell on contents or on names, since an even mix seldom takes either far. */
    private void dwell() {
        if (pick.naming.tree == Naming.Tree.WIDE) {
            always(3, growth::grow);
            always(2, growth::prune);
        } else if (pick.naming.tree == Naming.Tree.DEEP) {
            int weight = 1 << random.nextInt(4);
            always(2 * weight, growth::grow);
            always(12 * weight, growth::moveDirectory);
            always(8 * weight, () -> new Op.Rmdir(pick.path(FileType.DIRECTORY)));
            always(8 * weight, () -> making(new Op.Mkdir(pick.newPath())));
        }
        switch (random.nextInt(pick.naming.tree == Naming.Tree.SMALL ? 4 : 8)) {
            case 0 -> {
                always(30, this::write);
                given(40, Feature.TRUNCATE, this::truncate);
            }
            case 1 -> {
                always(12, () -> making(builder.room.create(pick.newPath())));
                always(12, () -> new Op.Unlink(pick.nonDirectory()));
                always(12, () -> new Op.Rename(pick.anyPath(), pick.newPath()));
                given(12, Feature.RENAME_OVER, () -> new Op.Rename(pick.nonDirectory(), pick.nonDirectory()));
                given(8, Feature.RENAME_OVER, this::replace);
                given(4, Feature.UNLINK_OPEN, this::useAfterRemoval);
            }
            default -> {}
        }
    }

    /** Adds the kinds that keep the collector busy and the volume full. They write too much to cut every write. */
    OpGenerator strenuous() {
        always(1 << random.nextInt(5), this::churn);
        maybe(3, null, this::turnOver);
        maybe(4, null, Op.Remount::new);
        if (builder.mayOverflow() && random.nextBoolean()) {
            always(12, this::topUp);
        }
        return this;
    }

    /** Dwells on files that are made and removed in batches, so that whole blocks hold little but their records. */
    OpGenerator tidying() {
        always(urn.size() / 2, this::batch);
        return this;
    }

    /** Adds a wide directory or a deep chain of them, if this generator is for such trees. */
    void plant() {
        if (pick.naming.tree != Naming.Tree.SMALL) {
            pick.refresh();
            builder.offer(growth.grow());
            while (!phrase.isEmpty()) {
                builder.offer(phrase.remove());
            }
        }
    }

    /** Adds operations to the trace. */
    void add(int count) {
        for (int i = 0; i < count; i++) {
            int tries = 0;
            while (!builder.offer(next())) {
                if (++tries == MAX_TRIES) {
                    builder.settle();
                    break;
                }
            }
        }
    }

    /** An operation for the trace's present state, which the target may not be able to take. */
    Op next() {
        if (!phrase.isEmpty()) {
            return phrase.remove();
        }
        pick.refresh();
        return urn.get(random.nextInt(urn.size())).get();
    }

    private void always(int weight, Supplier<Op> kind) {
        for (int i = 0; i < weight; i++) {
            urn.add(kind);
        }
    }

    private void maybe(int weight, @Nullable Feature needs, Supplier<Op> kind) {
        int luck = random.nextInt(8);
        if (needs == null || builder.capabilities.has(needs)) {
            always(luck < 2 ? 0 : luck == 7 ? 4 * weight : weight, kind);
        } else if (builder.capabilities.has(Feature.REFUSES_UNSUPPORTED) && luck == 0) {
            always(1, kind);
        }
    }

    private void given(int weight, Feature needs, Supplier<Op> kind) {
        always(builder.capabilities.has(needs) ? weight : 0, kind);
    }

    /** How a careful program saves a file: under another name, and then a rename. */
    private Op replace() {
        String old = pick.path(FileType.FILE);
        String fresh = pick.newPath();
        if (random.nextBoolean()) {
            phrase.add(new Op.Write(new FileRef.Path(fresh), 0, pick.length(0), pick.fill()));
        }
        phrase.add(new Op.Rename(fresh, old));
        return making(builder.room.create(fresh));
    }

    /** A file loses its name while it is open, another is made, and the handle is used. */
    private Op useAfterRemoval() {
        int slot = 1 + random.nextInt(SLOTS);
        String path = pick.path(FileType.FILE);
        phrase.add(random.nextBoolean() ? new Op.Unlink(path) : new Op.Rename(pick.nonDirectory(), path));
        phrase.add(making(builder.room.create(pick.newPath())));
        phrase.add(new Op.Write(new FileRef.Handle(slot), 0, pick.length(0), pick.fill()));
        return new Op.Open(slot, path);
    }

    /** Overwrites one file again and again, so that the collector comes round to whatever was done before. */
    private Op churn() {
        long units = Math.max(1, Math.min(1 + random.nextInt(8), builder.oracle.freeUnits() / 2));
        Op write = builder.unitsOf(SetUp.hotFile(builder.room), 0, units, 100 + random.nextInt(100_000));
        for (int i = 2 + random.nextInt(12); i > 0; i--) {
            phrase.add(
                    builder.room.writesInPlace() ? write : builder.unitsOf(SetUp.hotFile(builder.room), 0, units, i));
        }
        return builder.room.create(SetUp.hotFile(builder.room));
    }

    /** Makes and removes a file again and again, which leaves a record of each deletion. */
    private Op turnOver() {
        String path = pick.newPath();
        for (int i = 1 + random.nextInt(6); i > 0; i--) {
            phrase.add(new Op.Unlink(path));
            phrase.add(builder.room.create(path));
        }
        return making(builder.room.create(path));
    }

    /** Makes several files and then removes them all, as a program does with its scratch files. */
    private Op batch() {
        int files = 2 + random.nextInt(10);
        for (int i = 0; i < files; i++) {
            phrase.add(builder.room.create(builder.room.path("tmp", i)));
        }
        for (int i = 0; i < files; i++) {
            phrase.add(new Op.Unlink(builder.room.path("tmp", i)));
        }
        return phrase.remove();
    }

    /** Appends all but a few of the free units to a file. */
    private Op topUp() {
        long units = builder.oracle.freeUnits() - random.nextInt(3);
        if (units < 1 || units * builder.unit() > MOST_TOP_UP_BYTES) {
            return write();
        }
        ArgumentGenerator.File file = pick.file();
        return new Op.Write(file.ref(), file.size(), (int) (units * builder.unit()), pick.fill());
    }

    private Op making(Op op) {
        if (!pick.isCrowded()) {
            return op;
        }
        return random.nextInt(4) == 0
                ? new Op.Rmdir(pick.path(FileType.DIRECTORY))
                : new Op.Unlink(pick.nonDirectory());
    }

    private Op put() {
        boolean replaces = pick.hasFile() && (pick.isCrowded() || random.nextInt(3) != 0);
        return new Op.Put(replaces ? pick.path(FileType.FILE) : pick.newPath(), pick.valueSize(), pick.fill());
    }

    private Op write() {
        if (!builder.capabilities.offers(Call.OPEN)) {
            return put();
        } else if (!pick.hasFile()) {
            return making(builder.room.create(pick.newPath()));
        }
        ArgumentGenerator.File file = pick.file();
        long offset = pick.position(file.size());
        return new Op.Write(file.ref(), offset, pick.length(offset), pick.fill());
    }

    private Op truncate() {
        ArgumentGenerator.File file = pick.file();
        return new Op.Truncate(file.ref(), pick.position(file.size()));
    }

    private Op read() {
        ArgumentGenerator.File file = pick.file();
        long offset = pick.position(file.size());
        return new Op.Read(file.ref(), offset, pick.length(offset));
    }

    private Op openOrClose() {
        int slot = 1 + random.nextInt(SLOTS);
        if (!pick.slots(open -> open.slot() == slot && open.kind() == OpenSlot.Kind.NAMES)
                .isEmpty()) {
            return new Op.Closedir(slot);
        }
        boolean taken = builder.oracle.handles().containsKey(slot);
        boolean sensibly = random.nextInt(30) != 0;
        return taken == sensibly ? new Op.Close(slot) : new Op.Open(slot, pick.path(FileType.FILE));
    }

    private Op mknod() {
        FileType type = SPECIAL.get(random.nextInt(SPECIAL.size()));
        boolean device = type == FileType.CHAR_DEVICE || type == FileType.BLOCK_DEVICE;
        return new Op.Mknod(pick.newPath(), type, device ? 1 + random.nextInt(0xFFFF) : 0);
    }

    private Attributes attributes() {
        int which = 1 + random.nextInt(15);
        return new Attributes(
                (which & 1) == 0 ? null : random.nextInt(010000),
                (which & 2) == 0 ? null : random.nextInt(60_000),
                (which & 4) == 0 ? null : random.nextInt(60_000),
                (which & 8) == 0 ? null : random.nextLong(Integer.MAX_VALUE));
    }
}
