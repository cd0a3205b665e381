package org.flashoracle.pit;

import static org.junit.platform.engine.discovery.DiscoverySelectors.selectUniqueId;

import java.util.ArrayList;
import java.util.List;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.Launcher;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.pitest.testapi.Description;
import org.pitest.testapi.ResultCollector;
import org.pitest.testapi.TestUnit;

/** One test method, or one case of a parameterized one. */
record OneTest(Class<?> type, UniqueId id) implements TestUnit {
    private static final Launcher LAUNCHER = LauncherFactory.create();

    String engine() {
        return id.getEngineId().orElseThrow();
    }

    @Override
    public Description getDescription() {
        return new Description(id.toString(), type);
    }

    @Override
    public void execute(ResultCollector results) {
        results.notifyStart(getDescription());
        List<Throwable> failures = run();
        if (failures.isEmpty()) {
            results.notifyEnd(getDescription());
        } else {
            results.notifyEnd(getDescription(), failures.get(0));
        }
    }

    List<Throwable> run() {
        List<Throwable> failures = new ArrayList<>();
        LAUNCHER.execute(
                LauncherDiscoveryRequestBuilder.request()
                        .selectors(selectUniqueId(id))
                        .filters(EngineFilter.includeEngines(engine()))
                        .build(),
                new TestExecutionListener() {
                    @Override
                    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                        // A test that an assumption aborts has killed nothing.
                        if (result.getStatus() == TestExecutionResult.Status.FAILED) {
                            failures.add(result.getThrowable().orElseGet(AssertionError::new));
                        }
                    }
                });
        return failures;
    }
}
