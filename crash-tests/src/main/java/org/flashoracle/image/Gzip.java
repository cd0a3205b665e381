package org.flashoracle.image;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.flashoracle.spec.BadInputException;

/** Unpacks a gzipped image into a file, because reading a volume jumps about in it. */
final class Gzip {
    private static final byte[] MAGIC = {0x1F, (byte) 0x8B, 8};

    private Gzip() {}

    static boolean hasMagic(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return Arrays.equals(in.readNBytes(MAGIC.length), MAGIC);
        }
    }

    /**
     * Unpacks as much as it can.
     *
     * @return what is wrong with the stream, if anything
     * @throws BadInputException if it holds more than {@code limit} bytes
     */
    static Optional<String> unpack(Path file, Path into, long limit) throws IOException {
        byte[] buffer = new byte[Holes.BUFFER_BYTES];
        try (RandomAccessFile out = new RandomAccessFile(into.toFile(), "rw");
                InputStream packed = Files.newInputStream(file);
                InputStream in = new GZIPInputStream(packed, 1 << 16)) {
            long size = 0;
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                if (size + count > limit) {
                    throw new BadInputException(file + " unpacks to more than the limit of " + (limit >> 20)
                            + " MiB; if it is an image, gunzip it first");
                }
                // Zeros, of which most bombs are made, take no room this way.
                long position = size;
                Holes.forEachRun(buffer, count, Holes.BUFFER_BYTES, (offset, length) -> {
                    out.seek(position + offset);
                    out.write(buffer, offset, length);
                });
                size += count;
            }
            out.setLength(size);
            return Optional.empty();
        } catch (EOFException e) {
            return Optional.of("its gzip stream is truncated");
        } catch (ZipException e) {
            return Optional.of("its gzip stream is corrupt (" + e.getMessage() + ")");
        } catch (IOException e) {
            throw new IOException("cannot unpack " + file + " into " + into + ": " + e.getMessage(), e);
        }
    }
}
