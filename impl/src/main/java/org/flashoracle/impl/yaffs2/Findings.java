package org.flashoracle.impl.yaffs2;

import java.util.ArrayList;
import java.util.List;

/** Lines for the user. A hostile image could earn millions, so only the first are kept. */
final class Findings {
    static final int KEPT = 100;

    private final List<String> lines = new ArrayList<>();
    private int dropped;

    void add(String line) {
        if (lines.size() < KEPT) {
            lines.add(line);
        } else {
            dropped++;
        }
    }

    List<String> lines() {
        List<String> all = new ArrayList<>(lines);
        if (dropped > 0) {
            all.add("and " + dropped + " more");
        }
        return all;
    }
}
