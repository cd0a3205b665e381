package org.flashoracle.spec;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The numbered rules of {@code rules.md}, which is packaged beside this class. */
public final class Rules {
    /** A list item and its indented continuation lines. */
    private static final Pattern ITEM = Pattern.compile("(?m)^- \\*\\*([A-Z]+-\\d+)\\*\\* (.+(?:\\R  .+)*)");

    private static final Map<String, String> TEXTS = load();

    private Rules() {}

    /** Every rule's id, in the order of the specification. */
    public static List<String> ids() {
        return List.copyOf(TEXTS.keySet());
    }

    /**
     * What a rule says, on one line.
     *
     * @throws BadInputException if there is no such rule
     */
    public static String text(String id) {
        String text = TEXTS.get(id);
        if (text == null) {
            throw new BadInputException("there is no rule '" + id + "'");
        }
        return text;
    }

    private static Map<String, String> load() {
        try (InputStream in = Objects.requireNonNull(Rules.class.getResourceAsStream("rules.md"), "rules.md")) {
            Map<String, String> texts = new LinkedHashMap<>();
            Matcher item = ITEM.matcher(new String(in.readAllBytes(), StandardCharsets.UTF_8));
            while (item.find()) {
                if (texts.put(item.group(1), item.group(2).replaceAll("\\s+", " ")) != null) {
                    throw new IllegalStateException(item.group(1) + " stands twice in rules.md");
                }
            }
            return texts;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
