package org.flashoracle.wear;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.flashoracle.check.Subject;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Op;

/**
 * Files of 16 to 1,024 KiB that fill 90% of a chip's data area, or as much of that as the target holds. On a chip of
 * less than 64 MiB they are smaller in proportion. Those that hold 15% of the data are hot.
 */
final class Population {
    private static final double FILL = 0.90;
    private static final double HOT = 0.15;
    private static final int LARGEST_FILE = 1024 * 1024;
    /** How many times the largest file is larger than the smallest, and the chip than the largest. */
    private static final int RATIO = 64;

    /** A file and its size in bytes. */
    record File(String path, int size) {}

    final List<File> all = new ArrayList<>();
    final List<File> hot = new ArrayList<>();
    /** The page size, but at least a sector: some NOR is programmed by the byte. */
    final int grain;

    Population(Subject subject, SplittableRandom random) {
        Capacity capacity = subject.capabilities().capacity();
        long chipBytes = subject.geometry().dataBytes();
        grain = Math.max(256, subject.geometry().pageSize());
        int largest = (int) Math.max(2, Math.min(LARGEST_FILE, chipBytes / RATIO) / grain);
        long grainsLeft = (long) (FILL * chipBytes) / grain;
        long unitsLeft = capacity.units();
        while (grainsLeft > 0) {
            int size = (int) Math.min(grainsLeft, random.nextInt(Math.max(1, largest / RATIO), largest + 1)) * grain;
            unitsLeft -= capacity.unitsPerObject() + (size + capacity.unitBytes() - 1L) / capacity.unitBytes();
            if (unitsLeft < 0) {
                break;
            }
            all.add(new File("/f" + all.size(), size));
            grainsLeft -= size / grain;
        }
        if (all.size() < 2) {
            throw new BadInputException(subject.geometry() + " is too small for a wear workload");
        }
        chooseHotFiles(random);
    }

    /** Creates and writes these files. */
    static List<Op> write(List<File> files, SplittableRandom random) {
        List<Op> ops = new ArrayList<>();
        for (File file : files) {
            ops.add(new Op.Create(file.path));
            ops.add(rewrite(file, random));
        }
        return ops;
    }

    static Op rewrite(File file, SplittableRandom random) {
        return new Op.Write(new FileRef.Path(file.path), 0, file.size, new Fill.Random(random.nextLong()));
    }

    private void chooseHotFiles(SplittableRandom random) {
        long wanted = (long) (HOT * all.stream().mapToLong(File::size).sum());
        List<File> candidates = new ArrayList<>(all);
        while (!candidates.isEmpty()) {
            File file = candidates.remove(random.nextInt(candidates.size()));
            if (file.size <= wanted || hot.isEmpty()) {
                hot.add(file);
                wanted -= file.size;
            }
        }
    }
}
