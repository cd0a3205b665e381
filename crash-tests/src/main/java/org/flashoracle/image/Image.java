package org.flashoracle.image;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.flashoracle.impl.yaffs2.Yaffs2;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Stat;
import org.flashoracle.spec.Target;
import org.jspecify.annotations.Nullable;

/** An image that is mounted read-only. {@link Images#open} makes one. */
public final class Image implements AutoCloseable {
    /**
     * One name in the image.
     *
     * @param stat with defaults for what the file system does not keep, and size 0 but for files and symbolic links
     * @param linkTarget null unless it is a symbolic link
     */
    public record Entry(String path, Stat stat, @Nullable String linkTarget) {}

    private final Path file;
    private final Target target;
    private final Geometry geometry;
    private final Capabilities capabilities;
    private final FileSystem volume;

    Image(Path file, Target target, Geometry geometry, Capabilities capabilities, FileSystem volume) {
        this.file = file;
        this.target = target;
        this.geometry = geometry;
        this.capabilities = capabilities;
        this.volume = volume;
    }

    /** The file system that wrote it. */
    public Target target() {
        return target;
    }

    public Geometry geometry() {
        return geometry;
    }

    /** The settings that would make an image of the same layout, where the volume does not record them itself. */
    public Map<String, String> settings() {
        return target instanceof Yaffs2 yaffs2 ? yaffs2.settings() : Map.of();
    }

    /** The root, then every name, depth first and sorted. No file's data is read. */
    public List<Entry> entries() throws DamagedImageException {
        return VolumeScan.of(file, volume, capabilities);
    }

    /** What the file system's own check finds, and whether the tree can be listed. Empty for a sound image. */
    public List<String> fsck() {
        List<String> problems = ownCheck();
        try {
            List<Entry> unused = entries();
        } catch (DamagedImageException e) {
            problems.add(e.problem());
        }
        return List.copyOf(problems);
    }

    /**
     * Writes the whole tree into a directory, or nothing at all. It never writes outside it, and never overwrites.
     *
     * @param directory made if it is missing
     * @param progress hears each path as its turn comes
     * @return a line for each thing that was left out, such as a device node
     * @throws BadInputException if the directory already has one of the names
     * @throws DamagedImageException if {@link #fsck} would find a problem
     */
    public List<String> extract(Path directory, Consumer<String> progress) throws IOException {
        Extractor extractor = new Extractor(file, volume, capabilities, entries(), directory);
        // A mount may pass over a damaged page, and the copy would then be wrong without a word.
        List<String> problems = ownCheck();
        if (!problems.isEmpty()) {
            String more = problems.size() > 1 ? " (and " + (problems.size() - 1) + " more, which fsck lists)" : "";
            throw new DamagedImageException(file, problems.get(0) + more);
        }
        return extractor.run(progress);
    }

    /**
     * As {@link #extract}, but it also takes a damaged image whose tree can still be listed and read. Names and data may
     * then be missing or out of date.
     */
    public List<String> salvage(Path directory, Consumer<String> progress) throws IOException {
        return new Extractor(file, volume, capabilities, entries(), directory).run(progress);
    }

    /** What the file system wants its owner to know, though it is no damage. */
    public List<String> notices() {
        return volume.notices();
    }

    @Override
    public void close() {
        volume.powerOff();
    }

    private List<String> ownCheck() {
        try {
            return new ArrayList<>(volume.fsck());
        } catch (FsException e) {
            return new ArrayList<>(List.of("the check could not finish: " + e.getMessage()));
        }
    }
}
