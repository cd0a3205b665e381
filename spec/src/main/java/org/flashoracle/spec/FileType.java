package org.flashoracle.spec;

/** What a name refers to. */
public enum FileType {
    FILE,
    DIRECTORY,
    SYMLINK,
    FIFO,
    SOCKET,
    CHAR_DEVICE,
    BLOCK_DEVICE;

    /** Whether {@link FileSystem#mknod} makes this type. */
    public boolean isSpecial() {
        return this != FILE && this != DIRECTORY && this != SYMLINK;
    }
}
