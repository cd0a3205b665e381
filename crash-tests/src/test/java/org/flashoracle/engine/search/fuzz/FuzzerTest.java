package org.flashoracle.engine.search.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.flashoracle.check.Behind;
import org.flashoracle.check.Checker;
import org.flashoracle.check.CheckerTest;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Fuzzer;
import org.flashoracle.check.Report;
import org.flashoracle.check.Start;
import org.flashoracle.check.Subject;
import org.flashoracle.check.Wrong;
import org.flashoracle.engine.Counterexample;
import org.flashoracle.engine.generate.Candidate;
import org.flashoracle.engine.run.WorkerContext;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Errno;
import org.flashoracle.trace.KnownFindings;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FuzzerTest {
    private static final Duration NO_LIMIT = Duration.ofDays(1);

    private final Subject subject = CheckerTest.logfs("chip nand:512+64x4x12");

    @Test
    void theThreadsChangeNothingAndTheCorpusResumes(@TempDir Path one, @TempDir Path two) throws IOException {
        Fuzzer single = fresh(1).corpus(one).atMost(100);
        Report report = single.run(1, NO_LIMIT);
        assertThat(report.passed()).isTrue();
        assertThat(single.nearWrap()).isPositive();
        assertThat(report.coverage().damagedImages()).isPositive();
        assertThat(CheckerTest.counts(
                        fresh(3).corpus(two).atMost(100).run(1, NO_LIMIT).coverage()))
                .isEqualTo(CheckerTest.counts(report.coverage()));
        assertThat(names(two)).isEqualTo(names(one)).hasSize(single.corpusSize());

        Fuzzer resumed = fresh(2).corpus(one).atMost(single.corpusSize());
        assertThat(resumed.run(2, NO_LIMIT).passed()).isTrue();
        assertThat(resumed.combinations()).isGreaterThan(single.combinations() / 2);
        assertThat(names(one)).isEqualTo(names(two));

        Fuzzer other = new Checker(CheckerTest.logfs("target fat"))
                .fuzzer()
                .corpus(one)
                .atMost(5);
        assertThat(other.run(2, NO_LIMIT).passed())
                .as("on another target and chip")
                .isTrue();
    }

    @Test
    void duplicatesAreGroupedUnderOneFinding() {
        Wrong wrong = Wrong.in("sync", Wrong.answering(Errno.EIO));
        Report report = new Checker(wrong.subject())
                .startingFrom(Start.FRESH)
                .fuzzer()
                .atMost(12)
                .run(1, NO_LIMIT);
        assertThat(report.findings()).singleElement().satisfies(finding -> {
            assertThat(finding.sightings()).isGreaterThan(1);
            assertThat(finding.trace().steps()).hasSize(1);
        });
    }

    @Test
    void aCrashOnADamagedImageIsAFindingThatReplays() {
        Wrong wrong =
                Wrong.in("fsck", (fs, args) -> List.of().subList(0, fs.fsck().size()));
        Trace trace = TraceText.parse("damage 1\ncreate /a\nwrite /a 0 30000 r1");
        Finding finding = new Checker(wrong.subject()).replay(trace).findings().get(0);
        assertThat(finding.violation().rule()).isEqualTo("IMAGE-1");
        CheckerTest.assertReplays(finding, wrong);
        assertThat(new Checker(Subject.of(Map.of(), Map.of())).replay(trace).passed())
                .isTrue();
    }

    @Test
    void aStoppedFuzzerHasCheckedNothingAndSaysSo() {
        Fuzzer fuzzer = fresh(1);
        fuzzer.stop();
        assertThat(fuzzer.run(1, NO_LIMIT).passed()).isFalse();
    }

    private Fuzzer fresh(int threads) {
        return new Checker(subject).startingFrom(Start.FRESH).threads(threads).fuzzer();
    }

    private static List<Path> names(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.map(Path::getFileName).sorted().toList();
        }
    }

    @Test
    void aWrongErrorForNoSpaceDoesNotHideWhatLiesBehindIt() {
        Wrong wrong = new Wrong(
                Map.of("write", Wrong.answering(Errno.EFBIG), "mkdir", Wrong.answering(Errno.EIO)), same -> same);
        WorkerContext context = new WorkerContext(Behind.the(wrong.subject()));
        Trace trace = TraceText.parse("create /a\nwrite /a 0 900000 1\nwrite /a 0 900000 2\nmkdir /d");

        Counterexample first = FuzzTrial.of(new Candidate(Candidate.Kind.MARATHON, trace, Integer.MAX_VALUE), true, 1)
                .run(context, 0)
                .orElseThrow();

        assertThat(first.trace().steps()).hasSize(2);
        assertThat(context.furtherFailures)
                .singleElement()
                .satisfies(later -> assertThat(new Checker(wrong.subject())
                                .replay(later.trace())
                                .findings())
                        .map(Finding::kind)
                        .containsExactly("ERROR-4 uncut mkdir"));
    }

    @Test
    void aStoppedFuzzerReportsThoughAWorkerNeverReturns() {
        AtomicReference<Fuzzer> fuzzer = new AtomicReference<>();
        CountDownLatch over = new CountDownLatch(1);
        Wrong stuck = Wrong.in("unmount", (fs, args) -> {
            fuzzer.get().stop();
            while (over.getCount() > 0) {
                LockSupport.parkNanos(10_000_000);
            }
            return null;
        });
        fuzzer.set(new Checker(stuck.subject())
                .startingFrom(Start.FRESH)
                .threads(1)
                .fuzzer());

        try {
            assertThat(fuzzer.get().run(1, NO_LIMIT).findings())
                    .as("a hang is what waiting would find")
                    .isEmpty();
        } finally {
            over.countDown();
        }
    }

    @Test
    void aKnownWrongErrorForNoSpaceDoesNotHideAnother() {
        Wrong wrong = new Wrong(
                Map.of("write", Wrong.answering(Errno.EFBIG), "mkdir", Wrong.answering(Errno.EIO)),
                declared -> declared.withCapacity(new Capacity(512, 2, 1)));
        WorkerContext context = new WorkerContext(Behind.the(wrong.subject()));
        context.known = KnownFindings.parse("WRITE-1 uncut write");
        Trace trace = TraceText.parse("create /a\ncreate /b\nwrite /a 0 9000 1\nmkdir /d");

        assertThat(FuzzTrial.of(new Candidate(Candidate.Kind.MARATHON, trace, Integer.MAX_VALUE), true, 1)
                        .run(context, 0))
                .map(Counterexample::kind)
                .hasValue("ERROR-4 uncut mkdir");
        assertThat(context.coverage.known).containsOnlyKeys("WRITE-1 uncut write");
    }
}
