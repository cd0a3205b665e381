package org.flashoracle.image;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.flashoracle.impl.yaffs2.Yaffs2;
import org.flashoracle.impl.yaffs2.Yaffs2Writer;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Geometry;

/** Writes a tree as a YAFFS2 image, which takes no mounted volume. */
final class Yaffs2Packer {
    private Yaffs2Packer() {}

    static void pack(List<Source> sources, Yaffs2 format, Geometry geometry, Path file, Consumer<String> progress)
            throws IOException {
        requireRoom(sources, geometry);
        Source current = sources.get(0);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), Holes.BUFFER_BYTES)) {
            Yaffs2Writer writer = format.writer(geometry, out);
            for (Source source : sources.subList(1, sources.size())) {
                current = source;
                progress.accept(source.path());
                store(source, writer);
            }
            current = sources.get(0);
            writer.finish(current.stat());
        } catch (BadInputException e) {
            throw new BadInputException(current.file() + ": " + e.getMessage(), e);
        }
    }

    private static void requireRoom(List<Source> sources, Geometry geometry) {
        long pages = sources.size()
                + sources.stream()
                        .filter(Source::bringsData)
                        .mapToLong(source -> (source.stat().size() + geometry.pageSize() - 1) / geometry.pageSize())
                        .sum();
        if (pages > geometry.pages()) {
            throw new BadInputException("the tree does not fit: in yaffs2 it takes " + pages + " pages, and " + geometry
                    + " has " + geometry.pages() + "; choose a larger chip");
        }
    }

    private static void store(Source source, Yaffs2Writer writer) throws IOException {
        if (source.sameAs() != null) {
            writer.link(source.sameAs(), source.path(), source.stat());
            return;
        }
        try (InputStream data = source.bringsData()
                ? new BufferedInputStream(Files.newInputStream(source.file(), LinkOption.NOFOLLOW_LINKS))
                : InputStream.nullInputStream()) {
            writer.add(source.path(), source.stat(), source.linkTarget(), data);
        }
    }
}
