package org.flashoracle.engine.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.flashoracle.check.Behind;
import org.flashoracle.check.Checker;
import org.flashoracle.check.CheckerTest;
import org.flashoracle.check.Exploration;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Report;
import org.flashoracle.check.Start;
import org.flashoracle.check.Subject;
import org.flashoracle.check.Wrong;
import org.flashoracle.spec.Errno;
import org.flashoracle.trace.KnownFindings;
import org.junit.jupiter.api.Test;

/** The shards of a target that fails add up to the whole, by the rules in docs/cluster.md. */
class ShardTest {
    private static final Subject TWO_BUGS = new Wrong(
                    Map.of("write", Wrong.WRITE_BACKWARDS, "rmdir", Wrong.answering(Errno.EIO)), same -> same)
            .subject();

    @Test
    void theShardsOfAFailingCheckAddUp() {
        Report whole = fresh().check(3, 13, 20);
        List<Report> parts = IntStream.rangeClosed(1, 3)
                .mapToObj(i -> fresh().shard(i, 3).check(3, 13, 20))
                .toList();
        assertThat(whole.findings()).hasSizeGreaterThan(1).anyMatch(finding -> finding.sightings() > 1);
        assertThat(parts).allMatch(part -> !part.findings().isEmpty());
        assertAddUp(parts, whole);
    }

    @Test
    void soDoTheirKnownFindings() {
        KnownFindings known = KnownFindings.parse("STRICT-3 cut-in write");
        Report whole = fresh().known(known).check(3, 5, 20);
        assertThat(whole.coverage().known()).isNotEmpty();
        assertAddUp(
                IntStream.rangeClosed(1, 2)
                        .mapToObj(i -> fresh().known(known).shard(i, 2).check(3, 5, 20))
                        .toList(),
                whole);
    }

    @Test
    void aShardWithNoFindingOfItsOwnEndsAtTheDepthWhereTheWholeDoes() {
        // One operation from four starts: the fifth shard does not meet it.
        Subject subject = Wrong.in("mknod", Wrong.answering(Errno.EIO)).subject();
        Exploration whole = new Checker(subject).explore(2, false, 1);
        List<Exploration> parts = IntStream.rangeClosed(1, 5)
                .mapToObj(i -> new Checker(subject).shard(i, 5).explore(2, false, 1))
                .toList();
        assertThat(whole.depthReached()).isOne();
        assertThat(parts).allMatch(part -> part.depthReached() == 1);
        assertThat(parts).anyMatch(part -> part.report().passed());
        assertThat(parts.stream().mapToLong(Exploration::sequences).sum()).isEqualTo(whole.sequences());
        assertAddUp(parts.stream().map(Exploration::report).toList(), whole.report());
    }

    @Test
    void lookingAtTheOtherShardsCountsNothing() {
        Exploration part = new Checker(CheckerTest.logfs()).shard(2, 1000).explore(2, false, 1);
        long perLength = part.alphabet().size();
        long ofLengthTwo = part.starts().size() * perLength * perLength;
        assertThat(part.depthReached()).isEqualTo(2);
        assertThat(part.sequences()).isEqualTo(1 + (ofLengthTwo + 998) / 1000);
    }

    private static Checker fresh() {
        return new Checker(TWO_BUGS).startingFrom(Start.FRESH);
    }

    private static void assertAddUp(List<Report> parts, Report whole) {
        List<Finding> found =
                parts.stream().flatMap(part -> part.findings().stream()).toList();

        assertThat(Behind.sumOf(parts)).usingRecursiveComparison().isEqualTo(whole.coverage());
        assertThat(found.stream().mapToInt(Finding::sightings).sum())
                .isEqualTo(
                        whole.findings().stream().mapToInt(Finding::sightings).sum());
        assertThat(found.stream().flatMap(finding -> finding.kindsSeen().stream()))
                .hasSameElementsAs(whole.findings().stream()
                        .flatMap(finding -> finding.kindsSeen().stream())
                        .toList());
        assertThat(found)
                .map(Finding::trace)
                .containsAll(whole.findings().stream().map(Finding::trace).toList());
    }
}
