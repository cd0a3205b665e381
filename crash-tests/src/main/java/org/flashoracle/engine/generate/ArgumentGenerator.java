package org.flashoracle.engine.generate;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import org.flashoracle.model.Known;
import org.flashoracle.model.OpenSlot;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.OpenMode;

/** Draws the arguments of operations: paths that collide, and sizes at the boundaries that matter. */
final class ArgumentGenerator {
    /** One path in this many is drawn without regard to sense, to meet the refusals. */
    private static final int WILD = 14;

    private static final int RECENT = 3;

    private static final int MAX_BYTES = 1 << 20;

    /** A file to operate on, and the size that it is expected to have. */
    record File(FileRef ref, long size) {}

    final Naming naming;

    private final TraceBuilder builder;
    private final SplittableRandom random;
    private final int pageSize;
    private final int unit;

    /** Stands in where there is no object of the kind that is wanted. */
    private final String firstName;

    private final int blockBytes;
    /** Whether files reach the sizes at which a Tnode tree grows a level. Those are slow to compare, so few do. */
    private final boolean far;
    /** Whether most operations go to one file, so that its writes and truncations pile up. */
    private final boolean focused;

    /** Whether operations tend to return to the paths of the last few: most bugs take several steps on one object. */
    private final boolean sticky;

    private final Deque<String> recent = new ArrayDeque<>();
    private List<Known> objects = List.of();

    ArgumentGenerator(TraceBuilder builder, Geometry geometry, Naming.Tree tree, SplittableRandom random) {
        this.naming = new Naming(builder, tree, random);
        this.builder = builder;
        this.random = random;
        this.pageSize = Math.max(16, geometry.pageSize());
        this.unit = builder.unit();
        this.firstName = "/" + builder.room.name("a", 0);
        this.blockBytes = geometry.pageSize() * geometry.pagesPerBlock();
        this.far = random.nextInt(6) == 0;
        this.focused = random.nextInt(3) == 0;
        this.sticky = random.nextInt(3) != 0;
    }

    /** Takes note of the trace's present state. */
    void refresh() {
        objects = builder.oracle.objects();
    }

    boolean isCrowded() {
        return objects.size() >= naming.mostObjects();
    }

    boolean hasFile() {
        return objects.stream().anyMatch(object -> object.type() == FileType.FILE);
    }

    /** A name in a directory that exists. It is often free. */
    String newPath() {
        if (isWild()) {
            return wildPath();
        }
        String directory = directory();
        String path = directory + "/" + name();
        boolean taken = objects.stream().anyMatch(object -> object.path().equals(path));
        return remember(taken ? directory + "/" + name() : path);
    }

    /** A directory that can take further names, as the start of their paths: the root is empty. */
    String directory() {
        boolean root = random.nextInt(naming.tree == Naming.Tree.DEEP ? 6 : 2) == 0;
        return root ? "" : among(o -> o.type() == FileType.DIRECTORY && naming.hasRoomIn(o.path()), "");
    }

    /** What a directory holds, by the start of its paths. */
    List<Known> children(String directory) {
        return objects.stream()
                .filter(o -> o.path().lastIndexOf('/') == directory.length()
                        && o.path().startsWith(directory))
                .toList();
    }

    String path(FileType type) {
        return isWild() ? wildPath() : among(object -> object.type() == type, firstName);
    }

    String nonDirectory() {
        return isWild() ? wildPath() : among(object -> object.type() != FileType.DIRECTORY, firstName);
    }

    String anyPath() {
        return isWild() ? wildPath() : among(object -> true, firstName);
    }

    File file() {
        List<OpenSlot> open = slots(slot -> slot.kind() == OpenSlot.Kind.FILE);
        if (!open.isEmpty() && random.nextBoolean()) {
            OpenSlot handle = open.get(random.nextInt(open.size()));
            return new File(new FileRef.Handle(handle.slot()), handle.mode().has(OpenMode.APPEND) ? 0 : handle.size());
        }
        String path = focused && random.nextInt(4) != 0 ? firstFile() : path(FileType.FILE);
        long size = objects.stream()
                .filter(object -> object.path().equals(path))
                .mapToLong(Known::size)
                .sum();
        return new File(new FileRef.Path(path), size);
    }

    List<OpenSlot> slots(Predicate<OpenSlot> wanted) {
        return OpenSlot.in(builder.oracle).stream().filter(wanted).toList();
    }

