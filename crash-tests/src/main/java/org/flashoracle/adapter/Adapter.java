package org.flashoracle.adapter;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.flashoracle.spec.Target;
import org.jspecify.annotations.Nullable;

/**
 * A target that is another program. It runs one process for each volume that is mounted at once, and reuses them. Any
 * call may throw {@link TargetLostException}.
 */
public final class Adapter implements Target, AutoCloseable {
    private final Pool pool;

    private Adapter(Pool pool) {
        this.pool = pool;
    }

    /**
     * Runs a shell command, and reads what it declares.
     *
     * @param chip null for the adapter's own
     * @param faults those of the chips that it will be given
     * @param timeout how long it may be silent in one call; null for ten seconds
     * @throws BadInputException if it refuses the chip or a setting
     * @throws AdapterException if it does not work
     */
    public static Adapter start(
            String command,
            @Nullable Geometry chip,
            Faults faults,
            Map<String, String> settings,
            @Nullable Duration timeout) {
        if (command.isBlank()) {
            throw new BadInputException("the adapter's command is empty");
        }
        Supervisor supervisor = new Supervisor(command, timeout == null ? Pool.DEFAULT_TIMEOUT : timeout);
        try {
            Adapter adapter = new Adapter(new Pools(supervisor).of(new Hello(chip, faults, Map.copyOf(settings))));
            if (chip != null) {
                adapter.requireDevice(chip);
            }
            return adapter;
        } catch (RuntimeException e) {
            supervisor.close();
            throw e;
        }
    }

    /** Empty for a target that keeps its volume elsewhere, and ignores the flash that it is given. */
    public Optional<Geometry> device() {
        return Optional.ofNullable(pool.declaration.chip());
    }

    @Override
    public String name() {
        return pool.declaration.name();
    }

    /** The result shares this adapter's life: closing either closes both. */
    @Override
    public Target configure(Map<String, String> settings) {
        return greeting(new Hello(pool.hello.chip(), pool.hello.faults(), Map.copyOf(settings)));
    }

    /** The same on another chip, which it may take only with these settings. */
    public Target configure(Map<String, String> settings, Geometry chip) {
        return device().equals(Optional.of(chip))
                ? configure(settings)
                : greeting(new Hello(chip, pool.hello.faults(), Map.copyOf(settings)));
    }

    @Override
    public Map<String, List<String>> settingsToVary() {
        return pool.declaration.variety().settings();
    }

    @Override
    public List<Geometry> chipsToVary() {
        return pool.declaration.variety().chips();
    }

    @Override
    public Map<String, String> settingsForChecking(Map<String, String> chosen, Geometry geometry, Faults faults) {
        Map<String, String> wanted = ((Adapter)
                        (device().isPresent() ? configure(chosen, geometry) : configure(chosen)))
                .pool.declaration.forChecking();
        return wanted.isEmpty() ? chosen : Map.copyOf(wanted);
    }

    @Override
    public Capabilities capabilities(Geometry geometry) {
        if (device().isPresent()) {
            requireDevice(geometry);
        }
        return pool.declaration.capabilities();
    }

    @Override
    public void format(Flash flash, Host host) throws FsException {
        try (Instance instance = new Instance(pool, flash, host)) {
            instance.begin(Kind.FORMAT);
        }
    }

    @Override
    public FileSystem mount(Flash flash, Host host) throws FsException {
        Instance instance = new Instance(pool, flash, host);
        try {
            instance.begin(Kind.MOUNT);
            return new RemoteFileSystem(instance, pool.declaration);
        } catch (FsException e) {
            instance.close();
            throw e;
        }
    }

    /** Whether its processes have been ended, as they also are when the JVM begins to exit. */
    boolean isClosed() {
        return pool.supervisor.isClosed();
    }

    /** Ends every process. */
    @Override
    public void close() {
        pool.supervisor.close();
    }

    private Adapter greeting(Hello hello) {
        return hello.equals(pool.hello) ? this : new Adapter(pool.siblings.of(hello));
    }

    private void requireDevice(Geometry chip) {
        if (!device().equals(Optional.of(chip))) {
            throw new BadInputException(name() + " cannot use " + chip + ": its adapter declares "
                    + device().map(Geometry::toString).orElse("no device"));
        }
    }
}
