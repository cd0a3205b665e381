package org.flashoracle.impl.yaffs2;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;

/** Converts between text and the bytes of a name, which a {@link Header} holds as one char each. */
final class Text {
    private Text() {}

    static String bytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    static boolean isUtf8(String bytes) {
        return bytes(decode(bytes)).equals(bytes);
    }

    /** Java cannot name a file by bytes that are not UTF-8, so all but ASCII in such a name is written as %XX. */
    static String readable(String bytes) {
        if (isUtf8(bytes)) {
            return decode(bytes);
        }
        StringBuilder text = new StringBuilder();
        for (byte value : bytes.getBytes(ISO_8859_1)) {
            text.append(
                    value < 0 ? "%" + HexFormat.of().withUpperCase().toHexDigits(value) : Character.toString(value));
        }
        return text.toString();
    }

    private static String decode(String bytes) {
        return new String(bytes.getBytes(ISO_8859_1), UTF_8);
    }
}
