package org.flashoracle.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;

/** Collects the lines between {@code tree} and {@code end}. */
final class LogTree {
    private static final long MAX_BYTES = 256 << 20;

    /** With the slash below every other character, plain order is depth first. */
    private static final Comparator<Log.Entry> DEPTH_FIRST =
            Comparator.comparing(entry -> entry.path().replace('/', '\0'));

    final int start;
    private final Capabilities declared;
    private final List<Log.Entry> entries = new ArrayList<>();
    private OptionalLong free = OptionalLong.empty();
    private long bytes;

    LogTree(int start, Capabilities declared) {
        this.start = start;
        this.declared = declared;
    }

    static String word(FileType type) {
        return type == FileType.DIRECTORY ? "dir" : OpWriter.word(type);
    }

    void read(Line line) {
        switch (line.verb()) {
            case "free" -> free = OptionalLong.of(line.integer("a number of bytes", 0, Long.MAX_VALUE));
            case "unreadable" -> entries.add(new Log.Unreadable(path(line), LogParser.errno(line, declared)));
            default -> node(line);
        }
    }

    Log.Seen end() {
        if (declared.has(Feature.SPACE) && free.isEmpty()) {
            throw new BadInputException("the tree lacks a 'free' line, and the feature space needs it");
        }
        if (entries.stream().noneMatch(entry -> entry.path().equals("/"))) {
            if (Stream.of(Feature.MODE, Feature.OWNER, Feature.TIMESTAMPS, Feature.HARD_LINKS)
                    .anyMatch(declared::has)) {
                throw new BadInputException("the tree lacks 'dir /', whose fields the declared features need");
            }
            entries.add(new Log.Node(start, "/", new Stat(FileType.DIRECTORY, 0, 0, 1, 0, 0, 0, 0, 0), new Contents()));
        }
        entries.sort(DEPTH_FIRST);
        return new Log.Seen(start, List.copyOf(entries), free);
    }

    private void node(Line line) {
        FileType type = Arrays.stream(FileType.values())
                .filter(candidate -> word(candidate).equals(line.verb()))
                .findFirst()
                .orElseThrow(() -> new BadInputException(Words.show(line.first()) + " cannot stand in the tree of line "
                        + start + ": give file, dir, symlink, fifo, socket, char, block, unreadable, free or end"));
        String path = path(line);
        Fields fields = new Fields(line);
        Contents contents = type == FileType.FILE || type == FileType.SYMLINK ? fields.contents() : new Contents();
        if (type == FileType.SYMLINK && contents.bytes().orElse(new byte[0]).length == 0) {
            throw new BadInputException("a symbolic link needs target=");
        }
        bytes += contents.size();
        if (bytes > MAX_BYTES) {
            throw new BadInputException("the files of one tree pass the limit of " + (MAX_BYTES >> 20) + " MiB");
        }
        entries.add(new Log.Node(line.number(), path, fields.stat(type, declared), contents));
    }

    private static String path(Line line) {
        return OpParser.toPath(line.word("a path"));
    }
}
