package org.flashoracle.spec;

import java.util.List;
import java.util.OptionalLong;

/**
 * Everything that can be seen of a volume.
 *
 * @param entries the root ("/") first, then depth first, with the names of each directory in {@link String} order. A
 *     name that a directory lists twice stands twice.
 * @param freeBytes the answer to {@code space}, if the target has one
 */
public record Tree(List<Entry> entries, OptionalLong freeBytes) {
    /** What was found under one name. */
    public sealed interface Entry {
        String path();
    }

    /**
     * An object that could be examined.
     *
     * @param content a file's bytes or a symbolic link's target in UTF-8, otherwise empty; not copied, so nobody may
     *     change it
     */
    @SuppressWarnings("ArrayRecordComponent")
    public record Node(String path, Stat stat, byte[] content) implements Entry {}

    /** A listed name whose attributes, contents or children could not be read. */
    public record Unreadable(String path, Errno errno) implements Entry {}
}
