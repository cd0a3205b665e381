package org.flashoracle.trace;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.flashoracle.spec.BadInputException;

/** A verb and a cursor over the words after it. Each {@code what} names the expected word in a refusal. */
final class Line {
    private static final Pattern NUMBER = Pattern.compile("(-?[0-9]{1,40})|0[xX]([0-9a-fA-F]{1,40})");

    private final int number;
    private final List<String> words;
    private int next = 1;

    private Line(int number, List<String> words) {
        this.number = number;
        this.words = words;
    }

    /** Hands over each line that has words, refuses words left over, and puts the place before every refusal. */
    static void forEach(String source, String text, Consumer<Line> reader) {
        int number = 0;
        for (var lines = text.lines().iterator(); lines.hasNext(); ) {
            number++;
            try {
                Line line = new Line(number, Words.split(lines.next()));
                if (!line.words.isEmpty()) {
                    reader.accept(line);
                    line.requireEnd();
                }
            } catch (BadInputException e) {
                throw refusal(source, number, String.valueOf(e.getMessage()));
            }
        }
    }

    static BadInputException refusal(String source, int number, String cause) {
        return new BadInputException(source + "line " + number + ": " + cause);
    }

    int number() {
        return number;
    }

    /** The first word as it was typed. */
    String first() {
        return words.get(0);
    }

    String verb() {
        return first().toLowerCase(Locale.ROOT);
    }

    boolean hasNext() {
        return next < words.size();
    }

    /** Whether a word follows that is not the "=" before a log's result. */
    boolean hasOperand() {
        return hasNext() && !words.get(next).equals("=");
    }

    /** Takes the next word if it is this one, in any case. */
    boolean skip(String word) {
        boolean found = hasNext() && words.get(next).equalsIgnoreCase(word);
        next += found ? 1 : 0;
        return found;
    }

    String word(String what) {
        if (!hasNext()) {
            throw new BadInputException("'" + verb() + "' needs " + what + " after " + Words.show(words.get(next - 1)));
        }
        return words.get(next++);
    }

    long integer(String what, long min, long max) {
        return toInteger(word(what), what, min, max);
    }

    /** The choice whose spelling is the next word, in any case. */
    <T> T choice(String what, List<T> choices, Function<T, String> spelling) {
        String word = word(what);
        return choices.stream()
                .filter(choice -> spelling.apply(choice).equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new BadInputException(Words.show(word) + " is not " + what + ": give one of "
                        + choices.stream().map(spelling).collect(joining(", "))));
    }

    /** Reads a decimal number, or a hexadecimal one after 0x. */
    static long toInteger(String word, String what, long min, long max) {
        Matcher m = NUMBER.matcher(word);
        if (m.matches()) {
            BigInteger value = m.group(1) != null ? new BigInteger(m.group(1)) : new BigInteger(m.group(2), 16);
            if (value.bitLength() < Long.SIZE && value.longValue() >= min && value.longValue() <= max) {
                return value.longValue();
            }
        }
        String range = min == Long.MIN_VALUE ? "of 64 bits" : "from " + min + " to " + max;
        throw new BadInputException(Words.show(word) + " is not " + what + ": give a whole number " + range);
    }

    private void requireEnd() {
        if (hasNext()) {
            throw new BadInputException("unexpected word " + Words.show(words.get(next)) + " at the end of '" + verb()
                    + "' (text with spaces needs quotes, and a comment starts with #)");
        }
    }
}
