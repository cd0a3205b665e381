package org.flashoracle.engine.generate;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Op;

/**
 * Draws one session with a file of records: it is opened, and read and changed in small pieces that lie near each
 * other. That is where a cache meets a seek.
 */
final class RecordFile {
    private final Capabilities declared;
    private final ArgumentGenerator pick;
    private final SplittableRandom random;
    private final List<Op> ops = new ArrayList<>();
    private final int slot;
    private final int boundary;
    private final int piece;
    private long size;
    private long position;

    private RecordFile(TraceBuilder builder, Geometry geometry, ArgumentGenerator pick, SplittableRandom random) {
        this.declared = builder.capabilities;
        this.pick = pick;
        this.random = random;
        this.slot = 1 + random.nextInt(OpGenerator.SLOTS);
        int wanted = random.nextBoolean() ? geometry.pageSize() : geometry.pageSize() * geometry.pagesPerBlock();
        this.boundary = (int)
                Math.max(1, Math.min(Math.min(wanted, 8192), builder.room.largestFile(builder.oracle.freeUnits()) / 3));
        this.piece = 1 + (boundary >> random.nextInt(7));
        this.size = 1L + random.nextInt(random.nextInt(3) == 0 ? piece : 3 * boundary);
    }

    static List<Op> session(TraceBuilder builder, Geometry geometry, ArgumentGenerator pick, SplittableRandom random) {
        return new RecordFile(builder, geometry, pick, random).draw(builder.room.path("rec", random.nextInt(2)));
    }

    private List<Op> draw(String path) {
        pick.closing(slot).ifPresent(ops::add);
        ops.addAll(List.of(
                new Op.Unlink(path),
                new Op.Create(path),
                new Op.Write(new FileRef.Path(path), 0, (int) size, pick.fill()),
                new Op.Open(slot, path)));
        int changesInTen = List.of(0, 3, 6).get(random.nextInt(3));
        for (int i = 4 + random.nextInt(16); i > 0; i--) {
            ops.add(random.nextInt(10) < changesInTen ? change() : read());
        }
        ops.add(new Op.Close(slot));
        return ops;
    }

    private Op read() {
        boolean seeks = seeks();
        long from = position;
        int length = length();
        position = Math.max(from, Math.min(size, from + length));
        return seeks ? new Op.Read(handle(), from, length) : new Op.ReadNext(slot, length);
    }

    private Op change() {
        int luck = random.nextInt(8);
        if (luck == 0) {
            return random.nextBoolean() ? new Op.Fsync(handle()) : new Op.Size(slot);
        } else if (luck == 1 && declared.has(Feature.TRUNCATE)) {
            size = Math.min(pick.position(size), size + boundary);
            return new Op.Truncate(handle(), size);
        }
        boolean seeks = seeks();
        long from = position;
        int length = length();
        position += length;
        size = Math.max(size, position);
        return seeks ? new Op.Write(handle(), from, length, pick.fill()) : new Op.WriteNext(slot, length, pick.fill());
    }

    /** Moves the position or leaves it, and says whether the next operation is to name it. */
    private boolean seeks() {
        long wanted = switch (random.nextInt(6)) {
            case 0, 1 -> position + random.nextInt(-piece, piece + 1);
            case 2 -> random.nextLong(size + 1);
            case 3 -> random.nextLong(size / boundary + 1) * boundary - random.nextInt(piece + 1);
            default -> position;
        };
        boolean stays = wanted == position;
        position = stays ? position : Math.max(0, Math.min(size, wanted));
        return !stays || !declared.offers(Call.NEXT) || random.nextBoolean();
    }

    private int length() {
        int toBoundary = boundary - (int) (position % boundary);
        return toBoundary <= 2 * piece && random.nextBoolean() ? toBoundary : 1 + random.nextInt(piece);
    }

    private FileRef handle() {
        return new FileRef.Handle(slot);
    }
}
