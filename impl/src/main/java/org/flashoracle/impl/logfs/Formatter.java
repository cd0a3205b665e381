package org.flashoracle.impl.logfs;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.impl.wear.Victim;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;

/** Makes an empty volume. Erase counts and bad blocks are carried over from whatever volume was there. */
final class Formatter {
    private final Flash flash;
    private final Host host;
    private final Settings settings;
    private final Layout layout;

    Formatter(Flash flash, Host host, Settings settings) {
        this.flash = flash;
        this.host = host;
        this.settings = settings;
        this.layout = settings.layout(flash.geometry());
    }

    void format() throws FsException {
        Volume old = load();
        if (old.isFormatted()) {
            old = supersede(old);
            if (old.layout.formatByte() == layout.formatByte()) {
                return;
            }
        }
        startAfresh(old);
    }

    /**
     * Erasing an old volume block by block would leave part of it alive after a cut. So one new root voids it all,
     * and then its blocks are collected like any others.
     */
    private Volume supersede(Volume old) throws FsException {
        // Tidying a damaged volume could remove the signs of the damage, and a cut would leave it looking whole.
        if (old.damage.isEmpty()) {
            Recovery.run(old);
        }
        writeRoot(old);
        Volume volume = load();
        for (int block : leastErasedFirst(volume.blocks)) {
            if (volume.blocks.isGood(block)) {
                volume.collector.collect(new Victim(block, false));
                volume.collector.retireFailingBlocks();
            }
        }
        volume.log.writeCleanMark();
        return volume;
    }

    /** The root comes last, so that a cut leaves no volume at all. */
    private void startAfresh(Volume old) throws FsException {
        Volume volume = new Volume(flash, layout, host, settings);
        BlockTable blocks = volume.blocks;
        for (int block = 0; block < blocks.count(); block++) {
            blocks.setEraseCount(block, old.blocks.eraseCount(block));
            blocks.setState(block, old.blocks.isGood(block) ? State.CLOSED : State.BAD);
        }
        volume.checkWear();
        volume.requireWritable();
        blocks.nextSequence = settings.firstSequence();
        volume.log.lastSerial = Math.max(old.log.lastSerial, settings.firstSerial() - 1);
        for (int block : leastErasedFirst(blocks)) {
            if (!volume.device.erase(block, blocks.eraseCount(block) + 1)) {
                blocks.setState(block, State.BAD);
            } else {
                blocks.setEraseCount(block, blocks.eraseCount(block) + 1);
                blocks.setState(block, State.ERASED);
            }
        }
        volume.wearTable.saveAll();
        volume.checkWear();
        writeRoot(volume);
        volume.log.writeCleanMark();
    }

    private void writeRoot(Volume volume) throws FsException {
        volume.objects.nextId = settings.firstObjectId();
        volume.log.writeNewRoot(
                Header.fresh(ObjectType.DIRECTORY, host.now(), 0, "").named(ObjectTable.ROOT_ID, "", Header.NO_OBJECT));
    }

    private Volume load() throws FsException {
        return Mount.load(flash, host, settings, layout);
    }

    /** In this order, erasing each good block once does not widen the spread. */
    private static List<Integer> leastErasedFirst(BlockTable blocks) {
        return IntStream.range(0, blocks.count())
                .filter(blocks::isGood)
                .boxed()
                .sorted(Comparator.comparingInt(blocks::eraseCount))
                .toList();
    }
}
