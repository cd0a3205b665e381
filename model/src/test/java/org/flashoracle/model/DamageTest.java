package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Tree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** No contract lets a synced volume come back with any one thing wrong. */
class DamageTest {
    private static final byte[] DATA = new Fill.Random(7).bytes(9000);
    private static final Picture WHOLE = Picture.empty()
            .dir("/d")
            .file("/d/a", DATA)
            .link("/d/a", "/b")
            .file("/c", "cc")
            .symlink("/s", "d/a")
            .node("/n", FileType.CHAR_DEVICE, 0644, new byte[0])
            .with("/n", "device", 5);

    private static Run synced(Contract contract) {
        return Run.of(contract)
                .file("/c", 2, 'c')
                .does(
                        new Op.Mkdir("/d"),
                        new Op.Create("/d/a"),
                        new Op.Write(Run.at("/d/a"), 0, DATA.length, new Fill.Random(7)),
                        new Op.Link("/d/a", "/b"),
                        new Op.Symlink("d/a", "/s"),
                        new Op.Mknod("/n", FileType.CHAR_DEVICE, 5),
                        new Op.Sync());
    }

    private static List<Picture> damaged() {
        List<Picture> all = new ArrayList<>();
        for (String path : List.of("/b", "/c", "/d/a", "/n", "/s")) {
            Tree.Node node = WHOLE.node(path);
            all.addAll(List.of(
                    WHOLE.without(path),
                    WHOLE.unreadable(path),
                    WHOLE.plus(node),
                    WHOLE.dir(path),
                    WHOLE.without(path).plus(new Tree.Node(path + "x", node.stat(), node.content()))));
            for (String field : List.of("links", "mode", "uid", "gid", "device")) {
                all.add(WHOLE.with(path, field, 3));
            }
            int size = node.content().length;
            for (int at : new int[] {0, 4095, 4096, size - 1}) {
                if (0 <= at && at < size) {
                    byte[] flipped = node.content().clone();
                    flipped[at] ^= 1;
                    Tree.Node shorter = new Tree.Node(path, node.stat(), Arrays.copyOf(node.content(), at));
                    all.addAll(List.of(
                            WHOLE.replace(new Tree.Node(path, node.stat(), flipped)),
                            WHOLE.replace(shorter),
                            WHOLE.replace(shorter).with(path, "size", at),
                            WHOLE.with(path, "size", size + 1)));
                }
            }
        }
        all.addAll(List.of(
                WHOLE.file("/c", "cc\0"),
                WHOLE.with("/c", "links", 0),
                WHOLE.with("/b", "id", 1),
                WHOLE.with("/c", "id", 1).with("/s", "id", 1),
                WHOLE.without("/d"),
                WHOLE.unreadable("/d")));
        all.addAll(damagedUnderBothNames());
        return all;
    }

    /** The names of the linked file agree with each other, so only the model can tell that they are wrong. */
    private static List<Picture> damagedUnderBothNames() {
        byte[] flipped = DATA.clone();
        flipped[4096] ^= 1;
        Picture unlinked = WHOLE.without("/b");
        return List.of(
                unlinked.file("/d/a", flipped).link("/d/a", "/b"),
                unlinked.file("/d/a", Arrays.copyOf(DATA, DATA.length - 1)).link("/d/a", "/b"),
                unlinked.file("/d/a", Arrays.copyOf(DATA, DATA.length + 1)).link("/d/a", "/b"),
                unlinked.with("/d/a", "links", 1),
                WHOLE.with("/b", "links", 1).with("/d/a", "links", 1),
                WHOLE.with("/b", "links", 3).with("/d/a", "links", 3));
    }

    @ParameterizedTest
    @EnumSource(Contract.class)
    void oneWrongThingIsRejected(Contract contract) {
        Run run = synced(contract).judges(WHOLE, "ok");
        String family = contract.name() + "-";
        for (Op interrupted : Arrays.asList(null, new Op.Create("/d/new"), new Op.Idle())) {
            run.judgesCut(interrupted, WHOLE, "ok");
            assertThat(damaged())
                    .allSatisfy(picture ->
                            assertThat(Run.rule(run.cut(interrupted, picture))).startsWith(family));
        }
        assertThat(damaged())
                .allSatisfy(picture ->
                        assertThat(Run.rule(run.oracle.observe(picture.tree()))).startsWith("TREE-"));
    }

    @ParameterizedTest
    @EnumSource(Contract.class)
    void oneWrongThingIsRejectedAtTheNextMountToo(Contract contract) {
        Run run = synced(contract).recovers(null, WHOLE).does(new Op.Remount()).sees(WHOLE);
        assertThat(damaged())
                .allSatisfy(picture ->
                        assertThat(run.oracle.observe(picture.tree())).isInstanceOf(Verdict.Rejected.class));
    }

    @Test
    void onlyIsolatedToleratesStrayNamesAndChangedDirectories() {
        for (Picture picture : List.of(WHOLE.file("/stray", ""), WHOLE.with("/d", "mode", 0))) {
            synced(Contract.STRICT).judgesCut(null, picture, "STRICT-1");
            synced(Contract.SYNCED).judgesCut(null, picture, "SYNCED-1");
            synced(Contract.ISOLATED).judgesCut(null, picture, "ok");
        }
    }

    @ParameterizedTest
    @EnumSource(Contract.class)
    void aWriteThatWasCutExcusesNothingInOtherObjects(Contract contract) {
        Run run = synced(contract).does(new Op.Create("/w"));
        Op write = Run.write(Run.at("/w"), 0, 3, 'w');
        run.judgesCut(write, WHOLE.file("/w", "ww"), "ok");
        assertThat(damaged())
                .allSatisfy(picture -> assertThat(Run.rule(run.cut(write, picture.file("/w", "ww"))))
                        .startsWith(contract.name() + "-"));
    }

    @ParameterizedTest
    @CsvSource({"STRICT, STRICT-1, STRICT-1", "SYNCED, SYNCED-3, SYNCED-1", "ISOLATED, ok, ok"})
    void withoutASyncOnlyIsolatedToleratesDamage(Contract contract, String contents, String names) {
        Picture whole = Picture.empty().file("/a", "aa");
        Run.of(contract)
                .file("/a", 2, 'a')
                .judgesCut(null, whole.file("/a", "ab"), contents)
                .judgesCut(null, whole.file("/a", "a"), contents)
                .judgesCut(null, Picture.empty().file("/b", "aa"), names)
                .judgesCut(null, whole.with("/a", "links", 2), names);
    }
}
