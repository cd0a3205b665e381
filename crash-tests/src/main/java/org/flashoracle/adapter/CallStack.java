package org.flashoracle.adapter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The calls that a target was in at one moment, the innermost first.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public final class CallStack {
    public static final CallStack UNKNOWN = new CallStack(List.of());

    private static final int MOST_CALLS = 64;
    private static final Pattern ADDRESS = Pattern.compile("(.+)\\+0x([0-9a-f]{1,15})");
    private static final Pattern RUNTIME_LIBRARY =
            Pattern.compile("(.*/)?(libc|libpthread|libgcc_s|lib(a|ub|l|t)san|ld-linux|linux-vdso)[-.][^/]*");
    private static final Pattern CHECKER_CLASS = Pattern.compile(
            "org\\.flashoracle\\.(adapter\\.(Serve.*|Witness|CallStack)"
                    + "|impl\\.chip\\..*|engine\\.(device|record)\\..*|engine\\.run\\.(OpDriver|TreeReader|PowerCycle))");

    /** Each is text, or a program and an address in it. */
    final List<String> calls;

    CallStack(List<String> calls) {
        this.calls = calls.stream().limit(MOST_CALLS).toList();
    }

    /** The calls of a Java target, between the checker's call of it and its own call of the flash. */
    static CallStack ofJava(Throwable where) {
        return new CallStack(between(
                        List.of(where.getStackTrace()),
                        call -> CHECKER_CLASS.matcher(call.getClassName()).matches())
                .map(call -> call.getClassName().replaceFirst(".*\\.", "") + "." + call.getMethodName()
                        + (call.getLineNumber() < 0 ? "" : " at " + call.getFileName() + ":" + call.getLineNumber()))
                .toList());
    }

    /** A line for each call, with its function, file and line as far as binutils know them. */
    public List<String> lines() {
        List<Binutils.Place> places = new ArrayList<>();
        Map<String, Map<Long, List<Binutils.Place>>> byProgram = new HashMap<>();
        for (String call : calls) {
            Matcher address = ADDRESS.matcher(call);
            Binutils.Place asItIs = new Binutils.Place(call, "");
            if (!address.matches()) {
                places.add(asItIs);
            } else if (!RUNTIME_LIBRARY.matcher(address.group(1)).matches()) {
                byProgram
                        .computeIfAbsent(address.group(1), program -> Binutils.places(program, addressesIn(program)))
                        .getOrDefault(Long.parseLong(address.group(2), 16), List.of(asItIs))
                        .forEach(place -> places.add(place.isKnown() ? place : asItIs));
            }
        }
        return between(places, Binutils.Place::isInKit)
                .map(Binutils.Place::toString)
                .toList();
    }

    private List<Long> addressesIn(String program) {
        return calls.stream()
                .map(ADDRESS::matcher)
                .filter(address -> address.matches() && address.group(1).equals(program))
                .map(address -> Long.parseLong(address.group(2), 16))
                .toList();
    }

    /** The first run of calls that are not ours. */
    private static <T> Stream<T> between(List<T> calls, Predicate<T> ours) {
        return calls.stream().dropWhile(ours).takeWhile(ours.negate());
    }
}
