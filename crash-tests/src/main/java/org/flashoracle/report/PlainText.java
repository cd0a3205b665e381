package org.flashoracle.report;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps the names and messages of others harmless in a report. */
public final class PlainText {
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}\\x{FFFE}\\x{FFFF}]");

    private PlainText() {}

    /** Spells out the characters that would move the cursor, break the line or reorder it, or that XML forbids. */
    public static String escape(String text) {
        return INVISIBLE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(spell(found.group())));
    }

    /** Indented lines, each escaped and ended, with a label before the first. No lines give no text. */
    public static String field(String label, List<String> lines) {
        StringBuilder text = new StringBuilder();
        for (String line : lines) {
            text.append(String.format("  %-13s %s", text.isEmpty() ? label : "", escape(line))
                    .stripTrailing());
            text.append('\n');
        }
        return text.toString();
    }

    private static String spell(String character) {
        return switch (character) {
            case "\n" -> "\\n";
            case "\r" -> "\\r";
            case "\t" -> "\\t";
            default -> {
                StringBuilder units = new StringBuilder();
                character
                        .chars()
                        .forEach(c -> units.append("\\u").append(HexFormat.of().toHexDigits((char) c)));
                yield units.toString();
            }
        };
    }
}
