package org.flashoracle.impl.yaffs2;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Target;

/**
 * The image format of YAFFS2. It is a {@link Target} for its name, settings and limits alone: it reads and writes whole
 * images, runs on no chip, and is not registered for checking. {@code org.flashoracle.image.Images} is the usual way in.
 */
public final class Yaffs2 implements Target {
    /**
     * An image that has been read.
     *
     * @param format with the settings that were found
     * @param volume read-only; it follows no symbolic link
     */
    public record Opened(Yaffs2 format, Geometry geometry, FileSystem volume) {}

    private final Settings settings;

    /** With the settings of {@code mkyaffs2image}: little-endian, and tags with ECC at offset 0. */
    public Yaffs2() {
        this(Settings.DEFAULT);
    }

    private Yaffs2(Settings settings) {
        this.settings = settings;
    }

    /**
     * Finds an image's layout and scans it. Damage does not stop that; the volume's {@code fsck} lists it.
     *
     * @return empty if nothing in the file looks like YAFFS
     * @throws BadInputException if something does, but no layout fits or the file passes a limit
     */
    public static Optional<Opened> open(Path image) throws IOException {
        Dump dump = Dump.map(image);
        return Detector.find(dump).map(layout -> {
            Volume volume = new Volume(new Pages(dump, layout));
            return new Opened(new Yaffs2(Settings.of(layout)), volume.geometry(), volume);
        });
    }

    /**
     * Starts an image of a whole chip.
     *
     * @throws BadInputException if YAFFS2 cannot use such a chip
     */
    public Yaffs2Writer writer(Geometry geometry, OutputStream out) {
        Layout layout = layout(geometry);
        if (layout.chunkSize() < Header.BYTES) {
            throw new BadInputException(
                    "yaffs2 writes inband tags only in pages of 1024 bytes or more, not " + geometry);
        }
        return new Yaffs2Writer(layout, geometry.pages(), out);
    }

    /** The settings as {@link #configure} takes them. {@code tag-order} is left out if it is the {@code byte-order}. */
    public Map<String, String> settings() {
        return settings.toMap();
    }

    @Override
    public String name() {
        return "yaffs2";
    }

    @Override
    public Yaffs2 configure(Map<String, String> changes) {
        return new Yaffs2(settings.with(changes));
    }

    /** Each name takes a page, and so does the root, which the capacity leaves out. */
    @Override
    public Capabilities capabilities(Geometry geometry) {
        int chunkSize = layout(geometry).chunkSize();
        return Capabilities.of(Contract.SYNCED, new Capacity(chunkSize, geometry.pages() - 1, 1))
                .withFeatures(EnumSet.of(
                        Feature.HARD_LINKS,
                        Feature.SYMLINKS,
                        Feature.SPECIAL_FILES,
                        Feature.MODE,
                        Feature.OWNER,
                        Feature.TIMESTAMPS))
                .withLimits(Header.NAME_BYTES, Header.LINK_TARGET_BYTES, (long) Integer.MAX_VALUE * chunkSize);
    }

    /** Not supported. */
    @Override
    public void format(Flash flash, Host host) throws FsException {
        throw new FsException(Errno.ENOTSUP);
    }

    /** Not supported. */
    @Override
    public FileSystem mount(Flash flash, Host host) throws FsException {
        throw new FsException(Errno.ENOTSUP);
    }

    private Layout layout(Geometry geometry) {
        if (geometry.kind() != Geometry.Kind.NAND || geometry.pageSize() < Header.BYTES) {
            throw new BadInputException("yaffs2 needs NAND with pages of 512 bytes or more, not " + geometry);
        }
        Layout layout = settings.layout(geometry.pageSize(), geometry.spareSize());
        if (layout.spareNeeded() > geometry.spareSize()) {
            throw new BadInputException("yaffs2 needs " + layout.spareNeeded() + " spare bytes a page, and " + geometry
                    + " has " + geometry.spareSize()
                    + (layout.tagEcc() ? "; the setting tag-ecc=off saves " + TagEcc.BYTES : ""));
        }
        return layout;
    }
}
