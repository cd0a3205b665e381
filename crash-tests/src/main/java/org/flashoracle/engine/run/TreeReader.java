package org.flashoracle.engine.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.IntSupplier;
import org.flashoracle.adapter.Batching;
import org.flashoracle.engine.BrokenRule;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.OpenMode;
import org.flashoracle.spec.Stat;
import org.flashoracle.spec.Tree;
import org.jspecify.annotations.Nullable;

/**
 * Reads every name, attribute and byte of a volume. It ends whatever the volume answers. All names come before any file
 * is opened, since that makes some file systems finish their recovery.
 */
public final class TreeReader {
    /** No trace makes a larger file. */
    private static final int MAX_FILE_BYTES = 64 << 20;

    private static final long MAX_TOTAL_BYTES = 1L << 30;
    private static final int MAX_ENTRIES = 1_100_000;
    private static final int MAX_PATH_CHARS = 16384;
    private static final int FEW_KEYS = 64;
    private static final int SPARE_DEPTH = 32;
    private static final int SPARE_NAMES = 256;
    private static final int MOST_TOO_DEEP = 1000;
    private static final byte[] NOTHING = {};

    private final FileSystem fs;
    private final Capabilities declared;
    private final Set<String> namesUsed;
    private final Deque<String> pending = new ArrayDeque<>();
    private final byte[] beyond = new byte[1];
    private final ReadBuffers buffers = ReadBuffers.ofThisThread();
    private final IntSupplier mostMade;
    private final boolean mayHoldGarbage;
    private int tooDeep;

    /** Few trees are large enough to need asking how many names were made. */
    private int mostNames = SPARE_NAMES;

    private long bytes;
    private long pathChars;

    private TreeReader(
            FileSystem fs, Capabilities declared, Set<String> namesUsed, IntSupplier mostMade, boolean mayHoldGarbage) {
        this.mostMade = mostMade;
        this.mayHoldGarbage = mayHoldGarbage;
        this.declared = declared;
        this.namesUsed = namesUsed;
        this.fs = fs;
    }

    /** Reads a tree. Of a target that cannot list names, it asks in each directory for those that have been used. */
    public static Tree walk(FileSystem fs, Capabilities declared, Set<String> namesUsed) {
        return walk(fs, declared, namesUsed, () -> MAX_ENTRIES, true);
    }

    /** The same for a volume in which at most so many names were made, so that a directory that loops is soon left. */
    static Tree walk(
            FileSystem fs, Capabilities declared, Set<String> namesUsed, IntSupplier mostMade, boolean mayHoldGarbage) {
        TreeReader reader = new TreeReader(fs, declared, namesUsed, mostMade, mayHoldGarbage);
        return fs instanceof Batching remote ? remote.duringWalk(reader::read) : reader.read();
    }

    private Tree read() {
        List<Tree.Entry> entries = new ArrayList<>();
        for (String path = "/"; path != null; path = pending.poll()) {
            Tree.Entry entry = examine(path);
            if (entry != null) {
                entries.add(entry);
            }
            if (areTooMany(entries.size() + pending.size())
                    || tooDeep > MOST_TOO_DEEP
                    || pathChars > MAX_TOTAL_BYTES / 4) {
                throw new BrokenRule(
                        "TREE-9", "the tree has no end", "a finite tree", "over " + entries.size() + " names");
            }
        }
        OptionalLong free = declared.has(Feature.SPACE) ? space() : OptionalLong.empty();
        if (declared.offers(Call.STAT)) {
            entries.replaceAll(this::withContents);
        }
        return new Tree(entries, free);
    }

    private boolean areTooMany(int names) {
        if (names > mostNames && !mayHoldGarbage && mostNames == SPARE_NAMES) {
            mostNames += 1 + mostMade.getAsInt();
        }
        return names > MAX_ENTRIES || (!mayHoldGarbage && names > mostNames);
    }

    /** Opens a file in the way that disturbs a volume least. */
    static int openToRead(FileSystem fs, Capabilities declared, String path) throws FsException {
        return opensToRead(fs, declared) ? fs.openWith(path, OpenMode.READ_ONLY) : fs.open(path);
    }

    static boolean opensToRead(FileSystem fs, Capabilities declared) {
        return declared.openModes().contains(OpenMode.READ_ONLY)
                && !MissingMethods.of(fs).includeOpenWith();
    }

    public static long fileBytes(Tree tree) {
        long total = 0;
        for (Tree.Entry entry : tree.entries()) {
            total += entry instanceof Tree.Node node ? node.content().length : 0;
        }
        return total;
    }

