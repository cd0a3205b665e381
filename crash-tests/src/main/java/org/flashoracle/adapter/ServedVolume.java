package org.flashoracle.adapter;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;

/** Answers the requests for one mounted volume. */
final class ServedVolume {
    private static final Frame OK = Frame.of(Kind.OK);

    private final FileSystem fs;

    /** From the checker's numbers to the file system's. */
    private final Map<Integer, Integer> handles = new HashMap<>();

    private boolean mounted = true;

    ServedVolume(FileSystem fs) {
        this.fs = fs;
    }

    Frame answer(Frame request) throws FsException {
        return switch (request.kind()) {
            case READLINK -> OK.with(fs.readlink(request.string(0)));
            case STAT -> Codes.frame(fs.stat(request.string(0)));
            case LIST -> OK.with(fs.list(request.string(0)));
            case READ -> read(request);
            case WRITE -> {
                byte[] bytes = request.data();
                yield Frame.of(Kind.OK, fs.write(handle(request), request.numbers()[1], bytes, 0, bytes.length));
            }
            case SPACE -> Frame.of(Kind.OK, fs.space());
            case FSCK -> OK.with(fs.fsck());
            case ERASE_COUNTS -> eraseCounts();
            default -> {
                perform(request);
                yield OK;
            }
        };
    }

    void powerOff() {
        if (mounted) {
            fs.powerOff();
        }
    }

    private void perform(Frame request) throws FsException {
        String first = request.string(0);
        switch (request.kind()) {
            case CREATE -> fs.create(first);
            case MKDIR -> fs.mkdir(first);
            case RMDIR -> fs.rmdir(first);
            case UNLINK -> fs.unlink(first);
            case RENAME -> fs.rename(first, request.string(1));
            case LINK -> fs.link(first, request.string(1));
            case SYMLINK -> fs.symlink(first, request.string(1));
            case MKNOD -> fs.mknod(first, Codes.TYPES.get(request.integer(0)), request.integer(1));
            case SETATTR -> fs.setAttributes(first, Codes.attributes(request));
            case OPEN -> handles.put(request.integer(0), fs.open(first));
            case CLOSE -> {
                int handle = handle(request);
                handles.remove(request.integer(0));
                fs.close(handle);
            }
            case TRUNCATE -> fs.truncate(handle(request), request.numbers()[1]);
            case FSYNC -> fs.fsync(handle(request));
            case SYNC -> fs.sync();
            case IDLE -> fs.idle();
            case UNMOUNT -> {
                mounted = false;
                fs.unmount();
            }
            default -> throw new FsException(Errno.ENOTSUP);
        }
    }

    private Frame read(Frame request) throws FsException {
        byte[] bytes = new byte[request.integer(2)];
        return OK.with(bytes, 0, fs.read(handle(request), request.numbers()[1], bytes, 0, bytes.length));
    }

    private Frame eraseCounts() {
        int[] counts = fs.eraseCounts().orElse(new int[0]);
        ByteBuffer bytes = ByteBuffer.allocate(counts.length * Integer.BYTES).order(LITTLE_ENDIAN);
        bytes.asIntBuffer().put(counts);
        return OK.with(bytes.array());
    }

    private int handle(Frame request) throws FsException {
        Integer handle = handles.get(request.integer(0));
        if (handle == null) {
            throw new FsException(Errno.EBADF);
        }
        return handle;
    }
}
