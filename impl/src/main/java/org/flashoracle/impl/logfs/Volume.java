package org.flashoracle.impl.logfs;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.impl.wear.Policies;
import org.flashoracle.impl.wear.WearPolicy;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Host;
import org.jspecify.annotations.Nullable;

/** The parts of a volume in memory, through which they reach each other. */
final class Volume {
    /** Something to do with a volume. */
    interface Work {
        void run() throws FsException;
    }

    final Layout layout;
    final Host host;
    final WearPolicy policy;
    final ChunkDevice device;
    final BlockTable blocks;
    final ObjectTable objects;
    final Allocator allocator;
    final Log log;
    final WearTable wearTable;
    final Eraser eraser;
    final Collector collector;

    /** What the mount found that no power cut explains. */
    final List<String> damage = new ArrayList<>();
    /** Objects that lost their name to a rename, and whose own header does not say so yet. */
    final List<FsObject> shadowed = new ArrayList<>();

    private @Nullable String whyReadOnly;

    Volume(Flash flash, Layout layout, Host host, Settings settings) {
        this.layout = layout;
        this.host = host;
        this.policy = Policies.create(settings.policy(), layout.blocks());
        this.device = new ChunkDevice(flash, layout);
        this.blocks = new BlockTable(layout);
        this.objects = new ObjectTable(layout, blocks);
        this.allocator = new Allocator(blocks, policy);
        this.log = new Log(this);
        this.wearTable = new WearTable(this);
        this.eraser = new Eraser(this);
        this.collector = new Collector(this);
    }

    boolean isFormatted() {
        return objects.root.headerChunk != FsObject.NO_CHUNK;
    }

    boolean isWritable() {
        return whyReadOnly == null;
    }

    void requireWritable() throws FsException {
        if (whyReadOnly != null) {
            throw new FsException(Errno.EROFS, "the volume is read-only: " + whyReadOnly);
        }
    }

    void turnReadOnly(String why) {
        if (whyReadOnly == null) {
            whyReadOnly = why;
        }
    }

    /** Turns read-only, and gives the error for the change that was under way. */
    FsException giveUp(String why) {
        turnReadOnly(why);
        return new FsException(Errno.EROFS, "the volume is read-only: " + why);
    }

    boolean isWornOut() {
        return blocks.badBlocks() > layout.badBlockAllowance();
    }

    /** Turns read-only if too few good blocks are left for the capacity. */
    void checkWear() {
        if (isWornOut()) {
            turnReadOnly(blocks.badBlocks() + " blocks are bad, and " + layout.badBlockAllowance() + " may be");
        }
    }

    /** Does work that nobody asked for by name, and that is not missed if the volume is or turns read-only. */
    void unlessWornOut(Work work) throws FsException {
        try {
            if (isWritable()) {
                work.run();
            }
        } catch (FsException e) {
            if (e.errno() != Errno.EROFS) {
                throw e;
            }
        }
    }

    int freeChunks() {
        return Math.max(0, layout.capacity() - objects.used);
    }
}
