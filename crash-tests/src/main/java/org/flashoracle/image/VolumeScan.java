package org.flashoracle.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.flashoracle.image.Image.Entry;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Stat;

/** Lists a volume without trusting it. Every path that it returns is unique, and made of plain names. */
final class VolumeScan {
    private final Path image;
    private final FileSystem volume;
    private final Capabilities capabilities;
    private final List<Entry> entries = new ArrayList<>();
    private final Deque<String> waiting = new ArrayDeque<>(List.of("/"));
    private final Set<Long> directories = new HashSet<>();

    private VolumeScan(Path image, FileSystem volume, Capabilities capabilities) {
        this.image = image;
        this.volume = volume;
        this.capabilities = capabilities;
    }

    static List<Entry> of(Path image, FileSystem volume, Capabilities capabilities) throws DamagedImageException {
        VolumeScan scan = new VolumeScan(image, volume, capabilities);
        while (!scan.waiting.isEmpty()) {
            String path = scan.waiting.pop();
            try {
                scan.visit(path);
            } catch (FsException e) {
                throw scan.damage(path, "cannot be read: " + e.getMessage());
            }
        }
        return List.copyOf(scan.entries);
    }

    private void visit(String path) throws FsException, DamagedImageException {
        Stat stat = withDefaults(volume.stat(path));
        if (stat.size() < 0 || (stat.type() == FileType.FILE && stat.size() > capabilities.maxFileSize())) {
            throw damage(path, "has the impossible size " + stat.size());
        }
        String linkTarget = stat.type() == FileType.SYMLINK ? volume.readlink(path) : null;
        if (linkTarget != null && !isText(linkTarget)) {
            throw damage(path, "links to the impossible target '" + linkTarget + "'");
        }
        entries.add(new Entry(path, stat, linkTarget));
        if (stat.type() == FileType.DIRECTORY) {
            // Without ids, a loop runs into the limit on paths instead.
            if (capabilities.has(Feature.HARD_LINKS) && !directories.add(stat.id())) {
                throw damage(path, "is a directory that already has another name, as in a loop");
            }
            queueChildren(path);
        } else if (path.equals("/")) {
            throw damage(path, "is not a directory");
        }
    }

    private void queueChildren(String directory) throws FsException, DamagedImageException {
        List<String> names = new ArrayList<>(volume.list(directory));
        if (entries.size() + waiting.size() + names.size() - 1 > Limits.NAMES) {
            throw new BadInputException(image + " has more names than the limit of " + Limits.NAMES);
        }
        names.sort(Comparator.reverseOrder());
        String previous = null;
        for (String name : names) {
            if (!isText(name) || name.contains("/") || name.equals(".") || name.equals("..")) {
                throw damage(directory, "holds the impossible name '" + name + "'");
            }
            if (name.equals(previous)) {
                throw damage(directory, "holds the name '" + name + "' twice");
            }
            String path = (directory.equals("/") ? "/" : directory + "/") + name;
            if (Limits.bytes(path) > Limits.PATH_BYTES) {
                throw damage(
                        path.substring(0, 40) + "...",
                        "is longer than the limit of " + Limits.PATH_BYTES + " bytes; its directories may form a loop");
            }
            waiting.push(path);
            previous = name;
        }
    }

    private static boolean isText(String text) {
        return !text.isEmpty() && text.indexOf('\0') < 0 && UTF_8.newEncoder().canEncode(text);
    }

    /** A field that the target does not cover may hold anything. */
    private Stat withDefaults(Stat stat) {
        boolean linked = capabilities.has(Feature.HARD_LINKS);
        boolean owned = capabilities.has(Feature.OWNER);
        boolean directory = stat.type() == FileType.DIRECTORY;
        int defaultMode = directory ? 0755 : 0644;
        return new Stat(
                stat.type(),
                linked ? stat.id() : entries.size(),
                directory || stat.type().isSpecial() ? 0 : stat.size(),
                linked && !directory ? stat.links() : 1,
                capabilities.has(Feature.MODE) ? stat.mode() & 07777 : defaultMode,
                owned ? stat.uid() : 0,
                owned ? stat.gid() : 0,
                capabilities.has(Feature.TIMESTAMPS) ? stat.mtime() : 0,
                stat.device());
    }

    private DamagedImageException damage(String path, String problem) {
        return new DamagedImageException(image, path + " " + problem);
    }
}
