package org.flashoracle.trace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.flashoracle.spec.BadInputException;

/** The kinds and causes of finding that are not to fail a check, as {@code docs/ci.md} defines them. Immutable. */
public final class KnownFindings {
    /** The empty list. */
    public static final KnownFindings NONE = new KnownFindings(Set.of());

    private final Set<String> entries;

    private KnownFindings(Set<String> entries) {
        this.entries = entries;
    }

    /**
     * Reads a file in UTF-8 or UTF-16.
     *
     * @throws BadInputException with the file, the line and the word, if it is no such list
     */
    public static KnownFindings read(Path file) throws IOException {
        return parse(file + ": ", TextFile.read(file));
    }

    /** Reads a list from memory, and refuses what {@link #read} refuses. */
    public static KnownFindings parse(String text) {
        return parse("", text);
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Whether an entry stands for this kind of finding, or this cause. */
    public boolean covers(String kind) {
        return entries.contains(kind) || entries.contains(withWildcard(kind));
    }

    /** The entries that stand for none of these kinds and causes, in the order of the file. */
    public List<String> unusedBy(Collection<String> kinds) {
        Set<String> unused = new LinkedHashSet<>(entries);
        for (String kind : kinds) {
            unused.remove(kind);
            unused.remove(withWildcard(kind));
        }
        return List.copyOf(unused);
    }

    /** The third word of a kind is its verb, and that of a tear is its class. No entry for a shape has a wildcard. */
    private static String withWildcard(String entry) {
        return entry.replaceFirst("^(\\S+ \\S+) \\S+", "$1 " + KnownEntry.ANY);
    }

    private static KnownFindings parse(String source, String text) {
        Set<String> entries = new LinkedHashSet<>();
        Line.forEach(source, text, line -> {
            if (line.verb().equals("version")) {
                Header.version(line);
            } else {
                entries.add(KnownEntry.read(line));
            }
        });
        return new KnownFindings(entries);
    }
}
