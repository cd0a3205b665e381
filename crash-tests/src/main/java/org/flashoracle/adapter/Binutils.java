package org.flashoracle.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Asks GNU binutils about an executable. Where they are missing or fail, every answer is empty. */
final class Binutils {
    private static final int ADDRESSES_PER_RUN = 4000;

    /** @param source the file and the line, or question marks without debugging information */
    record Place(String function, String source) {
        private static final Pattern KIT_SOURCE =
                Pattern.compile("(.*/)?(flashoracle\\.c|flashoracle-parts/\\w+\\.inc):.*");

        boolean isKnown() {
            return !function.equals("??");
        }

        boolean isInKit() {
            return KIT_SOURCE.matcher(source).matches() || (!hasLine() && function.startsWith("fo_"));
        }

        @Override
        public String toString() {
            return hasLine() ? function + " at " + source : function;
        }

        private boolean hasLine() {
            return source.matches(".*:[1-9]\\d*");
        }
    }

    private Binutils() {}

    static List<String> disassembly(String executable) {
        return run(List.of("objdump", "-d", "--no-show-raw-insn", "--", executable));
    }

    /** For each address its function, and then those that it was inlined into. */
    static Map<Long, List<Place>> places(String executable, List<Long> addresses) {
        Map<Long, List<Place>> places = new HashMap<>();
        for (int from = 0; from < addresses.size(); from += ADDRESSES_PER_RUN) {
            List<String> command = new ArrayList<>(List.of("addr2line", "-a", "-f", "-i", "-C", "-e", executable));
            addresses.stream()
                    .skip(from)
                    .limit(ADDRESSES_PER_RUN)
                    .map(Long::toHexString)
                    .forEach(command::add);
            List<Place> ofAddress = new ArrayList<>();
            for (Iterator<String> lines = run(command).iterator(); lines.hasNext(); ) {
                String line = lines.next();
                if (line.matches("0x[0-9a-f]{1,16}")) {
                    ofAddress = new ArrayList<>();
                    places.put(Long.parseUnsignedLong(line.substring(2), 16), ofAddress);
                } else if (lines.hasNext()) {
                    ofAddress.add(new Place(line, lines.next().replaceFirst(" \\(discriminator \\d+\\)$", "")));
                }
            }
        }
        return places;
    }

    private static List<String> run(List<String> command) {
        try {
            Process process = new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            process.getOutputStream().close();
            try (BufferedReader output = process.inputReader(UTF_8)) {
                return output.lines().toList();
            }
        } catch (IOException | UncheckedIOException e) {
            return List.of();
        }
    }
}
