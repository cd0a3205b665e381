package org.flashoracle.cli;

import java.io.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the commands need to know about a terminal. */
final class Terminal {
    private static final Pattern INVISIBLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");

    private Terminal() {}

    /** Spells out the characters that would move the cursor, break the line or reorder it. */
    static String escape(String text) {
        return INVISIBLE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(spell(found.group())));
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

    /** Java cannot ask this of standard error, so the launcher says; without it, Linux or the console does. */
    static boolean isStandardError() {
        if ("dumb".equals(System.getenv("TERM"))) {
            return false;
        }
        String told = System.getProperty("flashoracle.terminal");
        if (told != null) {
            return Boolean.parseBoolean(told);
        }
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
        } catch (IOException e) {
            return consoleIsTerminal();
        }
    }

    @SuppressWarnings("SystemConsoleNull")
    private static boolean consoleIsTerminal() {
        Console console = System.console();
        try {
            // From JDK 22 there can be a console without a terminal, and a method to tell.
            return console != null
                    && (boolean) Console.class.getMethod("isTerminal").invoke(console);
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }
}
