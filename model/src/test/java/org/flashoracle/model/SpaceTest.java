package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.model.Run.H1;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.failed;
import static org.flashoracle.model.Run.write;

import java.util.List;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SpaceTest {
    private static final Result FULL = failed(Errno.ENOSPC);

    @ParameterizedTest
    @EnumSource(Contract.class)
    void noSpaceIsLegalOnlyBeyondTheCapacity(Contract contract) {
        Run.of(contract)
                .judges(new Op.Create("/a"), FULL, "SPACE-1")
                .file("/a", 980, 'a')
                .judges(write(at("/a"), 980, 10, 'a'), FULL, "SPACE-1")
                .judges(write(at("/a"), 980, 11, 'a'), FULL, "ok")
                .judges(write(at("/a"), 980, 11, 'a'), new Result.Count(3), "ok")
                .does(write(at("/a"), 980, 10, 'a'), new Op.Sync())
                .judges(new Op.Mkdir("/d"), FULL, "ok")
                .judges(write(at("/a"), 0, 990, 'b'), FULL, "SPACE-2")
                .judges(new Op.Truncate(at("/a"), 950), FULL, "SPACE-2")
                .judges(new Op.Rename("/a", "/b"), FULL, "SPACE-2")
                .judges(new Op.Unlink("/a"), FULL, "SPACE-2");
    }

    @ParameterizedTest
    @EnumSource(Contract.class)
    void beyondTheCapacityOnlyRemovalAndReadingAreOwed(Contract contract) {
        for (Run run : List.of(Run.of(contract), Run.of(contract, Feature.REFUSES_UNSUPPORTED))) {
            boolean guards = contract == Contract.STRICT && run.oracle.volume().has(Feature.REFUSES_UNSUPPORTED);
            String rewriting = guards ? "SPACE-2" : "ok";
            run.does(new Op.Mkdir("/d"))
                    .file("/a", 1075, 'a')
                    .does(new Op.Sync())
                    .judges(write(at("/a"), 0, 1070, 'b'), FULL, rewriting)
                    .judges(new Op.Truncate(at("/a"), 1050), FULL, rewriting)
                    .judges(new Op.Rename("/a", "/b"), FULL, rewriting)
                    .judges(new Op.Read(at("/a"), 0, 1), FULL, "SPACE-2")
                    .judges(new Op.GetStat("/a"), FULL, "SPACE-2")
                    .judges(new Op.Rmdir("/d"), FULL, "SPACE-2")
                    .judges(new Op.Unlink("/a"), FULL, "SPACE-2");
        }
    }

    @Test
    void holesAreFreeOnlyWhenSparse() {
        Op[] story = {new Op.Create("/a"), write(at("/a"), 495, 10, 'a'), new Op.Truncate(at("/a"), 700)};
        assertThat(Run.strict(Feature.SPARSE).does(story).oracle.freeUnits()).isEqualTo(29);
        Run sparse = Run.strict().does(story);
        assertThat(sparse.oracle.freeUnits()).isEqualTo(97);
        assertThat(sparse.does(new Op.Truncate(at("/a"), 500)).oracle.freeUnits())
                .isEqualTo(98);
    }

    @Test
    void aLinkedObjectPaysForEachName() {
        Run run = Run.strict().does(new Op.Create("/a"), new Op.Link("/a", "/b"));
        assertThat(run.oracle.freeUnits()).isEqualTo(97);
        assertThat(run.does(new Op.Unlink("/a")).oracle.freeUnits()).isEqualTo(98);
        assertThat(run.does(new Op.Unlink("/b")).oracle.freeUnits()).isEqualTo(100);
    }

    @Test
    void leaksAreFound() {
        Run.strict()
                .file("/a", 15, 'a')
                .judges(new Op.Space(), new Result.Count(970), "ok")
                .judges(new Op.Space(), new Result.Count(969), "SPACE-3")
                .does(new Op.Open(1, "/a"), new Op.Unlink("/a"))
                .judges(Picture.empty().free(970), "ok")
                .judges(Picture.empty().free(969), "SPACE-3")
                .judgesCut(write(H1, 0, 1, 'b'), Picture.empty().free(1000), "ok")
                .judgesCut(null, Picture.empty().free(970), "SPACE-4");
    }

    @Test
    void assumeRefusesWhatDoesNotFit() {
        Oracle oracle = Run.strict().does(new Op.Create("/a")).oracle;
        assertThat(oracle.assume(write(at("/a"), 0, 990, 'a'), 2).freeUnits()).isZero();
        assertThat(oracle.assume(write(at("/a"), 0, 991, 'a'), 2).freeUnits()).isEqualTo(99);
        assertThat(oracle.assume(new Op.Mkdir("/a"), 2).objects()).isEqualTo(oracle.objects());
    }

    @Test
    void zerosThatMayHaveReachedAHoleCountInTheTargetsFavour() {
        Op zeros = write(at("/a"), 0, 2000, '\0');
        Run.strict()
                .does(new Op.Create("/a"), new Op.Truncate(at("/a"), 2000))
                .recovers(zeros, Picture.empty().file("/a", new byte[2000]).free(0))
                .judges(zeros, FULL, "ok");
    }
}
