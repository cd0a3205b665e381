package org.flashoracle.speed;

import java.util.concurrent.TimeUnit;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.logfs.LogFsTarget;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Mounts a half-full chip, held in a heap of 2 GiB. With 8,192 blocks it is the k9k8g08. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgs = {"-XX:+UseSerialGC", "-Xms2g", "-Xmx2g"})
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class MountSpeed {
    @Param({"1024", "2048", "4096", "8192"})
    public int blocks;

    private Chip chip;

    @Setup
    public void fillHalf() throws FsException {
        chip = new Chip(Geometry.nand(2048, 64, 64, blocks));
        new LogFsTarget().format(chip, () -> 0);
        FileSystem fs = mount();
        byte[] bytes = new Fill.Random(1).bytes(512 << 10);
        for (int n = 0; n < chip.geometry().dataBytes() / 2 / bytes.length; n++) {
            fs.create("/f" + n);
            int handle = fs.open("/f" + n);
            fs.write(handle, 0, bytes, 0, bytes.length);
            fs.close(handle);
        }
        fs.unmount();
    }

    @Benchmark
    public FileSystem mount() throws FsException {
        return new LogFsTarget().mount(chip, () -> 0);
    }
}
