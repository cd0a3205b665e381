package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flashoracle.model.Run.at;
import static org.flashoracle.model.Run.write;

import java.util.List;
import java.util.stream.Collectors;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Tree;
import org.junit.jupiter.api.Test;

/** A tree beside the allowed states. Each row reads "path: allowed | allowed = found", with "!" where they differ. */
class ContrastTest {
    private static final String ROOT = "/: a directory = a directory";

    private final Run run = Run.strict().file("/a", 2, 'a').does(new Op.Symlink("a", "/s"));
    private final Picture whole = Picture.empty().file("/a", "aa").symlink("/s", "a");

    @Test
    void aTreeThatFitsDiffersNowhere() {
        Contrast contrast = Contrast.of(whole.tree(), run.oracle);
        assertThat(contrast.seen()).isTrue();
        assertThat(contrast.states()).containsExactly(new Contrast.State("as the operations left it", null));
        assertThat(rows(contrast))
                .containsExactly(
                        ROOT,
                        "/a: a file of 2 bytes = a file of 2 bytes",
                        "/s: a symbolic link to \"a\" = a symbolic link to \"a\"");
    }

    @Test
    void everyDifferenceShowsAndNotOnlyTheFirst() {
        Contrast contrast = Contrast.of(
                whole.dir("/0").file("/a", "ab").with("/s", "uid", 3).dir("/z").tree(), run.oracle);
        assertThat(contrast.states().get(0).objection()).isEqualTo("/0 is a directory; allowed: /0 is absent");
        assertThat(rows(contrast))
                .containsExactly(
                        ROOT,
                        "/0: absent! = a directory",
                        "/a: a file of 2 bytes!here it has at byte 1 0x61; as found it has at byte 1 0x62, not 0x61 = a file of 2 bytes",
                        "/s: a symbolic link to \"a\"!here it has user 0; as found it has user 3 = a symbolic link to \"a\"",
                        "/z: absent! = a directory");
    }

    @Test
    void aWrongNameOrTypeNeedsNoFurtherWordsAndASharedIdDoes() {
        assertThat(rows(whole.without("/s"))).endsWith("/s: a symbolic link to \"a\"! = absent");
        assertThat(rows(whole.dir("/s"))).endsWith("/s: a symbolic link to \"a\"! = a directory");
        assertThat(rows(whole.without("/a").plus(whole.node("/s"))))
                .endsWith("/s: a symbolic link to \"a\"! = a symbolic link to \"a\", listed 2 times");
        assertThat(rows(whole.with("/a", "id", 1).with("/s", "id", 1)).get(2)).contains("as found it has the id of /a");
    }

    @Test
    void withoutATreeNothingDiffers() {
        Contrast contrast = Contrast.of(null, run.oracle.crash(new Op.Unlink("/a"), 9), null);
        assertThat(contrast.seen()).isFalse();
        assertThat(contrast.states())
                .containsExactly(
                        new Contrast.State("before the operation", null),
                        new Contrast.State("after the operation", null));
        assertThat(rows(contrast)).contains("/a: a file of 2 bytes | absent = absent");
    }

    @Test
    void aCutHasAColumnForEachState() {
        assertThat(rows(Contrast.of(whole.without("/a").tree(), run.oracle.crash(new Op.Rename("/a", "/b"), 9), null)))
                .contains("/a: a file of 2 bytes! | absent = absent", "/b: absent | a file of 2 bytes! = absent");
        assertThat(Contrast.of(whole.tree(), Run.strict().oracle.crash(null, 9), run.oracle.crash(null, 9))
                        .states())
                .map(state -> state.title() + (state.objection() == null ? " fits" : ""))
                .containsExactly("the new volume", "the old volume fits");
    }

    @Test
    void aFileThatMayHoldSeveralThingsSaysSo() {
        Run synced = Run.of(Contract.SYNCED).file("/a", 2, 'a');
        assertThat(fileAfterCut(run, write(at("/a"), 1, 3, 'b')))
                .isEqualTo("a file of 2 bytes, with any prefix of the 3 bytes written at 1");
        assertThat(fileAfterCut(synced, write(at("/a"), 1, 3, 'b'))).startsWith("a file of 2 to 4 bytes: any mix");
        assertThat(fileAfterCut(synced, write(at("/a"), 1, 1, 'b'))).startsWith("a file of 2 bytes: any mix");
    }

    @Test
    void whatAFaultHidesOrTheContractGivesUpIsNotJudged() {
        run.does(new Op.Mkdir("/d"), new Op.Create("/d/x")).suffersFault();
        assertThat(rows(whole.unreadable("/d").unreadable("/z")))
                .contains("/d/x: anything: not judged = absent", "/z: absent! = unreadable (EIO)");
        assertThat(rows(Picture.empty().unreadable("/"))).allMatch(row -> row.contains("not judged"));
        Crash isolated = Run.of(Contract.ISOLATED)
                .file("/a", 2, 'a')
                .does(new Op.Sync())
                .oracle
                .crash(null, 9);
        assertThat(rows(Contrast.of(whole.tree(), isolated, null)))
                .endsWith(
                        "/a: a file of 2 bytes = a file of 2 bytes",
                        "/s: anything: not judged = a symbolic link to \"a\"");
        assertThat(Contrast.of(null, isolated, null).rows()).hasSize(2);
    }

    @Test
    void rowsAreInTheOrderOfATree() {
        Picture picture = whole.dir("/d")
                .dir("/d/x")
                .dir("/d.x")
                .dir("/d.x/y")
                .dir("/e")
                .dir("/e!")
                .dir("/e/z");
        assertThat(Contrast.of(picture.tree(), run.oracle).rows())
                .map(Contrast.Row::path)
                .isEqualTo(picture.entries().stream().map(Tree.Entry::path).toList());
    }

    private static String fileAfterCut(Run run, Op op) {
        return Contrast.of(null, run.oracle.crash(op, 9), null)
                .rows()
                .get(1)
                .allowed()
                .get(0)
                .words();
    }

    private List<String> rows(Picture picture) {
        return rows(Contrast.of(picture.tree(), run.oracle));
    }

    private static List<String> rows(Contrast contrast) {
        return contrast.rows().stream()
                .map(row -> row.allowed().stream()
                        .map(cell -> cell.words() + (cell.difference() == null ? "" : "!" + cell.difference()))
                        .collect(Collectors.joining(" | ", row.path() + ": ", " = " + row.found())))
                .toList();
    }
}
