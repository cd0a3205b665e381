package org.flashoracle.impl.logfs;

import java.util.Arrays;
import org.flashoracle.spec.FsException;

/**
 * Appends chunks. Nothing is updated in place: the chunk with the highest serial is the truth, and each method changes
 * memory only after its chunk is on flash. So a cut or a failure leaves a change wholly done or not done at all.
 */
final class Log {
    /** The highest serial on flash. */
    long lastSerial;
    /** Whether that serial is an unmount's, so that the next mount has nothing to recover. */
    boolean endsClean;
    /** Whether the mount found that serial's chunk torn. */
    boolean endsTorn;
    /** The highest serial that is not torn. */
    long newestSerial;
    /** The block that holds that chunk, or its latest copy. */
    int newestBlock = -1;

    private final Volume volume;
    private final byte[] buffer;

    Log(Volume volume) {
        this.volume = volume;
        this.buffer = new byte[volume.layout.chunkSize];
    }

    /** Writes a chunk of a file: a whole chunk's worth of {@code data}, with zeros after the valid bytes. */
    void writeData(FsObject file, int index, byte[] data, int at, int validBytes) throws FsException {
        int lane = makeRoomFor(file.id);
        volume.objects.setData(file, index, append(lane, Tags.DATA, file.id, index + 1, validBytes, data, at));
    }

    /** Writes a chunk of the wear table. The collector does this, so it cannot wait for a collection. */
    void writeWearTable(int index, byte[] data) throws FsException {
        FsObject table = volume.objects.wearTable;
        int lane = volume.policy.laneForWrite(table.id);
        volume.objects.setData(table, index, append(lane, Tags.DATA, table.id, index + 1, data.length, data, 0));
    }

    /** Writes an object's header. One that cuts off whole chunks says so in its tags, and cancels them. */
    void writeHeader(FsObject object, Header header) throws FsException {
        writeHeader(makeRoomFor(object.id), object, header);
    }

    /** Writes the root of a new volume. It voids every chunk before it, so it may use the reserve. */
    void writeNewRoot(Header header) throws FsException {
        volume.requireWritable();
        int lane = volume.policy.laneForWrite(ObjectTable.ROOT_ID);
        volume.objects.epoch = lastSerial + 1;
        writeHeader(lane, volume.objects.root, header);
    }

    private void writeHeader(int lane, FsObject object, Header header) throws FsException {
        ObjectTable objects = volume.objects;
        Layout layout = volume.layout;
        header.encode(buffer);
        if (object == objects.root) {
            new Superblock(layout.geometry, layout.formatByte(), objects.epoch, objects.nextId).encode(buffer);
        }
        int keep = layout.chunksFor(header.size());
        boolean shrinks = keep < layout.chunksFor(object.size);
        int kind = Tags.HEADER | (shrinks ? Tags.SHRINKS : 0) | (header.isNameless() ? Tags.NAMELESS : 0);
        objects.setHeader(object, header, append(lane, kind, object.id, shrinks ? keep : 0, 0, buffer, 0));
        if (shrinks) {
            objects.shrink(object, keep);
        }
    }

    /** Records that everything before is whole, and how much of it is in use. The record is dead from the start. */
    void writeCleanMark() throws FsException {
        if (!endsClean) {
            int lane = makeRoomFor(ObjectTable.ROOT_ID);
            Arrays.fill(buffer, Bytes.ERASED);
            append(lane, Tags.CLEAN, Header.NO_OBJECT, volume.objects.used, 0, buffer, 0);
            endsClean = true;
        }
    }

    /**
     * Programs a chunk and returns where. If that fails, its block is given up and the chunk goes elsewhere under the
     * same serial: should the failed one have readable tags, a mount sees two twins and takes the whole one. That holds
     * even if the failed one reads back, since it may not last.
     */
    int program(int lane, Tags tags, byte[] data, int at) throws FsException {
        FsObject owner = volume.objects.ownerOf(tags);
        int failedButWhole = FsObject.NO_CHUNK;
        while (findRoom()) {
            int chunk = volume.allocator.nextChunk(lane);
            int block = volume.layout.blockOf(chunk);
            Tags placed = tags.inBlock(
                    volume.blocks.sequence(block), volume.blocks.eraseCount(block) & volume.layout.format.countMask());
            boolean succeeded = volume.device.write(chunk, placed, data, at);
            if (owner != null && (succeeded || volume.device.readTags(chunk) != null)) {
                owner.chunksOnFlash++;
            }
            if (tags.serial() == newestSerial) {
                newestBlock = block;
            }
            if (succeeded) {
                return chunk;
            }
            volume.allocator.close(block);
            volume.blocks.markFailing(block);
            if (volume.device.readsBack(chunk, placed, data, at)) {
                failedButWhole = chunk;
            }
        }
        // A mount would believe a chunk that reads whole, whatever the chip reported, so we cannot report failure.
        if (failedButWhole == FsObject.NO_CHUNK) {
            throw volume.giveUp("no erased block is left");
        }
        return failedButWhole;
    }

    /**
     * Copies the newest chunk though it is dead, for when nothing new may be written yet. Without it an old clean mark
     * could become the newest, and speak for a volume that has changed since.
     */
    void keepNewest() throws FsException {
        int first = volume.layout.firstChunk(newestBlock);
        for (int chunk = first; chunk < first + volume.layout.chunksPerBlock; chunk++) {
            Tags tags = volume.device.read(chunk, buffer, 0);
            if (tags != null && tags.serial() == newestSerial) {
                program(volume.policy.laneForWrite(ObjectTable.WEAR_TABLE_ID), tags, buffer, 0);
                return;
            }
        }
    }

    private boolean findRoom() {
        while (!volume.allocator.hasRoom()) {
            if (!volume.eraser.eraseDeadBlock()) {
                return false;
            }
        }
        return true;
    }

    private int makeRoomFor(int objectId) throws FsException {
        volume.requireWritable();
        int lane = volume.policy.laneForWrite(objectId);
        volume.collector.makeRoom(lane);
        return lane;
    }

    private int append(int lane, int kind, int objectId, int chunkId, int validBytes, byte[] data, int at)
            throws FsException {
        if (lastSerial == Tags.MAX_SERIAL) {
            throw volume.giveUp("the serial numbers are used up");
        }
        endsClean = false;
        newestSerial = lastSerial + 1;
        int crc = Bytes.crc(data, at, volume.layout.chunkSize);
        return program(lane, new Tags(kind, objectId, chunkId, validBytes, ++lastSerial, crc, 0, 0), data, at);
    }
}
