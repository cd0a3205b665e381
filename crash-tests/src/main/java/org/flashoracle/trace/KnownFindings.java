package org.flashoracle.trace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Rules;

/** The kinds of finding that are not to fail a check, as {@code docs/ci.md} defines them. Immutable. */
public final class KnownFindings {
    /** The empty list. */
    public static final KnownFindings NONE = new KnownFindings(Set.of());

    private static final List<String> MOMENTS = List.of("uncut", "cut-in", "cut-after", "recut", "later");
    private static final String ANY = "*";
    private static final String UNCLAIMED = "unclaimed";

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

    /** Whether an entry stands for this kind of finding. */
    public boolean covers(String kind) {
        return entries.contains(kind) || entries.contains(withAnyVerb(kind));
    }

    /** The entries that stand for none of these kinds, in the order of the file. */
    public List<String> unusedBy(Collection<String> kinds) {
        Set<String> unused = new LinkedHashSet<>(entries);
        for (String kind : kinds) {
            unused.remove(kind);
            unused.remove(withAnyVerb(kind));
        }
        return List.copyOf(unused);
    }

    private static String withAnyVerb(String kind) {
        return kind.replaceFirst("^(\\S+ \\S+) \\S+", "$1 " + ANY);
    }

    private static KnownFindings parse(String source, String text) {
        Set<String> entries = new LinkedHashSet<>();
        Line.forEach(source, text, line -> {
            if (line.verb().equals("version")) {
                Header.version(line);
            } else {
                entries.add(entry(line));
            }
        });
        return new KnownFindings(entries);
    }

    private static String entry(Line line) {
        String rule = line.first().toUpperCase(Locale.ROOT);
        if (!Rules.ids().contains(rule)) {
            throw new BadInputException(
                    Words.show(line.first()) + " is not a rule: an entry looks like 'STRICT-2 cut-in rename'");
        }
        List<String> verbs = new ArrayList<>(OpParser.verbs().stream().sorted().toList());
        verbs.add(ANY);
        String entry = rule + " " + line.choice("a moment", MOMENTS, word -> word) + " "
                + line.choice("an operation", verbs, word -> word);
        return line.hasNext() ? entry + " " + line.choice("a mark", List.of(UNCLAIMED), word -> word) : entry;
    }
}
