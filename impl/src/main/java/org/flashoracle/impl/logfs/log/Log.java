package org.flashoracle.impl.logfs.log;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flashoracle.impl.logfs.format.Bytes;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Summary;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.impl.wear.WearPolicy;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;

/**
 * Appends records. Nothing is updated in place, and each record has a higher serial than all before it.
 *
 * <p>A record is <i>final</i>, and counts as soon as it is whole, unless it is a <i>draft</i>. Drafts are the copies that a
 * collection or a recovery puts in a block of the reserve before it has emptied another. They count only once a final
 * record follows, so a cut among them gives the block back, which is invariant 5.
 */
public final class Log {
    private static final int NONE = BlockTable.NONE;

    /** The highest serial on flash. */
    public long lastSerial;

    /** Whether the newest record is a mark, so that an unmount has nothing to add. */
    public boolean endsWithMark;

    private final ChunkDevice device;
    private final Layout layout;
    private final BlockTable blocks;
    private final Allocator allocator;
    private final Census census;
    private final WriteAccess access;
    private final Host host;
    private final byte[] buffer;

    /** The records of each open block, for its summary. */
    private final Map<Integer, List<Tags>> unsummarised = new HashMap<>();

    private boolean collecting;

    /** The lane that takes every record while they are drafts, so that drafts lie only in blocks opened for them. */
    private int draftLane = NONE;

    private int draftFlags = Tags.DRAFT;

    public Log(
            ChunkDevice device, BlockTable blocks, Allocator allocator, Census census, WriteAccess access, Host host) {
        this.device = device;
        this.layout = device.layout;
        this.blocks = blocks;
        this.allocator = allocator;
        this.census = census;
        this.access = access;
        this.host = host;
        this.buffer = new byte[layout.chunkSize];
    }

    /**
     * Programs a record and returns where. If that fails, its block is given up, and the record is the next thing to be
     * written again. So whatever the failed one looks like, it is superseded.
     */
    public int append(int lane, Change change, byte[] data, int at) throws FsException {
        access.require();
        int dataCrc = Bytes.crc(data, at, layout.chunkSize);
        int failedButWhole = NONE;
        for (int block = blockFor(lane); block != NONE; block = blockFor(lane)) {
            Tags record = place(change, isDrafting() ? draftFlags : 0, block, dataCrc);
            if (program(record, data, at)) {
                return record.address();
            }
            failedButWhole = !record.has(Tags.DRAFT) && device.isWhole(record) ? record.address() : failedButWhole;
        }
        access.end(lastSerial == Tags.MAX_SERIAL ? "the serial numbers are used up" : "no free block is left");
        // Memory and flash may part from here on, so memory can no longer say what a mount will need.
        blocks.held.set(0, blocks.count());
        if (failedButWhole == NONE) {
            throw access.refusal();
        }
        // A mount would believe it, whatever the chip reported, so we cannot report failure.
        Branch.FAILED_RECORD_STANDS.reached(host);
        return failedButWhole;
    }

    /** A victim's copies follow. They become drafts if they have to open a block of the reserve. */
    public void beginCollection() {
        collecting = true;
    }

    /** All records are drafts from here on. No block may be open. */
    public void beginDrafts(int lane) {
        assert allocator.room() == 0 : "drafts lie only in blocks that were opened for them";
        draftLane = lane;
    }

    /** The drafts from here on are last drafts, so the next thing after one of them must be {@link #seal}. */
    public void announceLastDraft() {
        draftFlags = Tags.DRAFT | Tags.LAST_DRAFT;
    }

    /** Writes a mark straight after the last draft. Returns false if there is none, or no room after it, or that fails. */
    public boolean seal(Change mark) {
        int block = allocator.blockOf(draftLane);
        List<Tags> records = unsummarised.getOrDefault(block, List.of());
        if (records.isEmpty()
                || !records.get(records.size() - 1).has(Tags.LAST_DRAFT)
                || lastSerial == Tags.MAX_SERIAL) {
            return false;
        }
        byte[] nothing = markData();
        return program(place(mark, 0, block, Bytes.crc(nothing, 0, nothing.length)), nothing, 0);
    }

