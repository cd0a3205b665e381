package org.flashoracle.trace;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.nio.file.Path;
import org.flashoracle.spec.BadInputException;

/** Decodes a text file, whichever way an editor saved it. */
final class TextFile {
    private static final int MAX_BYTES = 16 << 20;

    private TextFile() {}

    /** The text, with its byte-order mark if it has one. */
    static String read(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": it is a directory, not a text file");
        }
        byte[] bytes;
        // A pipe has no size to ask for, so read just past the limit.
        try (InputStream in = Files.newInputStream(file)) {
            bytes = in.readNBytes(MAX_BYTES + 1);
        }
        requireSize(file.toString(), bytes.length);
        return decode(file, bytes);
    }

    static void requireSize(String what, int size) {
        if (size > MAX_BYTES) {
            throw new BadInputException(what + " is larger than the limit of " + (MAX_BYTES >> 20) + " MiB");
        }
    }

    private static String decode(Path file, byte[] bytes) {
        Charset charset = charsetOf(bytes);
        ByteBuffer in = ByteBuffer.wrap(bytes);
        CharBuffer out = CharBuffer.allocate(bytes.length);
        CoderResult result = charset.newDecoder().decode(in, out, true);
        String text = out.flip().toString();
        for (int at = 0; at < text.length(); at++) {
            char c = text.charAt(at);
            if (c < ' ' && !Character.isWhitespace(c)) {
                throw new BadInputException(String.format(
                        "%s: line %s: binary data, not text (control character 0x%02X)",
                        file, lineAt(text, at), (int) c));
            }
        }
        if (result.isError()) {
            throw new BadInputException(String.format(
                    "%s: line %s: byte 0x%02X is not valid %s; the file is binary, or must be saved as UTF-8",
                    file, lineAt(text, text.length()), bytes[in.position()], charset));
        }
        return text;
    }

    /** Our texts start with a byte-order mark or an ASCII character, and either gives the encoding away. */
    private static Charset charsetOf(byte[] bytes) {
        if (bytes.length >= 4) {
            int start = ByteBuffer.wrap(bytes).getInt();
            if (start == 0xFFFE0000 || start == 0x0000FEFF) {
                return Charset.forName("UTF-32");
            }
        }
        if (bytes.length >= 2) {
            int start = Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort());
            if (start == 0xFFFE || (bytes[0] != 0 && bytes[1] == 0)) {
                return UTF_16LE;
            }
            if (start == 0xFEFF || (bytes[0] == 0 && bytes[1] != 0)) {
                return UTF_16BE;
            }
        }
        return UTF_8;
    }

    private static long lineAt(String text, int at) {
        return (text.substring(0, at) + ".").lines().count();
    }
}
