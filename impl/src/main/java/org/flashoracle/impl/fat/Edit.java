package org.flashoracle.impl.fat;

/** One step of a change to the tables. The edits of a change reach the flash together or not at all. */
sealed interface Edit {
    /** Adds an entry to the FRT, or replaces the one with its number. */
    record Put(Entry entry) implements Edit {}

    /** Takes an entry out of the FRT, and frees its chain. */
    record Remove(int number) implements Edit {}

    /** Sets one entry of the FAT. */
    record Link(int block, int value) implements Edit {}

    /** Frees a block and all that follow it in its chain. */
    record Release(int block) implements Edit {}
}
