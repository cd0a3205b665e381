package org.flashoracle.hunt;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The files of {@code mutation/bugs}, and the sources that they change. */
final class Catalogue {
    /** Maven runs tests in the module's folder. */
    static final Path ROOT = Path.of(System.getProperty("flashoracle.root", ".."));

    private static final Path BUGS = ROOT.resolve("mutation/bugs");
    private static final Path SOURCES = ROOT.resolve("impl/src/main/java/org/flashoracle/impl");
    private static final String SUFFIX = ".bug";

    private Catalogue() {}

    /** All of them, by name. */
    static List<Bug> bugs() throws IOException {
        List<Bug> bugs = new ArrayList<>();
        try (Stream<Path> files = Files.list(BUGS)) {
            for (Path file : files.sorted().toList()) {
                String name = file.getFileName().toString();
                if (name.endsWith(SUFFIX)) {
                    bugs.add(Bug.parse(name.substring(0, name.length() - SUFFIX.length()), Files.readString(file)));
                }
            }
        }
        return bugs;
    }

    /** The kinds that must each have a bug: the first word of each line of {@code kinds.txt}. */
    static List<String> kinds() throws IOException {
        return Files.readAllLines(BUGS.resolve("kinds.txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.split(" ", 2)[0])
                .toList();
    }

    /** The file that a bug changes, as it is. */
    static String source(Bug bug) throws IOException {
        Path file = SOURCES.resolve(bug.file());
        if (!Files.isRegularFile(file)) {
            throw Bug.refusal(bug.name(), "impl has no " + bug.file());
        }
        return Files.readString(file);
    }
}
