package org.flashoracle.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The lines that make a pass mean something. It lives here because this module sees all the others. */
class ArchitectureTest {
    private static final String ROOT = "org.flashoracle.";
    private static final JavaClasses ALL = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("org.flashoracle");

    @Test
    void theSpecificationTheModelAndTheReferenceNeedOnlyTheJdk() {
        mayUseOnly("spec");
        mayUseOnly("model", "spec");
        mayUseOnly("impl.chip", "spec");
        mayUseOnly("impl.ecc");
    }

    @Test
    void aFileSystemNeverSeesTheChipTheModelOrTheOtherFileSystem() {
        mayUseOnly("impl.logfs", "spec", "impl.ecc", "impl.wear");
        mayUseOnly("impl.fat", "spec", "impl.ecc");
        mayUseOnly("impl.wear", "spec");
        mayUseOnly("impl.yaffs2", "spec");
    }

    @Test
    void theCheckerReachesFileSystemsOnlyThroughTarget() {
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT + "impl..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(ROOT + "impl.logfs", ROOT + "impl.fat")
                .check(ALL);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching(ROOT + "(**)").should().beFreeOfCycles().check(ALL);
    }

    private static void mayUseOnly(String own, String... others) {
        Stream<String> ours = Stream.concat(Stream.of(own), Stream.of(others)).map(name -> ROOT + name);
        classes()
                .that()
                .resideInAPackage(ROOT + own)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(Stream.concat(ours, Stream.of("java..", "org.jspecify..", ""))
                        .toArray(String[]::new))
                .check(ALL);
    }
}
