package org.flashoracle.adapter;

import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flashoracle.spec.Geometry;

/** The settings and the chips that an adapter lets the fuzzer vary. */
record Variety(Map<String, List<String>> settings, List<Geometry> chips) {
    static final String SETTINGS_KEY = "vary";
    static final String CHIPS_KEY = "vary-chips";

    static Variety parse(List<String> settingWords, List<String> chipWords) throws ProtocolException {
        Map<String, List<String>> settings = new TreeMap<>();
        for (String word : settingWords) {
            String[] parts = word.split("=", 2);
            if (!word.matches("[^=]+=[^,]+(,[^,]+)*")
                    || settings.put(parts[0], List.of(parts[1].split(",", -1))) != null) {
                throw new ProtocolException(
                        "it declares vary '" + word + "', which must be a new key and its values, as in cache=16,64");
            }
        }
        return new Variety(settings, chipWords.stream().map(Geometry::parse).toList());
    }

    List<String> lines() {
        List<String> lines = new ArrayList<>();
        if (!settings.isEmpty()) {
            lines.add(new TreeMap<>(settings)
                    .entrySet().stream()
                            .map(setting -> setting.getKey() + "=" + String.join(",", setting.getValue()))
                            .collect(Collectors.joining(" ", SETTINGS_KEY + " ", "")));
        }
        if (!chips.isEmpty()) {
            lines.add(chips.stream().map(Geometry::toString).collect(Collectors.joining(" ", CHIPS_KEY + " ", "")));
        }
        return lines;
    }
}
