package org.flashoracle.impl.yaffs2;

import java.nio.ByteOrder;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.flashoracle.spec.BadInputException;

/** The part of a {@link Layout} that the chip does not fix, to and from the words of {@code --set}. */
record Settings(int tagOffset, ByteOrder headerOrder, ByteOrder tagOrder, boolean tagEcc) {
    static final Settings DEFAULT = new Settings(0, ByteOrder.LITTLE_ENDIAN, ByteOrder.LITTLE_ENDIAN, true);

    private static final String BYTE_ORDER = "byte-order";
    private static final String TAG_ECC = "tag-ecc";
    private static final String TAG_OFFSET = "tag-offset";
    private static final String TAG_ORDER = "tag-order";
    private static final List<String> KEYS = List.of(BYTE_ORDER, TAG_ECC, TAG_OFFSET, TAG_ORDER);
    private static final String INBAND = "inband";

    static Settings of(Layout layout) {
        return new Settings(layout.tagOffset(), layout.headerOrder(), layout.tagOrder(), layout.tagEcc());
    }

    Layout layout(int pageSize, int spareSize) {
        return new Layout(pageSize, spareSize, tagOffset, headerOrder, tagOrder, tagEcc);
    }

    Map<String, String> toMap() {
        Map<String, String> words = new TreeMap<>(Map.of(
                BYTE_ORDER, word(headerOrder),
                TAG_ECC, tagEcc ? "on" : "off",
                TAG_OFFSET, tagOffset == Layout.INBAND ? INBAND : String.valueOf(tagOffset)));
        if (!tagOrder.equals(headerOrder)) {
            words.put(TAG_ORDER, word(tagOrder));
        }
        return Collections.unmodifiableMap(words);
    }

    Settings with(Map<String, String> changes) {
        Map<String, String> words = new TreeMap<>(toMap());
        changes.forEach((key, value) -> {
            if (!KEYS.contains(key)) {
                throw new BadInputException("yaffs2 has no setting '" + key + "': it has " + String.join(", ", KEYS));
            }
            words.put(key, value.toLowerCase(Locale.ROOT));
        });
        int offset = offset(words.getOrDefault(TAG_OFFSET, ""));
        boolean ecc = isSecond(words, TAG_ECC, "off", "on");
        if (offset == Layout.INBAND && ecc && changes.containsKey(TAG_ECC)) {
            throw new BadInputException("inband tags have no ECC, so tag-ecc must be off");
        }
        return new Settings(
                offset,
                order(words, BYTE_ORDER),
                order(words, words.containsKey(TAG_ORDER) ? TAG_ORDER : BYTE_ORDER),
                ecc && offset != Layout.INBAND);
    }

    private static String word(ByteOrder order) {
        return order.equals(ByteOrder.BIG_ENDIAN) ? "big" : "little";
    }

    private static ByteOrder order(Map<String, String> words, String key) {
        return isSecond(words, key, "little", "big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    }

    private static int offset(String word) {
        if (word.equals(INBAND)) {
            return Layout.INBAND;
        }
        if (!word.matches("[0-9]{1,4}")) {
            throw new BadInputException(
                    TAG_OFFSET + " must be a byte of the spare, such as 0 or 2, or inband, not '" + word + "'");
        }
        return Integer.parseInt(word);
    }

    private static boolean isSecond(Map<String, String> words, String key, String first, String second) {
        String value = words.getOrDefault(key, first);
        if (!List.of(first, second).contains(value)) {
            throw new BadInputException(key + " must be " + first + " or " + second + ", not '" + value + "'");
        }
        return value.equals(second);
    }
}
