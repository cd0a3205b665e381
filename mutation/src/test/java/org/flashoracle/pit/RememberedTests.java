package org.flashoracle.pit;

import java.nio.file.Path;
import java.util.Collection;
import org.pitest.classinfo.ClassByteArraySource;
import org.pitest.junit5.JUnit5Configuration;
import org.pitest.testapi.Configuration;
import org.pitest.testapi.TestGroupConfig;
import org.pitest.testapi.TestPluginFactory;
import org.pitest.testapi.TestUnitFinder;

/**
 * PIT's JUnit 5 plugin finds tests by running them, and does so again in each JVM that it starts: one for each class,
 * and one after each timeout. This plugin takes its place, and lets it run them only once.
 */
public final class RememberedTests implements TestPluginFactory {
    /** The folder in which one JVM leaves the names of the tests for the others. */
    private static final String FOLDER = "flashoracle.pit.tests";

    @Override
    public Configuration createTestFrameworkConfiguration(
            TestGroupConfig groups,
            ClassByteArraySource source,
            Collection<String> runners,
            Collection<String> methods) {
        return new JUnit5Configuration(groups, methods) {
            private final TestUnitFinder finder =
                    new Finder(super.testUnitFinder(), Path.of(System.getProperty(FOLDER)));

            @Override
            public int priority() {
                return DEFAULT_PRIORITY - 1;
            }

            @Override
            public TestUnitFinder testUnitFinder() {
                return finder;
            }
        };
    }

    @Override
    public String name() {
        return "remembered-junit5";
    }

    @Override
    public String description() {
        return "JUnit 5 tests, found once";
    }
}
