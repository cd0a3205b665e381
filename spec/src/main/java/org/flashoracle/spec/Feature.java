package org.flashoracle.spec;

import java.util.Locale;

/** Something that a file system may or may not offer. What it does not declare is neither used nor judged. */
public enum Feature {
    /** {@code link}, link counts and object ids. */
    HARD_LINKS,
    /** {@code symlink} and {@code readlink}, and following links in paths. */
    SYMLINKS,
    /** {@code mknod}. */
    SPECIAL_FILES,
    /** {@code rename} onto a name that exists. */
    RENAME_OVER,
    /** Renaming a file that is open, or a directory above one. */
    RENAME_OPEN,
    /** Unlinking or replacing a file that is open, which then lives on until its last handle closes. */
    UNLINK_OPEN,
    /** {@code truncate}. */
    TRUNCATE,
    /** Writing beyond the end, and truncating to a larger size, leave zeros in the gap. */
    GAPS,
    /** Gaps take no space. */
    SPARSE,
    /** A change through one handle shows at once through other handles and paths, before any fsync or close. */
    COHERENT_HANDLES,
    /** Permission bits. */
    MODE,
    /** User and group ids. */
    OWNER,
    /** Modification times, taken from the host's clock. */
    TIMESTAMPS,
    /** {@code space}. */
    SPACE,
    /** A refusal carries the POSIX error for its cause. Otherwise any error but "no space" and "I/O error" will do. */
    POSIX_ERRORS,
    /** An operation outside the other features or the limits may be tried: it is refused and changes nothing. */
    REFUSES_UNSUPPORTED;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
