package org.flashoracle.impl.wear;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.flashoracle.spec.BadInputException;

/** What a policy is made from: the size of the chip, and the settings after its name, as in {@code bounded:b=16}. */
public final class PolicySettings {
    private final String policy;
    private final int blocks;
    private final Map<String, String> given = new LinkedHashMap<>();
    private final Set<String> known = new LinkedHashSet<>();

    PolicySettings(String policy, List<String> pairs, int blocks) {
        this.policy = policy;
        this.blocks = blocks;
        for (String pair : pairs) {
            int equals = pair.indexOf('=');
            if (equals < 1) {
                throw new BadInputException("policy " + policy + ": expected KEY=VALUE, found '" + pair + "'");
            }
            given.put(pair.substring(0, equals).toLowerCase(Locale.ROOT), pair.substring(equals + 1));
        }
    }

    /** The number of blocks on the chip. */
    public int blocks() {
        return blocks;
    }

    /**
     * A whole-number setting. Ask for every setting in the constructor: one that nobody asks for is refused.
     *
     * @throws BadInputException if it was given and is not a number from {@code min} to {@code max}
     */
    public int number(String key, int byDefault, int min, int max) {
        known.add(key);
        String text = given.get(key);
        if (text == null) {
            return byDefault;
        }
        try {
            int value = Integer.parseInt(text);
            if (value >= min && value <= max) {
                return value;
            }
        } catch (NumberFormatException e) {
            throw new BadInputException("policy " + policy + ": " + key + " must be a number, not '" + text + "'", e);
        }
        throw new BadInputException(
                "policy " + policy + ": " + key + " must be from " + min + " to " + max + ", not " + text);
    }

    boolean has(String key) {
        return given.containsKey(key);
    }

    void refuseUnknown() {
        for (String key : given.keySet()) {
            if (!known.contains(key)) {
                throw new BadInputException("policy " + policy + " has no setting '" + key + "'"
                        + (known.isEmpty() ? "" : "; it has " + String.join(", ", known)));
            }
        }
    }
}
