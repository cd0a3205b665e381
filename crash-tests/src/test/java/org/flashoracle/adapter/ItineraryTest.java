package org.flashoracle.adapter;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.check.Checker;
import org.flashoracle.check.Report;
import org.flashoracle.check.Wrong;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.junit.jupiter.api.Test;

class ItineraryTest {
    @Test
    void aProbeThatLeavesItsItineraryIsMadeAgain() {
        Trace trace = TraceText.parse("cut 1 after\nmkdir /d");
        List<Object> created = new ArrayList<>();
        Wrong straying = Wrong.in("create", (fs, args) -> {
            created.add(args[0]);
            if (created.size() == 1) {
                throw new Itinerary.Left();
            }
            throw new FsException(Errno.EIO);
        });

        Report report = new Checker(straying.subject()).replay(trace);

        assertThat(created).containsExactly("/~probe", "/~probe");
        assertThat(report.coverage().crashStates()).isEqualTo(1);
        assertThat(report.findings())
                .singleElement()
                .matches(finding -> finding.violation().rule().equals("ERROR-4"));
    }
}
