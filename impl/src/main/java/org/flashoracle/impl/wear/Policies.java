package org.flashoracle.impl.wear;

import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.flashoracle.spec.BadInputException;

/**
 * Makes a policy from its description: a name, then any settings, as in {@code bounded:b=16}. The name may also be
 * that of a public class on the class path, with a public constructor that takes {@link PolicySettings} or nothing.
 */
public final class Policies {
    /** The policy of a volume that names none. */
    public static final String DEFAULT = "bounded";

    /** A policy of ours, and the settings with which a short run on a small chip reaches its levelling. */
    private record BuiltIn(
            String name, Function<PolicySettings, WearPolicy> maker, List<Map.Entry<String, Integer>> scaled) {}

    private static final List<BuiltIn> BUILT_IN = List.of(
            new BuiltIn("greedy", Greedy::new, List.of()),
            new BuiltIn("threshold", Threshold::new, List.of(Map.entry("v", 2))),
            new BuiltIn("jkffs", Jkffs::new, List.of(Map.entry("th2", 2))),
            new BuiltIn("heat", Heat::new, List.of(Map.entry("te", 4), Map.entry("n-file", 4))),
            new BuiltIn("bounded", Bounded::new, List.of(Map.entry("b", 2))));

    private Policies() {}

    /** The names of the built-in policies. */
    public static List<String> names() {
        return BUILT_IN.stream().map(BuiltIn::name).toList();
    }

    /**
     * A new policy for a chip of this many blocks.
     *
     * @throws BadInputException for an unknown name or setting
     */
    public static WearPolicy create(String description, int blocks) {
        String name = nameOf(description);
        PolicySettings settings = settingsOf(description, blocks);
        int index = indexOf(name);
        WearPolicy policy = index >= 0 ? BUILT_IN.get(index).maker().apply(settings) : load(name, settings);
        settings.refuseUnknown();
        return policy;
    }

    /** The description with small thresholds in place of the defaults, for checking. Given settings stay. */
    public static String scaledDown(String description, int blocks) {
        int index = indexOf(nameOf(description));
        if (index < 0) {
            return description;
        }
        PolicySettings given = settingsOf(description, blocks);
        StringBuilder scaled = new StringBuilder(description);
        for (Map.Entry<String, Integer> setting : BUILT_IN.get(index).scaled()) {
            if (!given.has(setting.getKey())) {
                scaled.append(':').append(setting.getKey()).append('=').append(setting.getValue());
            }
        }
        return scaled.toString();
    }

    private static int indexOf(String name) {
        String wanted = name.toLowerCase(Locale.ROOT);
        for (int i = 0; i < BUILT_IN.size(); i++) {
            if (BUILT_IN.get(i).name().equals(wanted)) {
                return i;
            }
        }
        return -1;
    }

    private static String nameOf(String description) {
        int colon = description.indexOf(':');
        return colon < 0 ? description : description.substring(0, colon);
    }

    private static PolicySettings settingsOf(String description, int blocks) {
        List<String> parts = Arrays.asList(description.split(":", -1));
        return new PolicySettings(parts.get(0), parts.subList(1, parts.size()), blocks);
    }

    private static WearPolicy load(String name, PolicySettings settings) {
        try {
            // A trace names its policy, so no class may run until it is known to be one.
            Class<? extends WearPolicy> type = Class.forName(
                            name, false, Thread.currentThread().getContextClassLoader())
                    .asSubclass(WearPolicy.class);
            try {
                return type.getConstructor(PolicySettings.class).newInstance(settings);
            } catch (NoSuchMethodException e) {
                return type.getConstructor().newInstance();
            }
        } catch (ClassNotFoundException e) {
            throw new BadInputException(
                    "unknown policy '" + name + "': give " + String.join(", ", names())
                            + ", or a class on the class path",
                    e);
        } catch (ClassCastException e) {
            throw new BadInputException("class " + name + " does not implement " + WearPolicy.class.getName(), e);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof BadInputException refusal) {
                throw refusal;
            }
            throw new BadInputException("the constructor of policy " + name + " threw " + e.getCause(), e);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new BadInputException(
                    "policy " + name + " must be a public class with a public constructor that takes PolicySettings or"
                            + " nothing (" + e + ")",
                    e);
        }
    }
}
