package org.flashoracle.adapter;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.Op;

/**
 * What a volume will be asked after its mount, as long as nothing is refused: some operations, and then its whole tree.
 * An adapter that takes batches gets it all at once. Its answers and its uses of the device are still taken one by one,
 * as the checker comes to each request, so nothing is judged any differently.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public record Itinerary(List<Op> operations) {
    public static final Itinerary ONLY_LOOK = new Itinerary(List.of());

    /** The checker asked for something else. The target has gone on without it, so that life is void. */
    public static final class Left extends RuntimeException {
        Left() {
            super("the checker left its itinerary", null, false, false);
        }
    }

    /** The requests from the mount on, up to the first that cannot be foreseen. */
    List<Frame> frames(Frame mount, boolean walks) {
        List<Frame> frames = new ArrayList<>();
        frames.add(mount);
        for (Op op : operations) {
            if (op instanceof Op.Create create) {
                frames.add(Frame.of(Kind.CREATE).with(create.path()));
            } else if (op instanceof Op.Unlink unlink) {
                frames.add(Frame.of(Kind.UNLINK).with(unlink.path()));
            } else if (op instanceof Op.Put put) {
                frames.add(Frame.of(Kind.PUT).with(put.path(), put.fill().bytes(put.length())));
            } else if (op instanceof Op.Write write && write.file() instanceof FileRef.Path file) {
                frames.addAll(
                        writing(0, file.path(), write.offset(), write.fill().bytes(write.length())));
            } else if (op instanceof Op.Remount) {
                frames.addAll(List.of(Frame.of(Kind.UNMOUNT), Frame.of(Kind.END), mount));
            } else {
                return frames;
            }
        }
        if (walks) {
            frames.add(Frame.of(Kind.WALK, 0));
        }
        return frames;
    }

    /** Opens a file, writes to it and closes it. */
    static List<Frame> writing(int handle, String path, long position, byte[] bytes) {
        return List.of(
                Frame.of(Kind.OPEN, handle).with(path),
                Frame.of(Kind.WRITE, handle, position).with(bytes),
                Frame.of(Kind.CLOSE, handle));
    }
}
