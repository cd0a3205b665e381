package org.flashoracle.impl.logfs;

import java.io.IOException;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.TagFormat;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.mount.Formatter;
import org.flashoracle.impl.logfs.mount.Mount;
import org.flashoracle.impl.logfs.mount.Recognizer;
import org.flashoracle.impl.logfs.mount.Settings;
import org.flashoracle.impl.logfs.ops.LogFs;
import org.flashoracle.impl.wear.Policies;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.OpenMode;
import org.flashoracle.spec.Target;
import org.jspecify.annotations.Nullable;

/** The log-structured reference file system, {@code logfs}. Its settings are listed in {@code docs/logfs.md}. */
public sealed class LogFsTarget implements Target {
    /** The same file system with compact tags, {@code logfs-compact}. */
    public static final class Compact extends LogFsTarget {
        /** With the default settings. */
        public Compact() {
            super(Settings.parse(TagFormat.COMPACT, Map.of()));
        }
    }

    private final Settings settings;

    /** The layout that was worked out last. It follows from the chip alone, and takes longer than a small mount. */
    private volatile @Nullable Layout lastLayout;

    /** With the default settings. */
    public LogFsTarget() {
        this(Settings.parse(TagFormat.WIDE, Map.of()));
    }

    private LogFsTarget(Settings settings) {
        this.settings = settings;
    }

    @Override
    public String name() {
        return settings.format().target;
    }

    @Override
    public Target configure(Map<String, String> given) {
        return new LogFsTarget(Settings.parse(settings.format(), given));
    }

    @Override
    public Map<String, String> settingsForChecking(Map<String, String> chosen, Geometry geometry, Faults faults) {
        if (Settings.parse(settings.format(), chosen).backgroundMillis() > 0) {
            throw new BadInputException("a check must replay, so it cannot have a thread: leave background-ms out,"
                    + " and `idle` does the same work");
        }
        Map<String, String> scaled = new HashMap<>(chosen);
        String policy = chosen.getOrDefault(Settings.POLICY, Policies.DEFAULT);
        scaled.put(Settings.POLICY, Policies.scaledDown(policy, geometry.blocks()));
        if (faults == Faults.HARSH) {
            scaled.putIfAbsent(Settings.PAIRED_PAGES, "true");
        }
        return scaled;
    }

    @Override
    public Map<String, List<String>> settingsToVary() {
        return Map.of(
                Settings.POLICY,
                Stream.concat(Policies.names().stream(), Stream.of("threshold:free=2"))
                        .toList());
    }

    @Override
    public Map<String, String> settingsNearWrap() {
        long lastId = Integer.toUnsignedLong(settings.format().idMask);
        return Map.of(
                "first-serial", String.valueOf((1L << 32) - 200),
                "first-sequence", String.valueOf((1L << 32) - 20),
                "first-object-id", String.valueOf(lastId - 3));
    }

    @Override
    public Capabilities capabilities(Geometry geometry) {
        Layout layout = layoutOn(geometry);
        Capabilities capabilities = Capabilities.of(
                        Contract.STRICT, new Capacity(layout.chunkSize, layout.capacity(), 1))
                .withFeatures(EnumSet.allOf(Feature.class))
                .withLimits(Header.MAX_NAME_BYTES, Header.maxTargetBytes(layout.chunkSize), layout.format.maxFileSize)
                .withHandles(LogFs.MAX_HANDLES, LogFs.MAX_HANDLES)
                .withOpenModes(OpenMode.all())
                .with(Call.NEXT, Call.SIZE, Call.OPENDIR)
                .withTolerance(layout.isSafeFromPairs() ? Faults.HARSH : Faults.MEDIA, layout.badBlocksSurvived());
        OptionalInt bound =
                Policies.create(settings.policy(), geometry.blocks()).spreadBound();
        return bound.isPresent() ? capabilities.withEraseSpread(bound.getAsInt()) : capabilities;
    }

    @Override
    public void format(Flash flash, Host host) throws FsException {
        Formatter.format(flash, host, settings, layoutOn(flash.geometry()));
    }

    /** A volume with damaged metadata is refused: it could show stale data as current, and writing would seal that. */
    @Override
    public FileSystem mount(Flash flash, Host host) throws FsException {
        Mount mount = load(flash, host);
        if (!mount.volume.index.damage().isEmpty()) {
            throw damaged(mount.volume);
        }
        mount.recover();
        return LogFs.over(mount.volume, settings.backgroundMillis());
    }

    /** Shows what is left of a damaged volume; {@link FileSystem#fsck} tells what is not. */
    @Override
    public FileSystem mountReadOnly(Flash flash) throws FsException {
        Volume volume = load(flash, () -> 0).volume;
        volume.access.end("it was mounted so");
        return LogFs.over(volume, 0);
    }

    @Override
    public Optional<Geometry> recognize(InputStream image) throws IOException {
        return Recognizer.search(image, settings.format());
    }

    private Mount load(Flash flash, Host host) throws FsException {
        Mount mount = new Mount(flash, host, settings, layoutOn(flash.geometry()), true);
        Volume volume = mount.volume;
        if (!volume.index.hasRoot()) {
            throw volume.index.damage().isEmpty() ? absent(flash) : damaged(volume);
        } else if (volume.layout.format != settings.format()) {
            throw new FsException(Errno.EINVAL, "the chip holds a " + volume.layout.format.target + " volume");
        }
        return mount;
    }

    private FsException absent(Flash flash) {
        OptionalInt version = Recognizer.laterVersion(flash);
        return version.isEmpty()
                ? new FsException(Errno.EINVAL, "the chip holds no " + name() + " volume")
                : new FsException(
                        Errno.ENOTSUP,
                        "the volume has format version " + version.getAsInt() + ", and this release reads up to "
                                + Layout.VERSION);
    }

    private static FsException damaged(Volume volume) {
        return new FsException(
                Errno.EIO, "the volume is damaged: " + volume.index.damage().get(0));
    }

    private Layout layoutOn(Geometry geometry) {
        Layout layout = lastLayout;
        if (layout == null || !layout.geometry.equals(geometry)) {
            layout = settings.layout(geometry);
            lastLayout = layout;
        }
        return layout;
    }
}
