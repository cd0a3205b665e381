package org.flashoracle.image;

import java.nio.file.Path;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;
import org.jspecify.annotations.Nullable;

/**
 * One name of the tree that goes into an image.
 *
 * @param file where it is on the host
 * @param path where it goes in the volume
 * @param linkTarget what a symbolic link holds, otherwise empty
 * @param sameAs the earlier path that it is a hard link to, if any
 */
record Source(
        Path file,
        String path,
        Stat stat,
        String linkTarget,
        @Nullable String sameAs) {
    /** Whether it is the first name of a file. */
    boolean bringsData() {
        return stat.type() == FileType.FILE && sameAs == null;
    }
}
