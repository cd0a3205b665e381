package org.flashoracle.image;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import org.flashoracle.impl.yaffs2.Yaffs2;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Target;

/** Finds which file system wrote an image, or says what the file is instead. */
final class Recognizer {
    /** The image as the user knows it. */
    private final Path file;

    /** The same file, or its unpacked copy. */
    private final Path bytes;

    private final List<Target> targets;

    private Recognizer(Path file, Path bytes, List<Target> targets) {
        this.file = file;
        this.bytes = bytes;
        this.targets = targets;
    }

    static Image open(Path file, List<Target> targets) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw new BadInputException(file + " is not an image: it is "
                    + (attributes.isDirectory() ? "a directory" : "a device or a pipe; copy it to a file first"));
        }
        Recognizer raw = new Recognizer(file, file, targets);
        if (!Gzip.hasMagic(file)) {
            return raw.recognize();
        }
        try {
            // A dump may well start with a page of a gzipped file.
            return raw.recognize();
        } catch (BadInputException notRaw) {
            return openGzipped(file, targets);
        }
    }

    private static Image openGzipped(Path file, List<Target> targets) throws IOException {
        // A mapping outlives its file, so the unpacked copy can go at once.
        try (Scratch scratch = new Scratch(Path.of(System.getProperty("java.io.tmpdir")))) {
            Path unpacked = scratch.directory().resolve("image");
            Optional<String> flaw = Gzip.unpack(file, unpacked, Limits.UNPACKED_BYTES);
            Recognizer recognizer = new Recognizer(file, unpacked, targets);
            if (flaw.isEmpty()) {
                return recognizer.recognize();
            }
            try {
                recognizer.recognize().close();
            } catch (BadInputException e) {
                throw new BadInputException(file + " is not an image: " + flaw.get(), e);
            } catch (DamagedImageException expected) {
                // The stream is the cause of that.
            }
            throw new DamagedImageException(file, flaw.get());
        }
    }

    private Image recognize() throws IOException {
        long length = Files.size(bytes);
        if (length == 0) {
            throw new BadInputException(file + " is not an image: it is empty");
        }
        for (Target target : targets) {
            Optional<Geometry> geometry;
            try (InputStream in = new BufferedInputStream(Files.newInputStream(bytes))) {
                geometry = target.recognize(in);
            }
            if (geometry.isPresent()) {
                return length == FileFlash.length(geometry.get())
                        ? mount(target, geometry.get())
                        : yaffs2Around(wrongLength(length, target, geometry.get()));
            }
        }
        Optional<Image> yaffs2 = yaffs2();
        if (yaffs2.isPresent()) {
            return yaffs2.get();
        }
        if (isBlank(bytes)) {
            throw new BadInputException(file + " holds no volume: every byte is 0xFF, as on an erased chip");
        }
        throw new BadInputException(file + " is not an image of "
                + String.join(" or ", targets.stream().map(Target::name).toList())
                + " or yaffs2 (an image is a raw dump, with the spare after each page)");
    }

    private Optional<Image> yaffs2() throws IOException {
        try {
            return Yaffs2.open(bytes)
                    .map(found -> new Image(
                            file,
                            found.format(),
                            found.geometry(),
                            found.format().capabilities(found.geometry()),
                            found.volume()));
        } catch (BadInputException e) {
            throw new BadInputException(file + " cannot be read: " + e.getMessage(), e);
        }
    }

    /** A volume of the wrong length may be just a file in a sound YAFFS2 image. If not, it is damaged. */
    private Image yaffs2Around(DamagedImageException otherwise) throws IOException {
        try {
            return yaffs2().filter(image -> image.fsck().isEmpty()).orElseThrow(() -> otherwise);
        } catch (BadInputException e) {
            otherwise.addSuppressed(e);
            throw otherwise;
        }
    }

    private DamagedImageException wrongLength(long length, Target target, Geometry geometry) {
        long expected = FileFlash.length(geometry);
        return new DamagedImageException(
                file,
                "it is " + (length < expected ? "truncated" : "too long") + ": it has " + length + " bytes, and its "
                        + target.name() + " volume on " + geometry + " takes " + expected);
    }

    private Image mount(Target target, Geometry geometry) throws IOException {
        Capabilities capabilities = target.capabilities(geometry);
        try {
            return new Image(
                    file, target, geometry, capabilities, target.mountReadOnly(FileFlash.readOnly(bytes, geometry)));
        } catch (FsException e) {
            if (e.errno() == Errno.ENOTSUP) {
                throw new BadInputException(file + ": " + target.name() + " cannot read it: " + e.getMessage(), e);
            }
            throw new DamagedImageException(file, "it does not mount: " + e.getMessage());
        }
    }

    private static boolean isBlank(Path file) throws IOException {
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = Files.newInputStream(file)) {
            for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    if (buffer[i] != (byte) 0xFF) {
                        return false;
                    }
                }
            }
        }
        return true;
    }
}