    /** The next record is final again, and makes any drafts before it count. */
    public void endDrafts() {
        collecting = false;
        draftLane = NONE;
        draftFlags = Tags.DRAFT;
    }

    public boolean isDrafting() {
        return draftLane != NONE;
    }

    /** Writes the mark of an unmount. Nobody will write it again, so no draft may depend on it. */
    public void appendMark(int lane, Change mark) throws FsException {
        assert !blocks.areDraftsWaiting() : "invariant 4: nothing is lost with a mark that does not last";
        append(lane, mark, markData(), 0);
    }

    /** Closes the open blocks, each with its summary. */
    public void closeAll() {
        for (int lane = 0; lane < WearPolicy.LANES; lane++) {
            if (allocator.hasOpenBlock(lane)) {
                finish(allocator.blockOf(lane));
            }
        }
    }

    private void abandon(int block) {
        allocator.close(block);
        unsummarised.remove(block);
    }

    /** Lanes share a block before they go more than one deep into the reserve, since a collection gives only one back. */
    private int blockFor(int wanted) {
        int lane = isDrafting() ? draftLane : wanted;
        if (lastSerial == Tags.MAX_SERIAL) {
            return NONE;
        } else if (allocator.hasOpenBlock(lane) || (!isDrafting() && blocks.spare() < 0 && allocator.borrow(lane))) {
            return allocator.blockOf(lane);
        } else if (!allocator.open(lane)) {
            // What room is left lies after final records, where no draft may go.
            if (allocator.borrow(lane)) {
                draftLane = NONE;
            }
        } else if (collecting && blocks.spare() < 0) {
            draftLane = lane;
        }
        return allocator.blockOf(lane);
    }

    private Tags place(Change change, int flags, int block, int dataCrc) {
        int address = layout.firstChunk(block) + blocks.written(block);
        return new Tags(
                address,
                change.kind() | flags,
                change.objectId(),
                change.chunkId(),
                change.validBytes(),
                ++lastSerial,
                change.digestAt(address),
                dataCrc,
                blocks.sequence(block),
                blocks.erases(block));
    }

    private boolean program(Tags record, byte[] data, int at) {
        int block = layout.blockOf(record.address());
        assert blocks.state(block) == State.OPEN : "invariant 1: only a block that this mount erased is programmed";
        assert !record.has(Tags.DRAFT) || holdsOnlyDrafts(block)
                : "invariant 5: a cut among drafts gives their block back";
        endsWithMark = false;
        if (!device.write(record, data, at)) {
            fail(block);
            if (device.readTags(record.address()) != null) {
                census.strayed(record);
            }
            return false;
        }
        endsWithMark = record.is(Tags.MARK);
        blocks.noteWritten(record);
        unsummarised.computeIfAbsent(block, opened -> new ArrayList<>()).add(record);
        if (blocks.written(block) >= blocks.recordsPerBlock()) {
            finish(block);
        }
        return true;
    }

    /** Closes a block if it is open, with its summary. */
    public void finish(int block) {
        List<Tags> records = unsummarised.getOrDefault(block, List.of());
        abandon(block);
        if (blocks.summarising && !records.isEmpty() && records.size() < layout.chunksPerBlock) {
            Tags last = records.get(records.size() - 1);
            Summary.encode(records, layout.format, buffer);
            Tags summary = new Tags(
                    layout.lastChunk(block),
                    Tags.SUMMARY,
                    Header.NO_OBJECT,
                    records.size(),
                    0,
                    last.serial(),
                    last.digest(),
                    Bytes.crc(buffer, 0, buffer.length),
                    last.sequence(),
                    last.eraseCount());
            if (!device.write(summary, buffer, 0)) {
                fail(block);
            }
        }
    }

    private boolean holdsOnlyDrafts(int block) {
        return unsummarised.getOrDefault(block, List.of()).stream().allMatch(record -> record.has(Tags.DRAFT));
    }

    private void fail(int block) {
        Branch.PROGRAM_FAILED.reached(host);
        abandon(block);
        blocks.markFailing(block);
    }

    private byte[] markData() {
        Arrays.fill(buffer, Bytes.ERASED);
        return buffer;
    }
}
