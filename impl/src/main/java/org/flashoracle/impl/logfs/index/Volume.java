package org.flashoracle.impl.logfs.index;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.log.Allocator;
import org.flashoracle.impl.logfs.log.BlockTable;
import org.flashoracle.impl.logfs.log.Eraser;
import org.flashoracle.impl.logfs.log.Log;
import org.flashoracle.impl.logfs.log.WriteAccess;
import org.flashoracle.impl.wear.WearPolicy;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;
import org.jspecify.annotations.Nullable;

/** A volume in memory. It puts the parts together, and makes room before each change. No part refers back to it. */
public final class Volume {
    /** Something to do with a volume. */
    public interface Work {
        void run() throws FsException;
    }

    public final Layout layout;
    public final Host host;
    public final WearPolicy policy;
    public final ChunkDevice device;
    public final Index index;
    public final BlockTable blocks;
    public final ObjectTable objects;
    public final WriteAccess access = new WriteAccess();
    public final Eraser eraser;
    public final Allocator allocator;
    public final Log log;
    public final RecordWriter writer;
    public final Collector collector;

    public Volume(ChunkDevice device, Index index, WearPolicy policy, Host host) {
        this.layout = device.layout;
        this.host = host;
        this.policy = policy;
        this.device = device;
        this.index = index;
        this.blocks = index.blocks();
        this.objects = index.objects();
        this.eraser = new Eraser(device, blocks, index.wear(), objects, host);
        this.allocator = new Allocator(blocks, eraser, policy, host);
        this.log = new Log(device, blocks, allocator, objects, access, host);
        this.writer = new RecordWriter(device, index, log, eraser, host);
        this.collector = new Collector(device, index, allocator, eraser, log, writer, policy, access, host);
    }

    /** Writes a chunk of a file: a whole chunk's worth of {@code data}, with zeros after the valid bytes. */
    public void writeData(FsObject file, int position, byte[] data, int at, int validBytes) throws FsException {
        writer.writeData(makeRoomFor(file.id), Tags.DATA, file, position, data, at, validBytes);
    }

    public void writeHeader(FsObject object, Header header) throws FsException {
        writeHeader(object, header, null);
    }

    /** Writes a header that takes the name of {@code loser}, if there is one. */
    public void writeHeader(FsObject object, Header header, @Nullable FsObject loser) throws FsException {
        writer.writeHeader(makeRoomFor(object.id), object, header, loser);
    }

    /**
     * A displaced object is kept from its name only by the newer header that has it. So it needs a nameless header of its
     * own before any other change. Making room may give it one.
     */
    public void confirmDisplaced() throws FsException {
        for (FsObject loser : List.copyOf(objects.displaced)) {
            int lane = makeRoomFor(loser.id);
            if (objects.displaced.contains(loser)) {
                writer.writeHeader(lane, loser, loser.currentHeader(), null);
            }
        }
    }

    /** Returns the lane in which a record of this object can now be written. */
    public int makeRoomFor(int objectId) throws FsException {
        access.require();
        decideOnSummaries();
        int lane = policy.laneForWrite(objectId);
        collector.makeRoom(lane);
        return lane;
    }

    /** Does all the work that is worth doing while nobody waits. */
    public void idlePass() throws FsException {
        for (int round = 0; round < collector.longestPass(); round++) {
            if (!idleStep(() -> false)) {
                return;
            }
        }
    }

    /** Works on one victim, but stops between records if {@code callerWaits}. Returns false if there was none. */
    public boolean idleStep(BooleanSupplier callerWaits) throws FsException {
        decideOnSummaries();
        return access.isOpen() && collector.idleStep(callerWaits);
    }

    /** Frees the blocks that a mount or a format has found empty. */
    public void freeEmptyBlocks() {
        blocks.freeEmptyBlocks(index.wear()::covers, policy.spreadBound());
    }

    /** Ends the log with a mark, which vouches for the record before it, and gives each open block its summary. */
    public void close() throws FsException {
        assert objects.digest == objects.countDigest() : "invariant 3: the newest record describes the volume";
        decideOnSummaries();
        if (!log.endsWithMark) {
            collector.retireFailingBlocks();

            log.appendMark(collector.laneForTable(), writer.mark());
        }
        log.closeAll();
    }

    /** Does work that nobody asked for by name, and that is not missed if the volume is or turns read-only. */
    public void unlessWornOut(Work work) throws FsException {
        try {
            if (access.isOpen()) {
                work.run();
            }
        } catch (FsException e) {
            if (e.errno() != Errno.EROFS) {
                throw e;
            }
        }
    }

    public int freeChunks() {
        return Math.max(0, layout.capacity() - objects.used);
    }

    /** Summaries take nothing from the capacity: a volume that needs their chunks does without them. */
    private void decideOnSummaries() {
        blocks.summarising = layout.allowsSummaries() && freeChunks() >= layout.blocks();
    }
}
