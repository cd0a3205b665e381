package org.flashoracle.stress;

import java.util.Arrays;
import java.util.Map;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.logfs.LogFsTarget;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Target;

/** A small mounted volume on which the collector has work to do, much of it in the file /a. */
final class Volume {
    static final int SIZE = 1024;
    static final byte[] OLD = new Fill.Random(1).bytes(SIZE);
    static final byte[] NEW = new Fill.Random(2).bytes(SIZE);

    private static final Map<String, String> EAGER = Map.of("policy", "greedy:free=8");
    private static final Target TARGET = new LogFsTarget().configure(EAGER);
    private static final Chip DIRTY = dirtyChip();

    interface Call {
        String run() throws FsException;
    }

    final FileSystem fs;
    private final Chip chip = copyOfDirtyChip();

    Volume() {
        this(TARGET);
    }

    Volume(Target target) {
        try {
            fs = target.mount(chip, () -> 1);
        } catch (FsException e) {
            throw new AssertionError(e);
        }
    }

    static Volume withThread() {
        return new Volume(new LogFsTarget().configure(Map.of("policy", EAGER.get("policy"), "background-ms", "1")));
    }

    /** What a call returned, the error that it gave, or the class of what it threw. */
    static String outcome(Call call) {
        try {
            return call.run();
        } catch (FsException e) {
            return e.errno().name();
        } catch (RuntimeException e) {
            return e.getClass().getSimpleName();
        }
    }

    /** The pass that the background thread makes, on the calling thread. */
    String collect() {
        return outcome(() -> {
            fs.idle();
            return "done";
        });
    }

    String contents(String path) {
        return outcome(() -> contents(fs, path));
    }

    /** What a later mount finds in a file, provided that both mounts pass fsck and some block was collected. */
    String afterwards(String path, boolean mustHaveCollected) {
        return outcome(() -> {
            if (mustHaveCollected
                    && (chip.counters().erases() == 0 || !fs.fsck().isEmpty())) {
                return "unsound";
            }
            FileSystem again = TARGET.mount(chip.snapshot(), () -> 2);
            return again.fsck().isEmpty() ? contents(again, path) : "unsound";
        });
    }

    private static String contents(FileSystem fs, String path) throws FsException {
        byte[] bytes = new byte[SIZE];
        int handle = fs.open(path);
        fs.read(handle, 0, bytes, 0, SIZE);
        fs.close(handle);
        return Arrays.equals(bytes, OLD) ? "old" : Arrays.equals(bytes, NEW) ? "new" : "garbled";
    }

    private static synchronized Chip copyOfDirtyChip() {
        return DIRTY.snapshot();
    }

    private static Chip dirtyChip() {
        try {
            Chip chip = new Chip(Geometry.parse("nand:512+64x4x12"));
            Target lazy = new LogFsTarget().configure(Map.of("policy", "greedy"));
            lazy.format(chip, () -> 0);
            FileSystem fs = lazy.mount(chip, () -> 0);
            fs.create("/a");
            fs.create("/b");
            int a = fs.open("/a");
            int b = fs.open("/b");
            for (int at = 0; at < SIZE; at += 512) {
                fs.write(a, at, OLD, at, 512);
                fs.write(b, 0, NEW, 0, SIZE);
                fs.write(b, 0, NEW, 0, SIZE);
            }
            fs.unmount();
            return chip;
        } catch (FsException e) {
            throw new AssertionError(e);
        }
    }
}
