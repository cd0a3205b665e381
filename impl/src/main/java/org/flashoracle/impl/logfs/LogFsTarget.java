package org.flashoracle.impl.logfs;

import java.io.IOException;
import java.io.InputStream;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.flashoracle.impl.wear.Policies;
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
import org.flashoracle.spec.Target;

/** The log-structured reference file system, {@code logfs}. Its settings are listed in {@code docs/logfs.md}. */
public final class LogFsTarget implements Target {
    private final Settings settings;

    /** With the default settings. */
    public LogFsTarget() {
        this(Settings.parse(Map.of()));
    }

    private LogFsTarget(Settings settings) {
        this.settings = settings;
    }

    @Override
    public String name() {
        return "logfs";
    }

    @Override
    public Target configure(Map<String, String> given) {
        return new LogFsTarget(Settings.parse(given));
    }

    @Override
    public Map<String, String> settingsForChecking(Map<String, String> chosen, Geometry geometry, Faults faults) {
        Map<String, String> scaled = new HashMap<>(chosen);
        String policy = chosen.getOrDefault(Settings.POLICY, Policies.DEFAULT);
        scaled.put(Settings.POLICY, Policies.scaledDown(policy, geometry.blocks()));
        if (faults == Faults.HARSH) {
            scaled.putIfAbsent(Settings.PAIRED_PAGES, "true");
        }
        return scaled;
    }

    @Override
    public Capabilities capabilities(Geometry geometry) {
        Layout layout = settings.layout(geometry);
        Capabilities capabilities = Capabilities.of(
                        Contract.STRICT, new Capacity(layout.chunkSize, layout.capacity(), 1))
                .withFeatures(EnumSet.allOf(Feature.class))
                .withLimits(Header.MAX_NAME_BYTES, Header.maxTargetBytes(layout.chunkSize), Layout.MAX_FILE_SIZE)
                .withHandles(Files.MAX_HANDLES, Files.MAX_HANDLES)
                .withTolerance(layout.paired ? Faults.HARSH : Faults.MEDIA, layout.badBlockAllowance());
        OptionalInt bound =
                Policies.create(settings.policy(), geometry.blocks()).spreadBound();
        return bound.isPresent() ? capabilities.withEraseSpread(bound.getAsInt()) : capabilities;
    }

    @Override
    public void format(Flash flash, Host host) throws FsException {
        new Formatter(flash, host, settings).format();
    }

    /** A volume with damaged metadata is refused: it could show stale data as current, and writing would seal that. */
    @Override
    public FileSystem mount(Flash flash, Host host) throws FsException {
        Volume volume = load(flash, host);
        if (!volume.damage.isEmpty()) {
            throw new FsException(Errno.EIO, "the volume is damaged: " + volume.damage.get(0));
        }
        Recovery.run(volume);
        return new LogFs(volume);
    }

    /** Shows what is left of a damaged volume; {@link FileSystem#fsck} tells what is not. */
    @Override
    public FileSystem mountReadOnly(Flash flash) throws FsException {
        Volume volume = load(flash, () -> 0);
        volume.turnReadOnly("it was mounted so");
        return new LogFs(volume);
    }

    @Override
    public Optional<Geometry> recognize(InputStream image) throws IOException {
        return Recognizer.search(image);
    }

    private Volume load(Flash flash, Host host) throws FsException {
        Volume volume = Mount.load(flash, host, settings, settings.layout(flash.geometry()));
        if (!volume.isFormatted()) {
            throw volume.damage.isEmpty()
                    ? new FsException(Errno.EINVAL, "the chip holds no logfs volume")
                    : new FsException(Errno.EIO, "the volume is damaged: " + volume.damage.get(0));
        }
        return volume;
    }
}
