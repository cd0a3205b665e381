package org.flashoracle.impl.yaffs2;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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

    private static final String BYTE_ORDER = "byte-order";
    private static final String TAG_ECC = "tag-ecc";
    private static final String TAG_OFFSET = "tag-offset";

    private final int tagOffset;
    private final ByteOrder order;
    private final boolean tagEcc;

    /** With the settings of {@code mkyaffs2image}: little-endian, and tags with ECC at offset 0. */
    public Yaffs2() {
        this(0, ByteOrder.LITTLE_ENDIAN, true);
    }

    private Yaffs2(int tagOffset, ByteOrder order, boolean tagEcc) {
        this.tagOffset = tagOffset;
        this.order = order;
        this.tagEcc = tagEcc;
    }

    /**
     * Finds an image's layout and scans it. Damage does not stop that; the volume's {@code fsck} lists it.
     *
     * @return empty if nothing in the file looks like YAFFS
     * @throws BadInputException if something does, but the file has no tags or passes a limit
     */
    public static Optional<Opened> open(Path image) throws IOException {
        Dump dump = Dump.map(image);
        return Detector.find(dump).map(layout -> {
            Volume volume = new Volume(new Pages(dump, layout));
            Yaffs2 format = new Yaffs2(layout.tagOffset(), layout.order(), layout.tagEcc());
            return new Opened(format, volume.geometry(), volume);
        });
    }

    /**
     * Starts an image of a whole chip.
     *
     * @throws BadInputException if YAFFS2 cannot use such a chip
     */
    public Yaffs2Writer writer(Geometry geometry, OutputStream out) {
        return new Yaffs2Writer(layout(geometry), geometry.pages(), out);
    }

    /** Every setting, as {@link #configure} takes it. */
    public Map<String, String> settings() {
        return Collections.unmodifiableMap(new TreeMap<>(Map.of(
                BYTE_ORDER, order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little",
                TAG_ECC, tagEcc ? "on" : "off",
                TAG_OFFSET, String.valueOf(tagOffset))));
    }

    @Override
    public String name() {
        return "yaffs2";
    }

    @Override
    public Yaffs2 configure(Map<String, String> settings) {
        Map<String, String> all = new TreeMap<>(settings());
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            if (all.put(setting.getKey(), setting.getValue().toLowerCase(Locale.ROOT)) == null) {
                throw new BadInputException("yaffs2 has no setting '" + setting.getKey() + "': it has "
                        + String.join(", ", settings().keySet()));
            }
        }
        return new Yaffs2(
                isSecond(all, TAG_OFFSET, "0", "2") ? 2 : 0,
                isSecond(all, BYTE_ORDER, "little", "big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
                isSecond(all, TAG_ECC, "off", "on"));
    }

    private static boolean isSecond(Map<String, String> settings, String key, String first, String second) {
        String value = settings.getOrDefault(key, first);
        if (!List.of(first, second).contains(value)) {
            throw new BadInputException(key + " must be " + first + " or " + second + ", not '" + value + "'");
        }
        return value.equals(second);
    }

    /** Each name takes a page, and so does the root, which the capacity leaves out. */
    @Override
    public Capabilities capabilities(Geometry geometry) {
        int pageSize = layout(geometry).pageSize();
        return Capabilities.of(Contract.SYNCED, new Capacity(pageSize, geometry.pages() - 1, 1))
                .withFeatures(EnumSet.of(
                        Feature.HARD_LINKS,
                        Feature.SYMLINKS,
                        Feature.SPECIAL_FILES,
                        Feature.MODE,
                        Feature.OWNER,
                        Feature.TIMESTAMPS))
                .withLimits(Header.NAME_BYTES, Header.LINK_TARGET_BYTES, (long) Integer.MAX_VALUE * pageSize);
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
        Layout layout = new Layout(geometry.pageSize(), geometry.spareSize(), tagOffset, order, tagEcc);
        if (layout.spareNeeded() > geometry.spareSize()) {
            throw new BadInputException("yaffs2 needs " + layout.spareNeeded() + " spare bytes a page, and " + geometry
                    + " has " + geometry.spareSize()
                    + (tagEcc ? "; the setting tag-ecc=off saves " + TagEcc.BYTES : ""));
        }
        return layout;
    }
}
