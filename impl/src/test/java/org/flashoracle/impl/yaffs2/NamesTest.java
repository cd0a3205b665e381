package org.flashoracle.impl.yaffs2;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flashoracle.impl.yaffs2.Nand.tree;

import java.util.List;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Stat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
    private static final String SHOWN = ", and is shown in lost+found";

    private final Nand nand = new Nand();

    @Test
    void everyTypeHasItsAttributes() throws FsException {
        nand.directory(1, 0, "").set(268, 041777).directory(257, 1, "d");
        nand.file(258, 257, "f", 7)
                .set(268, 0104755)
                .set(272, 11)
                .set(276, 12)
                .set(284, -2)
                .set(460, 9);
        nand.hardLink(259, 1, "h", 258).symlink(260, 1, "s", Text.bytes("d/é"));
        int id = 261;
        for (int bits : new int[] {0010000, 0020000, 0060000, 0140000}) {
            nand.header(id++, Nand.SPECIAL, 1, Integer.toOctalString(bits), 0)
                    .set(268, bits)
                    .set(460, 9);
        }
        Volume volume = nand.mount();

        assertThat(tree(volume))
                .containsExactly(
                        "/10000:FIFO",
                        "/140000:SOCKET",
                        "/20000:CHAR_DEVICE",
                        "/60000:BLOCK_DEVICE",
                        "/d/",
                        "/d/f=_7",
                        "/h=_7",
                        "/s->d/é");
        assertThat(volume.stat("/h")).isEqualTo(new Stat(FileType.FILE, 258, 7, 2, 04755, 11, 12, 0xFFFF_FFFEL, 0));
        assertThat(volume.stat("/").mode()).isEqualTo(01777);
        assertThat(volume.stat("/s").size()).isEqualTo(4);
        assertThat(volume.stat("/20000").device()).isEqualTo(9);
        assertThat(volume.stat("/60000").device()).isEqualTo(9);
        assertThat(volume.fsck()).isEmpty();
        assertThat(volume.notices()).isEmpty();
    }

    @Test
    void aLinkOutlivesTheFirstName() throws FsException {
        nand.data(257, 1, "x").file(257, 1, "first", 1).hardLink(258, 1, "link", 257);
        nand.file(257, 1, "link", 1);
        assertThat(nand.mount().stat("/link").links()).isOne();
        assertTree(List.of("/link=x"));

        nand.hardLink(258, 4, "deleted", 257);
        assertTree(List.of("/link=x"));
    }

    @Test
    void aLinkKeepsWhatWasRenamedOverOrUnlinked() throws FsException {
        nand.data(257, 1, "x").file(257, 1, "a", 1).hardLink(258, 1, "b", 257);
        nand.file(259, 1, "a", 0).set(504, 257);
        nand.symlink(260, 3, "unlinked", "t").hardLink(261, 1, "c", 260);

        assertTree(List.of("/a=", "/b=x", "/c->t"));
    }

    @Test
    void whatCannotBeInATreeIsLeftOut() throws FsException {
        nand.hardLink(257, 1, "a", 999).file(258, 4, "deleted", 0).hardLink(259, 1, "b", 258);
        nand.hardLink(260, 1, "c", 1).hardLink(261, 1, "d", 261).symlink(262, 1, "e", "");
        nand.header(263, Nand.SPECIAL, 1, "f", 0).set(268, 0100644);

        assertTree(
                List.of(),
                "object 257 ('a') is a hard link to an object that does not exist, and is left out",
                "object 259 ('b') is a hard link to an object that does not exist, and is left out",
                "object 260 ('c') is a hard link to a directory, and is left out",
                "object 261 ('d') is of no known type, and is left out",
                "object 262 ('e') is a symbolic link without a target, and is left out",
                "object 263 ('f') is of no known type, and is left out");
    }

    @Test
    void orphansGoIntoLostAndFound() throws FsException {
        nand.data(257, 2, "x").file(258, 300, "a", 0).file(259, 300, "b", 0).file(260, 2, "obj257", 0);

        assertTree(
                List.of(
                        "/lost+found/",
                        "/lost+found/obj257=",
                        "/lost+found/obj257.2=_512 x",
                        "/lost+found/obj300/",
                        "/lost+found/obj300/a=",
                        "/lost+found/obj300/b="),
                "object 257 has data but no header" + SHOWN,
                "object 300 is a directory without a header" + SHOWN);
        assertThat(nand.mount().stat("/lost+found/obj257.2").mode()).isEqualTo(0644);
        assertThat(nand.mount().stat("/lost+found/obj300").mode()).isEqualTo(0755);
    }

    @Test
    void anEmptyLostAndFoundShowsOnlyIfItWasBuilt() throws FsException {
        nand.block(0, 0x1000).directory(2, 1, "lost+found");
        assertTree(List.of("/lost+found/"));

        nand.block(1, 0x1001).directory(2, 1, "lost+found");
        assertTree(List.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "..", "../a", "/"})
    void anImpossibleNameIsReplaced(String name) throws FsException {
        nand.file(257, 1, name, 0);

        assertTree(
                List.of("/lost+found/", "/lost+found/obj257="),
                "object 257 ('" + name + "') has an impossible name" + SHOWN);
    }

    @Test
    void nothingLiesBehindASymbolicLink() throws FsException {
        nand.directory(257, 1, "a")
                .file(258, 259, "b", 0)
                .symlink(259, 1, "a", "/etc")
                .data(257, 1, "newer");

        assertTree(
                List.of("/a->/etc", "/lost+found/", "/lost+found/obj257/", "/lost+found/obj258="),
                "object 257 ('a') has the same name as the newer object 259 ('a')" + SHOWN,
                "object 258 ('b') lies in object 259 ('a'), which is no directory" + SHOWN);
    }

    @Test
    void aLoopIsBrokenOnce() throws FsException {
        nand.directory(260, 257, "tail").directory(257, 258, "a").directory(258, 257, "b");
        nand.directory(259, 258, "c").directory(261, 261, "self");

        assertTree(
                List.of(
                        "/lost+found/",
                        "/lost+found/obj258/",
                        "/lost+found/obj258/a/",
                        "/lost+found/obj258/a/tail/",
                        "/lost+found/obj258/c/",
                        "/lost+found/obj261/"),
                "object 258 ('b') lies in a loop of directories" + SHOWN,
                "object 261 ('self') lies in a loop of directories" + SHOWN);
    }

    @Test
    void aDeletedDirectoryTakesItsNamesAlong() throws FsException {
        nand.file(258, 257, "a", 0).directory(257, 4, "deleted");

        assertTree(List.of());
        assertThat(nand.mount().notices())
                .containsExactly("object 258 ('a') is left out, since its directory was deleted");
    }

    @Test
    void textThatIsNotUtf8IsEscaped() throws FsException {
        nand.symlink(257, 1, "café", "ÿa");

        assertTree(List.of("/caf%E9->%FFa"));
        assertThat(nand.mount().notices()).hasSize(2).allMatch(line -> line.contains("is not UTF-8"));
    }

    @Test
    void textWithoutAnEndStopsAtItsField() throws FsException {
        nand.symlink(257, 1, "n".repeat(256), "t".repeat(160));

        assertTree(List.of("/" + "n".repeat(255) + "->" + "t".repeat(159)));
    }

    @Test
    void allPathsTogetherHaveALimit() {
        // With 256 bytes a level, 723 levels take just under 64 MiB.
        Nand deep = new Nand(Nand.SMALL, 8, 91);
        for (int level = 0; level < 723; level++) {
            deep.directory(257 + level, level == 0 ? 1 : 256 + level, "n".repeat(255));
        }
        assertThat(deep.mount().fsck()).isEmpty();

        deep.directory(2000, 256 + 723, "n".repeat(255));
        assertThatThrownBy(deep::mount).isInstanceOf(BadInputException.class).hasMessageContaining("limit of 64 MiB");
    }

    private void assertTree(List<String> lines, String... problems) throws FsException {
        Volume volume = nand.mount();
        assertThat(tree(volume)).isEqualTo(lines);
        assertThat(volume.fsck()).containsExactlyInAnyOrder(problems);
    }
}
