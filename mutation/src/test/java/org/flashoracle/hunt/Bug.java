package org.flashoracle.hunt;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.flashoracle.spec.BadInputException;

/**
 * A small change to one source file of {@code impl}, as a {@code .bug} file describes it.
 *
 * @param file the source, below {@code org/flashoracle/impl}
 * @param header the target, policy and faults that it lives in, as the header lines of a trace
 */
record Bug(String name, String kind, String file, Map<String, String> header, List<Edit> edits) {
    private static final List<String> KEYS = List.of("kind", "file", "target", "policy", "faults");
    private static final Pattern FIELD = Pattern.compile("(\\w+) +(\\S+)");

    /** Text that must stand in the source exactly once, white space aside, and what takes its place. */
    record Edit(String old, String replacement) {}

    static Bug parse(String name, String text) {
        String[] parts = text.split("(?m)^--- replace$", -1);
        Map<String, String> fields = new HashMap<>();
        for (String line : parts[0].lines().map(String::strip).toList()) {
            Matcher field = FIELD.matcher(line);
            if (field.matches() && KEYS.contains(field.group(1))) {
                fields.put(field.group(1), field.group(2));
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                throw refusal(name, "expected one of " + KEYS + " and a value, found '" + line + "'");
            }
        }
        List<Edit> edits = new ArrayList<>();
        for (int i = 1; i < parts.length; i++) {
            String[] halves = parts[i].split("(?m)^--- with$", -1);
            if (halves.length != 2 || halves[0].isBlank()) {
                throw refusal(name, "each '--- replace' needs some text and then one '--- with'");
            }
            edits.add(new Edit(halves[0].strip(), halves[1].strip()));
        }
        String kind = fields.remove("kind");
        String file = fields.remove("file");
        if (kind == null || file == null || !fields.containsKey("target") || edits.isEmpty()) {
            throw refusal(name, "it needs a kind, a file, a target and a '--- replace'");
        }
        return new Bug(name, kind, file, Map.copyOf(fields), List.copyOf(edits));
    }

    /** The source with this bug in it. */
    String applyTo(String source) {
        String changed = source;
        for (Edit edit : edits) {
            changed = apply(edit, changed);
        }
        return changed;
    }

    private String apply(Edit edit, String source) {
        int[] places = IntStream.range(0, source.length())
                .filter(at -> !Character.isWhitespace(source.charAt(at)))
                .toArray();
        String text = squeezed(source);
        String wanted = squeezed(edit.old());
        int at = text.indexOf(wanted);
        if (at < 0 || at != text.lastIndexOf(wanted)) {
            throw refusal(name, file + (at < 0 ? " no longer holds: " : " holds more than once: ") + edit.old());
        }
        return source.substring(0, places[at])
                + edit.replacement()
                + source.substring(places[at + wanted.length() - 1] + 1);
    }

    private static String squeezed(String text) {
        return text.replaceAll("\\p{javaWhitespace}", "");
    }

    static BadInputException refusal(String name, String why) {
        return new BadInputException("seeded bug " + name + ": " + why);
    }
}
