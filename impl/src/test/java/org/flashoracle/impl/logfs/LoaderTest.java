package org.flashoracle.impl.logfs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.ObjectType;
import org.flashoracle.impl.logfs.format.Superblock;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.FsObject;
import org.flashoracle.impl.logfs.index.ObjectTable;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.ops.LogFs;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a mount keeps, and keeps live, of records that are odd or lie in odd places. Block 1 holds the header of /a. */
class LoaderTest {
    private final Forge forge = Forge.formatted();

    LoaderTest() {
        forge.header(1, 3, Forge.file("a", 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", "a"})
    void aDirectoryThatDoesNotGetItsNameBringsNothingIn(String name) {
        forge.header(1, 4, Forge.named(ObjectType.DIRECTORY, ObjectTable.ROOT_ID, name));
        forge.header(1, 5, Forge.named(ObjectType.FILE, 4, "child"));
        forge.header(1, 3, Forge.file("a", 0));
        assertThat(forge.load().objects.get(5).exists).isFalse();
    }

    @Test
    void aHardLinkToAHeaderThatIsLostNamesNothing() {
        forge.data(1, 4, 1, 'x');
        forge.header(1, 5, Header.fresh(ObjectType.HARD_LINK, 0, 4, "").named(ObjectTable.ROOT_ID, "b"));
        forge.ruinData(forge.header(1, 6, Forge.file("c", 0)));
        forge.header(1, 7, Header.fresh(ObjectType.HARD_LINK, 0, 6, "").named(ObjectTable.ROOT_ID, "d"));
        assertThat(forge.load().objects.root.children).containsOnlyKeys("a");
    }

    @Test
    void underARootThatCannotBeBelievedNothingIsLoaded() {
        Forge other = Forge.formatted();
        other.header(1, 3, Forge.file("a", 0));
        other.root(1, 1000);
        forge.root(
                1,
                ObjectType.DIRECTORY,
                new Superblock(Geometry.nand(512, 64, 8, 17), forge.layout.formatByte(), 1, 3));
        assertThat(other.load().objects.get(3)).isNull();
        assertThat(forge.load().objects.get(3)).isNull();
    }

    @Test
    void anObjectThatAFormatVoidedDoesNotKeepItsId() {
        forge.root(2, forge.serial + 1);
        assertThat(forge.load().objects.get(3)).isNull();
    }

    @Test
    void ofTwoShrinksThatKeepAsMuchOnlyTheLaterLives() {
        forge.data(1, 3, 2, 'x');
        forge.shrink(1, 3, Forge.file("a", 512));
        forge.data(1, 3, 2, 'y');
        int later = forge.shrink(1, 3, Forge.file("a", 512));
        assertThat(forge.load().objects.get(3).shrinks)
                .extracting(FsObject.Shrink::chunk)
                .containsExactly(later);
    }

    @Test
    void aChunkBeyondTheEndOfTheTableIsNotPartOfIt() {
        forge.aside(() -> forge.data(2, ObjectTable.WEAR_TABLE_ID, 2, 'x'));
        forge.mark(2);
        assertThat(forge.load().index.damage()).isEmpty();
    }

    @Test
    void theNewestRecordMayLieInABlockWithoutTheHighestSerial() throws FsException {
        forge.data(2, 3, 1, 'a');
        forge.data(3, 3, 1, 'b');
        forge.ruinData(forge.data(2, 3, 1, 'x'));
        assertThat(forge.letters("/a")).isEqualTo("b");
    }

    @Test
    void ofTwoRecordsThatLookTornTheDigestPicksTheDamagedOne() {
        forge.data(1, 3, 1, 'a');
        forge.aside(() -> forge.ruinData(forge.data(2, 3, 1, 'x')));
        int damaged = forge.data(3, 3, 2, 'b');
        forge.ruinData(damaged);
        forge.mark(1);
        Volume volume = forge.load();
        assertThat(forge.branches).contains("damaged-end");
        assertThat(volume.blocks.isLive(damaged)).isTrue();
        assertThat(volume.index.damage()).isEmpty();
    }

    @Test
    void recoverySparesTheRecordBeforeADoubtfulOneEvenIfThatIsDead() throws FsException {
        forge.header(2, 4, Forge.file("b", 0).nameless());
        forge.data(5, 3, 1, 'a');
        forge.mount();
        assertThat(forge.erases()).containsExactly("erase 3");
    }

    @Test
    void draftsThatEraseAreNotDisowned() throws FsException {
        forge.data(7, 3, 1, 'x', Tags.DRAFT);
        forge.data(9, 3, 1, 'y', Tags.DRAFT);
        forge.mount();
        assertThat(forge.branches).contains("drafts-erased").doesNotContain("drafts-disowned");
    }

    /** Four blocks are empty and the reserve is five. The newest record shares its block with so many, and the rest are full. */
    @ParameterizedTest
    @CsvSource({"0, 1", "6, 7", "7, 1"})
    void recoveryEmptiesABlockIfTheCopiesFitInTheOneThatItTakes(int live, int copies) throws FsException {
        int chunkId = 1;
        for (int block = 0; block < 11; block++) {
            for (int i = block == 0 ? 2 : block == 1 ? 1 : 0; i < 8; i++) {
                forge.data(block, 3, chunkId++, 'a');
            }
        }
        for (int i = 0; i <= live; i++) {
            forge.data(11, 3, chunkId++, 'b');
        }
        forge.mount();
        assertThat(forge.copies).isEqualTo(copies);
    }

    @Test
    void aDamagedChunkIsNamedByItsOffset() throws FsException {
        forge.data(1, 3, 1, 'a');
        forge.ruinData(forge.data(1, 3, 3, 'c'));
        forge.mark(1);
        FileSystem fs = forge.mount();
        assertThatThrownBy(() -> fs.read(fs.open("/a"), 1024, new byte[1], 0, 1))
                .hasMessageContaining("offset 1024");
    }

    @Test
    void aDotCannotBeRenamed() throws FsException {
        FileSystem fs = forge.mount();
        fs.mkdir("/d");
        Disk.assertRefused(Errno.EBUSY, () -> fs.rename("/d/.", "/e"));
    }

    @Test
    void anUnmountFreesAFileThatOnlyAHandleKept() throws FsException {
        forge.mark(1);
        Volume volume = forge.load();
        FileSystem fs = LogFs.over(volume, 0);
        fs.open("/a");
        fs.unlink("/a");
        fs.unmount();
        assertThat(volume.objects.used).isZero();
    }
}
