package org.flashoracle.spec;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A file system under test. The checker mounts many devices at once and from several threads, so a target keeps
 * no state between mounts, and does the same thing whenever it is given the same flash, clock and operations.
 *
 * <p>Register one as a {@link java.util.ServiceLoader} service to use it by name.
 */
public interface Target {
    /** The name given to {@code --target}. */
    String name();

    /**
     * This target with other settings.
     *
     * @throws BadInputException for a setting that it does not know or a value that it cannot take
     */
    default Target configure(Map<String, String> settings) {
        if (!settings.isEmpty()) {
            throw new BadInputException(
                    name() + " has no setting '" + settings.keySet().iterator().next() + "'");
        }
        return this;
    }

    /**
     * The settings that make a short run on a small chip reach every branch, given those that the user chose. A
     * saved trace records the result, so it replays the same way whatever later releases choose here.
     */
    default Map<String, String> settingsForChecking(Map<String, String> chosen, Geometry geometry, Faults faults) {
        return chosen;
    }

    /** Settings that start the target's counters just short of where they wrap, for the fuzzer to try. */
    default Map<String, String> settingsNearWrap() {
        return Map.of();
    }

    /**
     * For each setting, the values that the fuzzer may draw where the user has chosen none. It draws again if the target
     * refuses a combination, and passes each through {@link #settingsForChecking}.
     */
    default Map<String, List<String>> settingsToVary() {
        return Map.of();
    }

    /** Further devices for the fuzzer to try, if the user has named none. */
    default List<Geometry> chipsToVary() {
        return List.of();
    }

    /**
     * What it promises on a device of this shape.
     *
     * @throws BadInputException if it cannot use such a device
     */
    Capabilities capabilities(Geometry geometry);

    /** Makes an empty volume, whatever the device held before. */
    void format(Flash flash, Host host) throws FsException;

    /** Mounts the volume, recovering from a power cut if there was one. */
    FileSystem mount(Flash flash, Host host) throws FsException;

    /** Mounts the volume without ever programming or erasing. Changes are refused with {@link Errno#EROFS}. */
    default FileSystem mountReadOnly(Flash flash) throws FsException {
        throw new FsException(Errno.ENOTSUP);
    }

    /** Searches a raw dump, which may be cut short, for a volume of this kind, and gives the geometry it records. */
    default Optional<Geometry> recognize(InputStream image) throws IOException {
        return Optional.empty();
    }
}