    /** A refusal counts as no space at all, which the oracle then judges. */
    private OptionalLong space() {
        try {
            return OptionalLong.of(fs.space());
        } catch (FsException e) {
            return OptionalLong.of(-1);
        }
    }

    /** All but a file's bytes, unless only they show that it exists. Null if the name was a guess, and is not there. */
    private Tree.@Nullable Entry examine(String path) {
        boolean root = path.length() == 1;
        Stat stat;
        try {
            if (!root && !declared.offers(Call.STAT)) {
                return value(path);
            }
            stat = root && !declared.offers(Call.MKDIR) ? bare(FileType.DIRECTORY, 0) : fs.stat(path);
        } catch (FsException e) {
            return !root && !declared.offers(Call.LIST) && meansMissing(e.errno())
                    ? null
                    : new Tree.Unreadable(path, e.errno());
        }
        try {
            byte[] content = switch (stat.type()) {
                case SYMLINK -> fs.readlink(path).getBytes(UTF_8);
                case DIRECTORY -> descend(path);
                default -> NOTHING;
            };
            return new Tree.Node(path, stat, content);
        } catch (FsException e) {
            return new Tree.Unreadable(path, e.errno());
        }
    }

    private Tree.Entry withContents(Tree.Entry entry) {
        if (!(entry instanceof Tree.Node node) || node.stat().type() != FileType.FILE) {
            return entry;
        }
        try {
            byte[] content = declared.offers(Call.OPEN)
                    ? contents(node.path(), node.stat().size())
                    : fs.getValue(node.path());
            return new Tree.Node(node.path(), node.stat(), content);
        } catch (FsException e) {
            return new Tree.Unreadable(node.path(), e.errno());
        }
    }

    private Tree.@Nullable Entry value(String path) throws FsException {
        byte[] value = fs.getValue(path);
        OptionalInt blank = declared.blankByte();
        boolean missing = blank.isPresent()
                && Arrays.equals(value, new Fill.Constant(blank.getAsInt()).bytes(declared.minValueBytes()));
        return missing ? null : new Tree.Node(path, bare(FileType.FILE, value.length), value);
    }

    private boolean meansMissing(Errno errno) {
        return declared.has(Feature.POSIX_ERRORS) ? errno == Errno.ENOENT : errno != Errno.EIO && errno != Errno.ENOSPC;
    }

    /** What stands for the stat that a target does not have. None of its other fields is judged. */
    private static Stat bare(FileType type, long size) {
        return new Stat(type, Long.MIN_VALUE, size, 1, 0, 0, 0, 0, 0);
    }

    /** A few numbered keys are all asked for, since a torn record may come back under any of them. */
    private Collection<String> guesses() {
        Set<String> names = new HashSet<>(namesUsed);
        for (int i = 0; declared.numberedKeys() <= FEW_KEYS && i < declared.numberedKeys(); i++) {
            names.add(String.valueOf(declared.firstKey() + i));
        }
        return names;
    }

    private byte[] descend(String path) throws FsException {
        if (path.length() > MAX_PATH_CHARS
                || (path.length() > 2 * SPARE_DEPTH
                        && path.chars().filter(c -> c == '/').count() > SPARE_DEPTH + mostMade.getAsInt())) {
            tooDeep++;
            throw new FsException(Errno.ELOOP);
        }
        String[] names = (declared.offers(Call.LIST) ? fs.list(path) : guesses()).toArray(new String[0]);
        Arrays.sort(names);
        for (String name : names) {
            if (name.isEmpty() || name.equals(".") || name.equals("..") || name.contains("/")) {
                throw new FsException(Errno.EINVAL);
            }
        }
        String prefix = path.length() == 1 ? path : path + "/";
        for (int i = names.length - 1; i >= 0; i--) {
            pending.push(prefix + names[i]);
            pathChars += prefix.length() + names[i].length();
        }
        return NOTHING;
    }

    /** What reading gives, which need not be as long as the size says: the oracle sees both. */
    private byte[] contents(String path, long size) throws FsException {
        if (size < 0 || size > MAX_FILE_BYTES) {
            throw new FsException(Errno.EFBIG);
        }
        bytes += size;
        if (bytes > MAX_TOTAL_BYTES) {
            throw new BadInputException(
                    "the files add up to more than 1 GiB, holes included, which is the checker's limit");
        }
        byte[] content = buffers.take((int) size);
        int handle = openToRead(fs, declared, path);
        try {
            int count = fs.read(handle, 0, content, 0, (int) size);
            if (count == size) {
                count += fs.read(handle, size, beyond, 0, 1) == 0 ? 0 : 1;
            }
            return buffers.keep(path, content, (int) Math.max(0, Math.min(count, size + 1)));
        } finally {
            fs.close(handle);
        }
    }
}