    String linkTarget() {
        String path = anyPath();
        return switch (random.nextInt(10)) {
            case 0, 1, 2 -> path;
            case 3, 4, 5 -> name();
            case 6 -> ".." + path;
            case 7 -> "." + path + "/";
            case 8 -> path + "/../" + name();
            default ->
                random.nextBoolean()
                        ? "."
                        : "x/".repeat(2048).substring(0, naming.nearLimit(builder.capabilities.maxSymlinkBytes()));
        };
    }

    /** An offset, or a size to truncate to. */
    long position(long size) {
        long position = switch (random.nextInt(far ? 10 : 9)) {
            case 0 -> 0;
            case 1 -> size;
            case 2, 3 -> random.nextLong(size + 1);
            case 4 -> nearby(random.nextLong(size / unit + 1) * unit);
            case 5 -> nearby((size / unit + 1 + random.nextInt(2)) * unit);
            case 6 -> size + random.nextInt(2 * unit);
            case 7 -> nearby(random.nextInt(4) == 0 ? blockBytes : (long) random.nextInt(4) * pageSize);
            case 8 -> size > blockBytes ? nearby(random.nextLong(1, size / blockBytes + 1) * blockBytes) : size / 2;
            default -> nearby((random.nextInt(3) == 0 ? 128L : 16L) * unit);
        };
        return within(position);
    }

    int length(long offset) {
        int toBoundary = unit - (int) (offset % unit);
        long length = switch (random.nextInt(12)) {
            case 0, 1, 2 -> 1 + random.nextInt(40);
            case 3, 4 -> nearby(toBoundary);
            case 5, 6 -> nearby((long) (1 + random.nextInt(3)) * pageSize);
            case 7 -> toBoundary + unit;
            case 8 -> random.nextInt(4) == 0 ? 0 : nearby(Math.min(blockBytes, 16 * pageSize));
            default -> 1 + random.nextInt(3 * Math.max(pageSize, 512));
        };
        return (int) within(length);
    }

    /** The size of a whole value. */
    int valueSize() {
        return builder.room.size(random.nextInt(8) == 0 ? Math.min(builder.room.largestFile(), 16L * unit) : length(0));
    }

    /** A store that holds less than a few pages would be offered little that fits, so there amounts wrap round. */
    private long within(long amount) {
        long largest = builder.room.largestFile();
        return largest < 4L * Math.max(pageSize, 512) && !builder.mayOverflow()
                ? amount % (largest + 1)
                : Math.min(amount, MAX_BYTES);
    }

    /** Bytes that differ by write and by offset, or now and then those of a hole or of an erased page. */
    Fill fill() {
        return switch (random.nextInt(12)) {
            case 0 -> new Fill.Constant(0);
            case 1 -> new Fill.Constant(0xFF);
            default -> new Fill.Random(100 + random.nextInt(100_000));
        };
    }

    private String firstFile() {
        return objects.stream()
                .filter(object -> object.type() == FileType.FILE)
                .map(Known::path)
                .findFirst()
                .orElse(firstName);
    }

    private boolean isWild() {
        return random.nextInt(WILD) == 0;
    }

    private String wildPath() {
        String path = among(object -> Naming.depth(object.path()) <= naming.mostDepth(), firstName);
        return switch (random.nextInt(12)) {
            case 0 -> "/";
            case 1, 2, 3, 4 -> path;
            case 5, 6 -> "/" + name() + "/" + name();
            case 7 -> "/" + name();
            default -> among(object -> object.type() == FileType.SYMLINK, path) + "/" + name();
        };
    }

    String name() {
        return naming.any();
    }

    private long nearby(long boundary) {
        return random.nextBoolean() ? boundary : Math.max(0, boundary + (random.nextBoolean() ? 1 : -1));
    }

    private String among(Predicate<Known> wanted, String ifNone) {
        List<Known> found = objects.stream().filter(wanted).toList();
        if (sticky && random.nextInt(3) != 0 && found.stream().anyMatch(this::isRecent)) {
            found = found.stream().filter(this::isRecent).toList();
        }
        return found.isEmpty()
                ? ifNone
                : remember(found.get(random.nextInt(found.size())).path());
    }

    private boolean isRecent(Known object) {
        return recent.contains(object.path());
    }

    private String remember(String path) {
        recent.remove(path);
        recent.push(path);
        if (recent.size() > RECENT) {
            recent.removeLast();
        }
        return path;
    }

    /** What frees a slot, if it is taken. */
    Optional<Op> closing(int slot) {
        return slots(open -> open.slot() == slot).stream()
                .findFirst()
                .map(open -> open.kind() == OpenSlot.Kind.NAMES ? new Op.Closedir(slot) : new Op.Close(slot));
    }
}
