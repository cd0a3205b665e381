package org.flashoracle.spec;

/** How an operation names a file's contents. */
public sealed interface FileRef {
    /** The file is opened, operated on and closed, all as one operation. */
    record Path(String path) implements FileRef {}

    /** The file that {@link Op.Open} put in this slot, written {@code @1} in a trace. */
    record Handle(int slot) implements FileRef {}
}
