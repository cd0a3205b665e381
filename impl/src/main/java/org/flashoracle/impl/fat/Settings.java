package org.flashoracle.impl.fat;

import java.util.List;
import java.util.Map;
import org.flashoracle.spec.BadInputException;

/**
 * When the tables are consolidated and moved. None of this is part of the format, so it may differ at each mount.
 *
 * @param relocateAfter the tables move once their block has been erased this often for them
 * @param moves how often they may move for wear; 0 fixes them
 * @param logPages the log is full after this many pages, or at the end of the table block
 */
record Settings(int relocateAfter, int moves, int logPages) {
    static final String RELOCATE_AFTER = "relocate-after";
    static final String MOVES = "moves";
    static final String LOG_PAGES = "log-pages";
    static final int MAX_MOVES = 50;

    private static final int HALF_THE_ENDURANCE = 50_000;
    private static final List<String> KEYS = List.of(RELOCATE_AFTER, MOVES, LOG_PAGES);

    static Settings parse(Map<String, String> given) {
        for (String key : given.keySet()) {
            if (!KEYS.contains(key)) {
                throw new BadInputException("fat has no setting '" + key + "': it has " + String.join(", ", KEYS));
            }
        }
        return new Settings(
                number(given, RELOCATE_AFTER, 2, Integer.MAX_VALUE, HALF_THE_ENDURANCE),
                number(given, MOVES, 0, MAX_MOVES, MAX_MOVES),
                number(given, LOG_PAGES, 0, 65_536, 65_536));
    }

    private static int number(Map<String, String> given, String key, int least, int most, int byDefault) {
        String text = given.get(key);
        if (text == null) {
            return byDefault;
        }
        long value = text.matches("[0-9]{1,10}") ? Long.parseLong(text) : -1;
        if (value < least || value > most) {
            throw new BadInputException(
                    "fat's " + key + " must be a number from " + least + " to " + most + ", not '" + text + "'");
        }
        return (int) value;
    }
}
