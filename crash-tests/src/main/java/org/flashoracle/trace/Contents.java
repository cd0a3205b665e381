package org.flashoracle.trace;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Fill;
import org.jspecify.annotations.Nullable;

/** Bytes as a log gives them: spelled out in pieces, or only by their size and checksum. */
public final class Contents {
    /** Pieces are expanded only when asked for, so that a long log takes little memory. */
    private final List<Supplier<byte[]>> pieces = new ArrayList<>(1);

    private long size;
    private byte @Nullable [] checksum;

    Contents() {}

    public int size() {
        return (int) size;
    }

    /** The bytes, unless only a checksum was given. */
    public Optional<byte[]> bytes() {
        if (checksum != null) {
            return Optional.empty();
        }
        ByteBuffer all = ByteBuffer.allocate(size());
        pieces.forEach(piece -> all.put(piece.get()));
        return Optional.of(all.array());
    }

    /** Whether the log may mean these bytes. */
    public boolean matches(byte[] candidate) {
        if (candidate.length != size) {
            return false;
        } else if (checksum == null) {
            return Arrays.equals(candidate, bytes().orElseThrow());
        } else if (checksum.length == Integer.BYTES) {
            CRC32 crc = new CRC32();
            crc.update(candidate);
            return (int) crc.getValue() == ByteBuffer.wrap(checksum).getInt();
        }
        try {
            return Arrays.equals(checksum, MessageDigest.getInstance("SHA-256").digest(candidate));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    void add(byte[] bytes) {
        add(bytes.length, () -> bytes);
    }

    void addHex(String digits) {
        add(hex(digits, "bytes"));
    }

    /** LENGTH:FILL, or LENGTH:FILL+SKIP for a stretch from the middle of a write. */
    void addFill(String text) {
        String[] parts = text.split("[:+]", -1);
        if (!text.matches("[^:+]+:[^:+]+(\\+[^:+]+)?")) {
            throw new BadInputException(Words.show(text) + " is not LENGTH:FILL or LENGTH:FILL+SKIP, as in 5000:r7");
        }
        int length = (int) Line.toInteger(parts[0], "a length", 0, OpParser.MAX_FILE_BYTES);
        Fill fill = OpParser.toFill(parts[1]);
        int skip = parts.length < 3 ? 0 : (int) Line.toInteger(parts[2], "a skip", 0, OpParser.MAX_FILE_BYTES - length);
        add(length, () -> Arrays.copyOfRange(fill.bytes(skip + length), skip, skip + length));
    }

    /** A CRC-32 may have 0x in front and lack its leading zeros, as {@code %#x} prints it. */
    void setCrc(String digits) {
        String bare = digits.replaceFirst("^0[xX]", "");
        setChecksum(bare.isEmpty() ? bare : "0".repeat(Math.max(0, 8 - bare.length())) + bare, 4, "a CRC-32");
    }

    void setSha(String digits) {
        setChecksum(digits, 32, "a SHA-256");
    }

    /** Ends the reading. {@code stated} is the value of {@code size=}, if there was one. */
    void finish(@Nullable Long stated) {
        if (checksum != null) {
            if (stated == null || !pieces.isEmpty()) {
                throw new BadInputException("a checksum needs size=, and stands in place of hex= and fill=");
            }
            size = stated;
            if (size == 0 && !matches(new byte[0])) {
                throw new BadInputException("the size is 0, and this is not the checksum of no bytes");
            }
        } else if (pieces.isEmpty() && stated != null && stated > 0) {
            throw new BadInputException("the contents are missing: give hex=, fill=, crc32= or sha256=");
        }
    }

    private void add(int length, Supplier<byte[]> piece) {
        size += length;
        if (size > OpParser.MAX_FILE_BYTES) {
            throw new BadInputException("the contents pass the limit of " + (OpParser.MAX_FILE_BYTES >> 20) + " MiB");
        }
        pieces.add(piece);
    }

    private void setChecksum(String digits, int length, String what) {
        if (checksum != null || digits.length() != 2 * length) {
            throw new BadInputException(
                    Words.show(digits) + " is not " + what + ": give one checksum, of " + 2 * length + " hex digits");
        }
        checksum = hex(digits, what);
    }

    private static byte[] hex(String digits, String what) {
        try {
            return HexFormat.of().parseHex(digits);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(Words.show(digits) + " is not " + what + " in hex, two digits a byte", e);
        }
    }
}
