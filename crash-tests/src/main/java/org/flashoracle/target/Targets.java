package org.flashoracle.target;

import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Target;

/** The targets that are registered as {@link ServiceLoader} services. */
public final class Targets {
    private Targets() {}

    /** Every target on the class path, by name, with its default settings. */
    public static List<Target> all() {
        return ServiceLoader.load(Target.class).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparing(Target::name))
                .toList();
    }

    /**
     * The target with this name, in any case.
     *
     * @throws BadInputException if there is none
     */
    public static Target named(String name) {
        List<Target> all = all();
        return all.stream()
                .filter(target -> target.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("unknown target '" + name + "': the targets are "
                        + String.join(", ", all.stream().map(Target::name).toList())));
    }
}
