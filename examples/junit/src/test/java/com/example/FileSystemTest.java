package com.example;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.flashoracle.junit.TargetCheck;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Target;
import org.flashoracle.target.Targets;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

class FileSystemTest {
    /** Put your own Target here. */
    private final Target target = Targets.named("logfs");

    @Test
    void survivesPowerCuts() {
        TargetCheck.of(target).chip("tiny").check(8, 30);
    }

    @TestFactory
    Stream<DynamicTest> conforms() {
        return TargetCheck.of(target).conformance();
    }

    /** What a failure looks like: this target promises more than it keeps. */
    @Test
    void aFindingFailsTheTest(@TempDir Path findings) {
        TargetCheck check = TargetCheck.of(new Boastful(target)).out(findings);

        AssertionError failure = assertThrows(AssertionError.class, () -> check.check(2, 20));

        assertTrue(failure.getMessage().contains("WEAR-1 is broken"), failure.getMessage());
    }

    private record Boastful(Target real) implements Target {
        @Override
        public String name() {
            return "boastful";
        }

        @Override
        public Capabilities capabilities(Geometry geometry) {
            return real.capabilities(geometry).withEraseSpread(0);
        }

        @Override
        public void format(Flash flash, Host host) throws FsException {
            real.format(flash, host);
        }

        @Override
        public FileSystem mount(Flash flash, Host host) throws FsException {
            return real.mount(flash, host);
        }
    }
}
