package org.flashoracle.pit;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.platform.engine.UniqueId;
import org.pitest.testapi.NullExecutionListener;
import org.pitest.testapi.TestUnit;
import org.pitest.testapi.TestUnitExecutionListener;
import org.pitest.testapi.TestUnitFinder;

/** Writes down the tests of each class while PIT measures coverage, and reads them back where it runs mutants. */
final class Finder implements TestUnitFinder {
    private final TestUnitFinder running;
    private final Path folder;
    private final Set<String> warmEngines = new HashSet<>();

    Finder(TestUnitFinder running, Path folder) {
        this.running = running;
        this.folder = folder;
    }

    @Override
    public List<TestUnit> findTestUnits(Class<?> type, TestUnitExecutionListener listener) {
        try {
            return listener instanceof NullExecutionListener ? recall(type) : remember(type, listener);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<TestUnit> remember(Class<?> type, TestUnitExecutionListener listener) throws IOException {
        List<TestUnit> tests = running.findTestUnits(type, listener);
        Files.write(
                Files.createDirectories(folder).resolve(type.getName()),
                tests.stream().map(test -> test.getDescription().getName()).toList());
        return tests;
    }

    private List<TestUnit> recall(Class<?> type) throws IOException {
        if (warmEngines.isEmpty()) {
            initializeProduct();
        }
        initialize(type.getName());
        List<OneTest> tests = Files.readAllLines(folder.resolve(type.getName())).stream()
                .map(id -> new OneTest(type, UniqueId.parse(id)))
                .toList();
        // The first test loads its engine. Under a mutant that second would count towards a timeout.
        for (OneTest test : tests) {
            if (warmEngines.add(test.engine())) {
                test.run();
            }
        }
        return List.copyOf(tests);
    }

    /** A constant that was computed under one mutant would stay wrong, and seem to kill all that follow it. */
    private static void initializeProduct() throws IOException {
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path root = Path.of(entry);
            if (root.endsWith("classes")) {
                for (String name : classesIn(root)) {
                    initialize(name);
                }
            }
        }
    }

    private static List<String> classesIn(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.map(file -> root.relativize(file).toString())
                    .filter(name -> name.endsWith(".class"))
                    .map(name -> name.substring(0, name.lastIndexOf('.')).replace(File.separatorChar, '.'))
                    .toList();
        }
    }

    private static void initialize(String name) {
        try {
            Class.forName(name);
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
    }
}
