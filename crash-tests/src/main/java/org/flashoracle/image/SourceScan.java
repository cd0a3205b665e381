package org.flashoracle.image;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;

/** Lists a tree of the host, and refuses what the target could not hold before anything is written. */
final class SourceScan {
    private record Waiting(Path file, String path) {}

    private final Path image;
    private final Capabilities capabilities;
    private final List<Source> sources = new ArrayList<>();
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private final Map<Object, String> firstNames = new HashMap<>();
    private long bytes;

    private SourceScan(Path image, Capabilities capabilities) {
        this.image = image;
        this.capabilities = capabilities;
    }

    /**
     * The root, then every name, depth first and sorted. No link is followed, unless the root itself is one.
     *
     * @param image the real path of the output, which is left out
     */
    static List<Source> of(Path root, Path image, Capabilities capabilities) throws IOException {
        HostFiles.requireUnix();
        if (!Files.isDirectory(root)) {
            throw refusal(root, Files.exists(root) ? "not a directory" : "no such directory");
        }
        SourceScan scan = new SourceScan(image, capabilities);
        scan.waiting.push(new Waiting(root.toRealPath(), "/"));
        while (!scan.waiting.isEmpty()) {
            Waiting next = scan.waiting.pop();
            scan.visit(next.file(), next.path());
        }
        return scan.sources;
    }

    private void visit(Path file, String path) throws IOException {
        Stat stat = HostFiles.stat(file);
        String sameAs = null;
        if (stat.type() != FileType.DIRECTORY && stat.links() > 1 && capabilities.has(Feature.HARD_LINKS)) {
            sameAs = firstNames.putIfAbsent(HostFiles.identity(file), path);
        }
        String linkTarget = "";
        switch (stat.type()) {
            case DIRECTORY -> queueChildren(file, path);
            case FILE -> countBytes(file, sameAs == null ? stat.size() : 0);
            case SYMLINK -> {
                require(Feature.SYMLINKS, file);
                linkTarget = text(file, "its target", Files.readSymbolicLink(file), capabilities.maxSymlinkBytes());
            }
            default -> require(Feature.SPECIAL_FILES, file);
        }
        sources.add(new Source(file, path, stat, linkTarget, sameAs));
    }

    private void queueChildren(Path directory, String path) throws IOException {
        List<Path> children;
        try (Stream<Path> listing = Files.list(directory)) {
            children = listing.filter(child -> !child.equals(image))
                    .limit(Limits.NAMES + 1)
                    .sorted(Comparator.comparing(Path::toString).reversed())
                    .toList();
        }
        if (sources.size() + waiting.size() + children.size() > Limits.NAMES) {
            throw refusal(directory, "the tree has more names than the limit of " + Limits.NAMES);
        }
        for (Path child : children) {
            String name = text(child, "its name", child.getFileName(), capabilities.maxNameBytes());
            String childPath = (path.equals("/") ? "/" : path + "/") + name;
            if (Limits.bytes(childPath) > Limits.PATH_BYTES) {
                throw refusal(child, "its path is longer than the limit of " + Limits.PATH_BYTES + " bytes");
            }
            waiting.push(new Waiting(child, childPath));
        }
    }

    private void countBytes(Path file, long size) {
        if (size > capabilities.maxFileSize()) {
            throw refusal(file, "it has " + size + " bytes, and a file can have " + capabilities.maxFileSize());
        }
        bytes += size;
        if (bytes > Limits.TREE_BYTES) {
            throw refusal(file, Limits.TREE_TOO_LARGE);
        }
    }

    private static String text(Path file, String what, Path raw, int maxBytes) {
        if (!decodes(raw)) {
            throw refusal(file, what + " is not valid " + HostFiles.nameEncoding());
        }
        String text = raw.toString();
        if (Limits.bytes(text) > maxBytes) {
            throw refusal(file, what + " has " + Limits.bytes(text) + " bytes, and the limit is " + maxBytes);
        }
        return text;
    }

    /** A path keeps its bytes, while its string has U+FFFD for those that did not decode. */
    private static boolean decodes(Path raw) {
        try {
            return raw.toString().indexOf(0xFFFD) < 0 || raw.equals(Path.of(raw.toString()));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private void require(Feature feature, Path file) {
        if (!capabilities.has(feature)) {
            throw refusal(file, "this file system has no " + feature);
        }
    }

    private static BadInputException refusal(Path file, String cause) {
        return new BadInputException(file + ": " + cause);
    }
}
