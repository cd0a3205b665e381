package org.flashoracle.image;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.zip.GZIPOutputStream;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.yaffs2.Yaffs2;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Target;
import org.flashoracle.target.Targets;

/**
 * Writes and opens images. An image is a raw dump of a chip, data then spare for each page. One that is written
 * appears whole or not at all, and only then replaces a file of the same name.
 */
public final class Images {
    private interface Writer {
        void write(Path file) throws IOException;
    }

    private Images() {}

    /**
     * What {@link #create} can write under this name, in any case: {@code yaffs2}, or a registered target.
     *
     * @throws BadInputException if there is no such thing
     */
    public static Target format(String name) {
        Target yaffs2 = new Yaffs2();
        try {
            return name.equalsIgnoreCase(yaffs2.name()) ? yaffs2 : Targets.named(name);
        } catch (BadInputException e) {
            throw new BadInputException(e.getMessage() + "; an image can also be " + yaffs2.name(), e);
        }
    }

    /** Dumps a chip, gzipped if the name ends in {@code .gz}. */
    public static void save(Flash flash, Path image) throws IOException {
        Geometry geometry = flash.geometry();
        // A read could disturb a bit, and the dump would hold that too.
        ObjIntConsumer<byte[]> pages = flash instanceof Chip chip
                ? (bytes, page) -> System.arraycopy(chip.contents(page), 0, bytes, 0, bytes.length)
                : (bytes, page) -> flash.read(page, 0, bytes, 0, bytes.length);
        replace(
                destination(image),
                file -> dump(file, geometry, image.toString().endsWith(".gz"), pages));
    }

    /**
     * Makes an image of a fresh volume that holds a directory's tree. The same tree gives the same bytes.
     *
     * @param progress hears each path as its turn comes
     * @return how many names were stored, apart from the root
     * @throws BadInputException if the volume cannot hold the tree as it is
     */
    public static int create(Path image, Path from, Target target, Geometry geometry, Consumer<String> progress)
            throws IOException {
        Capabilities capabilities = target.capabilities(geometry);
        Path destination = destination(image);
        // The scan comes first, so it meets no scratch file even when the image goes into the tree.
        List<Source> sources = SourceScan.of(from, destination, capabilities);
        replace(destination, file -> {
            if (target instanceof Yaffs2 yaffs2) {
                Yaffs2Packer.pack(sources, yaffs2, geometry, file, progress);
                return;
            }
            // A full disk must show here as an error. Under a mapping it would be a fault of the JVM.
            dump(file, geometry, false, (erased, page) -> {});
            FileFlash flash = FileFlash.writable(file, geometry);
            Packer.pack(sources, target, flash, progress);
            flash.force();
        });
        return sources.size() - 1;
    }

    /**
     * Finds an image's file system and geometry, and mounts it read-only. The image may be gzipped.
     *
     * @throws BadInputException if the file is neither of YAFFS2 nor of a registered target
     * @throws DamagedImageException if it is, but has the wrong length or does not mount
     */
    public static Image open(Path image) throws IOException {
        return Recognizer.open(image, Targets.all());
    }

    /** The file to replace, with links resolved. A rename would destroy a device or a pipe, so they are refused. */
    private static Path destination(Path image) throws IOException {
        if (Files.exists(image)) {
            if (!Files.isRegularFile(image)) {
                throw new BadInputException(image + " exists and is not a regular file, so no image can replace it");
            }
            return image.toRealPath();
        }
        return image.toAbsolutePath();
    }

    private static void replace(Path destination, Writer writer) throws IOException {
        try (Scratch scratch = Scratch.beside(destination)) {
            Path file = scratch.directory().resolve(destination.getFileName());
            writer.write(file);
            try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
                channel.force(true);
            }
            if (Files.exists(destination) && HostFiles.isUnix()) {
                Files.setPosixFilePermissions(file, Files.getPosixFilePermissions(destination));
            }
            Files.move(file, destination, StandardCopyOption.ATOMIC_MOVE);
        }
    }

    /** @param pages fills the buffer with a page; the buffer starts out erased */
    private static void dump(Path file, Geometry geometry, boolean gzipped, ObjIntConsumer<byte[]> pages)
            throws IOException {
        byte[] bytes = FileFlash.erasedPage(geometry);
        try (OutputStream plain = Files.newOutputStream(file);
                OutputStream out =
                        new BufferedOutputStream(gzipped ? new GZIPOutputStream(plain, 1 << 16) : plain, 1 << 20)) {
            for (int page = 0; page < geometry.pages(); page++) {
                pages.accept(bytes, page);
                out.write(bytes);
            }
        } catch (IOException e) {
            throw new IOException(
                    "cannot write the " + FileFlash.length(geometry) + " bytes of " + file.getFileName() + ": "
                            + e.getMessage(),
                    e);
        }
    }
}
