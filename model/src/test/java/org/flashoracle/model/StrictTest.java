package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.bytes;
import static org.flashoracle.model.Run.write;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.flashoracle.spec.Attributes;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Tree;
import org.flashoracle.spec.Violation;
import org.junit.jupiter.api.Test;

class StrictTest {
    private final Run run = Run.strict().file("/a", 2, 'a').file("/b", 3, 'b');
    private final Picture before = Picture.empty().file("/a", "aa").file("/b", "bbb");

    @Test
    void aRenameIsWholeOrAbsentAndThenStaysSo() {
        Op rename = new Op.Rename("/a", "/b");
        Picture after = Picture.empty().file("/b", "aa");
        run.judgesCut(rename, before, "ok")
                .judgesCut(rename, before.without("/b"), "STRICT-2")
                .judgesCut(rename, before.without("/a"), "STRICT-2")
                .judgesCut(rename, before.file("/b", "aa"), "STRICT-2")
                .judgesCut(null, after, "STRICT-1")
                .recovers(rename, after)
                .judges(before, "TREE-1");
    }

    @Test
    void attributesChangeInOneStep() {
        Op set = new Op.SetAttributes("/a", new Attributes(0600, 5, null, null));
        run.judgesCut(set, before.with("/a", "mode", 0600).with("/a", "uid", 5), "ok")
                .judgesCut(set, before.with("/a", "mode", 0600), "STRICT-2");
    }

    @Test
    void aFindingShowsBothStates() {
        Verdict verdict = run.cut(new Op.Truncate(at("/b"), 1), before.file("/b", "bb"));
        assertThat(verdict)
                .isEqualTo(new Verdict.Rejected(new Violation(
                        "STRICT-2",
                        "after a cut in truncate, the operation is neither wholly there nor wholly absent",
                        List.of("before the operation: /b has 3 bytes", "after it: /b has 1 byte"),
                        "/b has 2 bytes")));
    }

    @Test
    void aFindingLooksPastTheInterruptedOperation() {
        for (Picture picture : List.of(before, before.dir("/0"))) {
            Violation violation =
                    ((Verdict.Rejected) run.cut(new Op.Mkdir("/0"), picture.file("/b", "bxb"))).violation();
            assertThat(violation.rule()).isEqualTo("STRICT-1");
            assertThat(violation.found()).isEqualTo("/b has at byte 1 0x78, not 0x62");
        }
    }

    @Test
    void exactlyThePrefixesOfAWriteAreAccepted() {
        for (int offset = 0; offset <= 4; offset++) {
            for (char fill : "ab\0".toCharArray()) {
                Set<String> prefixes = new HashSet<>(Set.of("bbb"));
                StringBuilder file = new StringBuilder("bbb");
                for (int at = offset; at < offset + 2; at++) {
                    file.setLength(Math.max(file.length(), at + 1));
                    file.setCharAt(at, fill);
                    prefixes.add(file.toString());
                }
                Crash crash = run.oracle.crash(write(at("/b"), offset, 2, fill), 9);
                for (String text : texts(7)) {
                    Verdict verdict = crash.recovered(before.file("/b", text).tree());
                    assertThat(Run.rule(verdict)).isEqualTo(prefixes.contains(text) ? "ok" : "STRICT-3");
                    if (verdict instanceof Verdict.Accepted accepted) {
                        assertThat(Run.rule(accepted.next().step(new Op.Read(at("/b"), 0, 9), 10, bytes(text))))
                                .isEqualTo("ok");
                    }
                }
            }
        }
    }

    /** Every text of a, b and zero bytes up to a length. */
    static List<String> texts(int longest) {
        List<String> texts = new ArrayList<>(List.of(""));
        for (int i = 0; texts.get(i).length() < longest; i++) {
            texts.addAll(List.of(texts.get(i) + "a", texts.get(i) + "b", texts.get(i) + "\0"));
        }
        return texts;
    }

    @Test
    void bothNamesOfATornFileAgree() {
        Picture linked = before.file("/b", "xbb").link("/b", "/c");
        Tree.Node further = new Tree.Node("/c", linked.node("/c").stat(), new byte[] {'x', 'x', 'b'});
        run.does(new Op.Link("/b", "/c"))
                .judgesCut(write(at("/b"), 0, 3, 'x'), linked, "ok")
                .judgesCut(write(at("/b"), 0, 3, 'x'), linked.replace(further), "STRICT-1");
    }

    @Test
    void aTornFileThatAFaultHidesMayShowAnyPrefixLater() {
        run.suffersFault()
                .recovers(write(at("/b"), 1, 3, 'x'), before.unreadable("/b"))
                .judges(before, "ok")
                .judges(before.file("/b", "bzb"), "STRICT-3")
                .sees(before.file("/b", "bxb"))
                .judges(before, "TREE-3");
    }

    @Test
    void anOperationThatAFaultHidesMayShowEitherWayLater() {
        run.does(new Op.Mkdir("/d"))
                .suffersFault()
                .recovers(new Op.Create("/d/x"), before.unreadable("/d"))
                .judges(before.dir("/d"), "ok")
                .judges(before.dir("/d").file("/d/x", ""), "ok")
                .judges(before.dir("/d").without("/a"), "TREE-1");
    }
}
