package org.flashoracle.image;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Optional;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Target;

/** Finds which target wrote an image, or says what the file is instead. */
final class Recognizer {
    private Recognizer() {}

    static Image open(Path file, List<Target> targets) throws IOException {
        BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
        if (!attributes.isRegularFile()) {
            throw new BadInputException(file + " is not an image: it is "
                    + (attributes.isDirectory() ? "a directory" : "a device or a pipe; copy it to a file first"));
        }
        if (attributes.size() == 0) {
            throw new BadInputException(file + " is not an image: it is empty");
        }
        for (Target target : targets) {
            Optional<Geometry> geometry;
            try (InputStream in = new BufferedInputStream(Files.newInputStream(file))) {
                geometry = target.recognize(in);
            }
            if (geometry.isPresent()) {
                return mount(file, attributes.size(), target, geometry.get());
            }
        }
        if (isBlank(file)) {
            throw new BadInputException(file + " holds no volume: every byte is 0xFF, as on an erased chip");
        }
        throw new BadInputException(file + " is not an image of "
                + String.join(" or ", targets.stream().map(Target::name).toList())
                + " (an image is a raw dump, with the spare after each page)");
    }

    private static Image mount(Path file, long length, Target target, Geometry geometry) throws IOException {
        long expected = FileFlash.length(geometry);
        if (length != expected) {
            throw new DamagedImageException(
                    file,
                    "it is " + (length < expected ? "truncated" : "too long") + ": it has " + length
                            + " bytes, and its " + target.name() + " volume on " + geometry + " takes " + expected);
        }
        Capabilities capabilities = target.capabilities(geometry);
        try {
            return new Image(
                    file, target, geometry, capabilities, target.mountReadOnly(FileFlash.readOnly(file, geometry)));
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
