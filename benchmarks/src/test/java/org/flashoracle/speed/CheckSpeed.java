package org.flashoracle.speed;

import java.util.Map;
import org.flashoracle.check.Checker;
import org.flashoracle.check.Report;
import org.flashoracle.check.Start;
import org.flashoracle.check.Subject;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The whole of {@code check}, from generating to judging, on an aged 1 MiB chip with traces of 50 operations. The line
 * "crashStates" is states a second; "bytesHeld" over it is what the average recovered volume holds.
 */
@State(Scope.Thread)
@Fork(
        value = 1,
        jvmArgs = {
            "-XX:+UseParallelGC",
            "-Xmn128m",
            "-XX:+UseTransparentHugePages",
            "-XX:MaxInlineLevel=6",
            "-XX:InlineSmallCode=1000",
            "-XX:FreqInlineSize=150"
        })
@Warmup(iterations = 4, time = 4)
@Measurement(iterations = 12, time = 4)
public class CheckSpeed {
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Judged {
        public long crashStates;
        public long bytesHeld;
    }

    @Param({"1", "2"})
    public int threads;

    private final Subject subject =
            Subject.of(Map.of("chip", "nand:2048+64x16x32"), Map.of()).scaledForChecking();
    private long seed;

    @Benchmark
    public void check(Judged judged) {
        Report report =
                new Checker(subject).threads(threads).startingFrom(Start.AGED).check(++seed, 100, 50);
        if (!report.passed()) {
            throw new AssertionError(
                    "seed " + seed + " found " + report.findings().get(0).violation());
        }
        judged.crashStates += report.coverage().crashStates();
        judged.bytesHeld += report.coverage().recoveredBytes();
    }
}
