package org.flashoracle.adapter;

import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.Geometry;
import org.jspecify.annotations.Nullable;

/**
 * An adapter's answer to {@link Hello}.
 *
 * @param chip null for a target with no device
 * @param offers which of the {@link #OPTIONAL} requests it takes
 * @param forChecking the settings with which it would rather be checked
 */
record Declaration(
        String name,
        @Nullable Geometry chip,
        Capabilities capabilities,
        Set<Kind> offers,
        Map<String, String> forChecking) {
    static final List<Kind> OPTIONAL = List.of(Kind.IDLE, Kind.FSCK, Kind.ERASE_COUNTS, Kind.WALK);

    /** A target could pass by promising nothing, so it must promise room for this many small files. */
    private static final int FEWEST_FILES = 4;

    private static final String NO_CHIP = "none";

    Frame frame() {
        Capabilities c = capabilities;
        List<String> lines = new ArrayList<>(List.of(
                "name " + name,
                "chip " + (chip == null ? NO_CHIP : chip),
                "contract " + c.contract(),
                "features "
                        + join(Arrays.stream(Feature.values()).filter(c::has).toList()),
                "offers " + join(OPTIONAL.stream().filter(offers::contains).toList()),
                "unit-bytes " + c.capacity().unitBytes(),
                "units " + c.capacity().units(),
                "units-per-object " + c.capacity().unitsPerObject(),
                "max-name " + c.maxNameBytes(),
                "max-symlink " + c.maxSymlinkBytes(),
                "max-file-size " + c.maxFileSize(),
                "handles " + c.maxHandles(),
                "handles-per-file " + c.handlesPerFile(),
                "survives " + c.survives(),
                "bad-blocks " + c.badBlocks()));
        c.eraseSpread().ifPresent(bound -> lines.add("erase-spread " + bound));
        forChecking.forEach((key, value) -> lines.add("check-with " + key + "=" + value));
        return Frame.of(Kind.OK).with(lines);
    }

    static Declaration of(Frame frame) throws ProtocolException {
        Lines lines = new Lines();
        Map<String, String> forChecking = new HashMap<>();
        for (String line : frame.strings()) {
            String[] parts = line.split(" ", 2);
            String value = parts.length > 1 ? parts[1] : "";
            if (parts[0].equals("check-with")) {
                Hello.putSetting(forChecking, value);
            } else {
                lines.values.put(parts[0], value.strip());
            }
        }
        try {
            String chip = lines.text("chip", null);
            Declaration declaration = new Declaration(
                    lines.text("name", null),
                    chip.equals(NO_CHIP) ? null : Geometry.parse(chip),
                    capabilities(lines),
                    Set.copyOf(lines.choices("offers", OPTIONAL)),
                    forChecking);
            if (!lines.values.isEmpty()) {
                throw new ProtocolException(
                        "it declares '" + lines.values.keySet().iterator().next() + "', which is unknown");
            }
            return declaration;
        } catch (BadInputException e) {
            throw new ProtocolException("it declares an " + e.getMessage());
        }
    }

    private static Capabilities capabilities(Lines lines) throws ProtocolException {
        int perObject = lines.integer("units-per-object", "1", 0);
        Capacity capacity = new Capacity(
                (int) lines.number("unit-bytes", null, 1, 16 << 20),
                lines.number("units", null, FEWEST_FILES * (1L + perObject), Long.MAX_VALUE),
                perObject);
        Capabilities declared = Capabilities.of(
                        choose("contract", lines.text("contract", null), List.of(Contract.values())), capacity)
                .withFeatures(lines.choices("features", List.of(Feature.values())))
                .withLimits(
                        lines.integer("max-name", "255", 8),
                        lines.integer("max-symlink", "255", 1),
                        lines.number("max-file-size", "2147483647", 128, Long.MAX_VALUE))
                .withHandles(lines.integer("handles", "4", 1), lines.integer("handles-per-file", "1", 1))
                .withTolerance(
                        choose("survives", lines.text("survives", "power"), List.of(Faults.values())),
                        lines.integer("bad-blocks", "0", 0));
        return lines.values.containsKey("erase-spread")
                ? declared.withEraseSpread(lines.integer("erase-spread", null, 0))
                : declared;
    }

    private static <T> T choose(String key, String word, List<T> options) throws ProtocolException {
        return options.stream()
                .filter(option -> option.toString().equals(word))
                .findFirst()
                .orElseThrow(() -> new ProtocolException(
                        "it declares " + key + " '" + word + "', which is none of: " + join(options)));
    }

    private static String join(List<?> words) {
        return words.stream().map(Object::toString).collect(Collectors.joining(" "));
    }

    /** The lines that have not been understood yet. A default of null makes one required. */
    private static final class Lines {
        final Map<String, String> values = new HashMap<>();

        String text(String key, @Nullable String byDefault) throws ProtocolException {
            String value = values.remove(key);
            if (value != null) {
                return value;
            } else if (byDefault == null) {
                throw new ProtocolException("it declares no " + key);
            }
            return byDefault;
        }

        long number(String key, @Nullable String byDefault, long least, long most) throws ProtocolException {
            String word = text(key, byDefault);
            try {
                long value = Long.parseLong(word);
                if (least <= value && value <= most) {
                    return value;
                }
            } catch (NumberFormatException e) {
                // It gets the same message as a number out of range.
            }
            throw new ProtocolException("it declares " + key + " '" + word + "', which must be at least " + least
                    + (most < Long.MAX_VALUE ? " and at most " + most : ""));
        }

        int integer(String key, @Nullable String byDefault, int least) throws ProtocolException {
            return (int) number(key, byDefault, least, Integer.MAX_VALUE);
        }

        <T> List<T> choices(String key, List<T> options) throws ProtocolException {
            List<T> chosen = new ArrayList<>();
            for (String word : text(key, "").split(" +", -1)) {
                if (!word.isEmpty()) {
                    chosen.add(choose(key, word, options));
                }
            }
            return chosen;
        }
    }
}
