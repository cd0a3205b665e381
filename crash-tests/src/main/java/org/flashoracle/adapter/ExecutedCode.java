package org.flashoracle.adapter;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The blocks of an adapter's code that have run, and the functions that they belong to.
 *
 * <p>It is internal: public only for the checker's engine, and free to change in any release.
 */
public final class ExecutedCode implements Serializable {
    private static final String HOOK = "<__sanitizer_cov_trace_pc>";

    private static final Pattern INSTRUCTION = Pattern.compile("\\s*([0-9a-f]{1,15}):\\t(.*)");

    /** Each by a quarter of its address. */
    final BitSet blocks = new BitSet();

    String executable = "";

    public void add(ExecutedCode other) {
        blocks.or(other.blocks);
        executable = executable.isEmpty() ? other.executable : executable;
    }

    public int blocks() {
        return blocks.cardinality();
    }

    /** Whether each traced function has run, by its name. It is empty if binutils cannot read the executable here. */
    public SortedMap<String, Boolean> functions() {
        SortedMap<String, Boolean> ran = new TreeMap<>();
        List<Long> sites = executable.isEmpty() ? List.of() : returnAddresses();
        Binutils.places(executable, sites.stream().map(site -> site - 1).toList())
                .forEach((call, places) -> places.stream()
                        .filter(place -> !place.isInKit())
                        .forEach(place ->
                                ran.merge(place.function(), blocks.get((int) ((call + 1) / 4)), Boolean::logicalOr)));
        return ran;
    }

    private List<Long> returnAddresses() {
        List<Long> sites = new ArrayList<>();
        boolean afterCall = false;
        for (String line : Binutils.disassembly(executable)) {
            Matcher instruction = INSTRUCTION.matcher(line);
            if (instruction.matches()) {
                if (afterCall) {
                    sites.add(Long.parseLong(instruction.group(1), 16));
                }
                afterCall = line.endsWith(HOOK) && instruction.group(2).matches("(call|bl|jal).*");
            }
        }
        return sites;
    }
}
