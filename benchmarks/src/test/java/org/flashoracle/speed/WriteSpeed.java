package org.flashoracle.speed;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.logfs.LogFsTarget;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The hot15 workload on logfs with its defaults, without the model. The line "megabytes" is MB/s of user data. */
@State(Scope.Thread)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseSerialGC", "-XX:ActiveProcessorCount=1", "-Xms1g", "-Xmx1g", "-Xmn700m"})
@Warmup(iterations = 3, time = 2)
@Measurement(iterations = 5, time = 2)
public class WriteSpeed {
    private record File(String path, int size) {}

    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.OPERATIONS)
    public static class Written {
        public double megabytes;
    }

    private final SplittableRandom random = new SplittableRandom(1);
    private final byte[] noise = new Fill.Random(1).bytes(2 << 20);
    private final List<File> hot = new ArrayList<>();
    private FileSystem fs;

    @Setup
    public void fill() throws FsException {
        Chip chip = new Chip(Geometry.parse("large-page"));
        new LogFsTarget().format(chip, () -> 0);
        long[] clock = {0};
        fs = new LogFsTarget().mount(chip, () -> clock[0]++);
        long total = (long) (0.9 * chip.geometry().dataBytes());
        long hotBytes = 0;
        for (long filled = 0, n = 0; filled < total; n++) {
            File file = new File("/f" + n, (int) Math.min(total - filled, 2048L * random.nextInt(8, 513)));
            fs.create(file.path);
            rewrite(file);
            filled += file.size;
            if (hotBytes + file.size / 2 < 0.15 * filled) {
                hot.add(file);
                hotBytes += file.size;
            }
        }
    }

    @Benchmark
    public void hot15(Written written) throws FsException {
        written.megabytes += rewrite(hot.get(random.nextInt(hot.size()))) / 1e6;
    }

    private int rewrite(File file) throws FsException {
        int handle = fs.open(file.path);
        int count = fs.write(handle, 0, noise, random.nextInt(1 << 20), file.size);
        fs.close(handle);
        return count;
    }
}
