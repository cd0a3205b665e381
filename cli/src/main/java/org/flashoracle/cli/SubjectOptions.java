package org.flashoracle.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flashoracle.check.Subject;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say what is checked. Each overrides the header line of its name. */
final class SubjectOptions {
    @Option(names = "--target", paramLabel = "NAME", description = "The file system (default: logfs).")
    private @Nullable String target;

    @Option(
            names = "--chip",
            paramLabel = "CHIP",
            description = "tiny (the default), small-page, large-page, k9k8g08, or a shape such as nand:2048+64x16x32:"
                    + " data+spare, pages per block, blocks.")
    private @Nullable String chip;

    @Option(
            names = "--contract",
            paramLabel = "NAME",
            description = "strict, synced or isolated (default: what the target declares).")
    private @Nullable String contract;

    @Option(
            names = "--policy",
            paramLabel = "NAME",
            description = "The wear policy: greedy, threshold, jkffs, heat, bounded (the default) or a class, with any"
                    + " settings, as in bounded:b=8.")
    private @Nullable String policy;

    @Option(names = "--faults", paramLabel = "PROFILE", description = "power (the default), media or harsh.")
    private @Nullable String faults;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting of the target, such as chunk-pages=2.")
    private Map<String, String> settings = new HashMap<>();

    Subject subject() {
        return subject(Map.of(), Map.of());
    }

    Subject subject(Trace trace) {
        return subject(trace.header(), trace.settings());
    }

    /** A subject for each policy in a comma-separated --policy; with none given, for each that the target takes. */
    List<Subject> forEachPolicy(Trace trace, String defaultChip, List<String> defaultPolicies) {
        Map<String, String> header = new HashMap<>(trace.header());
        header.putIfAbsent("chip", defaultChip);
        String given = policy;
        policy = null;
        Subject plain = subject(header, trace.settings());
        boolean hasPolicies =
                plain.target().name().startsWith("logfs") && !plain.settings().containsKey("policy");
        if (given == null && !hasPolicies) {
            return List.of(plain);
        }
        List<Subject> subjects = new ArrayList<>();
        for (String each :
                given == null || given.equalsIgnoreCase("all") ? defaultPolicies : List.of(given.split(",", -1))) {
            policy = each.strip();
            subjects.add(subject(header, trace.settings()));
        }
        policy = given;
        return subjects;
    }

    private Subject subject(Map<String, String> traceHeader, Map<String, String> traceSettings) {
        Map<String, String> header = new HashMap<>(traceHeader);
        Map<String, String> merged = new HashMap<>(traceSettings);
        if (target != null && !target.equalsIgnoreCase(header.getOrDefault("target", target))) {
            // These belonged to the other target.
            header.remove("policy");
            merged.clear();
        }
        if (settings.containsKey("policy")) {
            header.remove("policy");
        }
        override(header, "target", target);
        override(header, "chip", chip);
        override(header, "contract", contract);
        override(header, "policy", policy);
        override(header, "faults", faults);
        merged.putAll(settings);
        return Subject.of(header, merged);
    }

    private static void override(Map<String, String> header, String key, @Nullable String flag) {
        if (flag != null) {
            header.put(key, flag);
        }
    }
}
