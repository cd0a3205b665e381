package org.flashoracle.trace;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.flashoracle.spec.BadInputException;

/** Splits a line into words, and quotes a word so that it survives the splitting. */
final class Words {
    private static final String ESCAPED = "\\\"\n\r\t";
    private static final String ESCAPES = "\\\"nrt";
    private static final int LONGEST_SHOWN = 60;

    private final String line;
    private int at;

    private Words(String line) {
        this.line = line;
    }

    /** The words before any comment, with their quotes and escapes resolved. */
    static List<String> split(String line) {
        Words scanner = new Words(line);
        List<String> words = new ArrayList<>();
        while (scanner.skipToWord()) {
            words.add(scanner.word());
        }
        return words;
    }

    /** The word as it is if that is safe, otherwise in double quotes. */
    static String quote(String word) {
        boolean plain =
                !word.isEmpty() && word.codePoints().noneMatch(c -> isInvisible(c) || " \"'#\\".indexOf(c) >= 0);
        return plain ? word : '"' + escape(word) + '"';
    }

    /** The word for a message: short, and harmless on a terminal. */
    static String show(String word) {
        return "'" + escape(word.length() > LONGEST_SHOWN ? word.substring(0, LONGEST_SHOWN) + "..." : word) + "'";
    }

    private static String escape(String word) {
        StringBuilder text = new StringBuilder();
        word.codePoints().forEach(c -> {
            if (ESCAPED.indexOf(c) >= 0) {
                text.append('\\').append(ESCAPES.charAt(ESCAPED.indexOf(c)));
            } else if (isInvisible(c)) {
                for (char unit : Character.toChars(c)) {
                    text.append("\\u").append(HexFormat.of().toHexDigits(unit));
                }
            } else {
                text.appendCodePoint(c);
            }
        });
        return text.toString();
    }

    private static boolean isInvisible(int c) {
        int type = Character.getType(c);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.SURROGATE
                || (c != ' ' && isSpace(c));
    }

    /** Text pasted from a page or joined from files brings no-break spaces and stray byte-order marks. */
    private static boolean isSpace(int c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == 0xFEFF;
    }

    private boolean skipToWord() {
        while (at < line.length() && isSpace(line.charAt(at))) {
            at++;
        }
        return at < line.length() && line.charAt(at) != '#';
    }

    private String word() {
        int start = at;
        StringBuilder word = new StringBuilder();
        while (at < line.length() && !isSpace(line.charAt(at))) {
            char c = line.charAt(at++);
            // Inside a word an apostrophe is only an apostrophe.
            if (c == '"' || (c == '\'' && at == start + 1)) {
                quoted(c, word);
            } else {
                word.append(c);
            }
        }
        String text = word.toString();
        if (text.indexOf('\0') >= 0) {
            throw new BadInputException(show(text) + " holds a NUL character");
        }
        if (text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE)) {
            throw new BadInputException(show(text) + " holds half of a surrogate pair");
        }
        return text;
    }

    private void quoted(char quote, StringBuilder word) {
        int start = at;
        while (at < line.length()) {
            char c = line.charAt(at++);
            if (c == quote) {
                return;
            }
            word.append(c == '\\' && quote == '"' && at < line.length() ? unescape() : c);
        }
        throw new BadInputException("the quote before " + show(line.substring(start)) + " is never closed");
    }

    private char unescape() {
        char c = line.charAt(at++);
        if (ESCAPES.indexOf(c) >= 0) {
            return ESCAPED.charAt(ESCAPES.indexOf(c));
        }
        String digits = line.substring(at, Math.min(line.length(), at + 4));
        if (c != 'u' || digits.length() < 4 || !digits.chars().allMatch(HexFormat::isHexDigit)) {
            throw new BadInputException("unknown escape " + show(String.valueOf(c))
                    + " after a backslash: the escapes are \\\\ \\\" \\n \\r \\t and \\uXXXX");
        }
        at += 4;
        return (char) HexFormat.fromHexDigits(digits);
    }
}
