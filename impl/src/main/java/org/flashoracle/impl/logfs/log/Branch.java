package org.flashoracle.impl.logfs.log;

import java.util.Locale;
import org.flashoracle.spec.Host;

/** The rare branches, by name. A regression trace states the one that it must reach, and fails if it no longer does. */
public enum Branch {
    /** A mount ignores the last record of a block, because it is not whole. */
    TORN_RECORD,
    /** A mount takes a last draft as final, though the mark after it cannot be read. */
    TORN_MARK,
    /** A mount keeps a block that only the state before the newest record needs. */
    FALLBACK_HELD,
    /** A mount finds that the digest does not match. */
    RECORD_MISSING,
    /** A record that looked torn is shown by the digest to be damaged. */
    DAMAGED_END,
    /** A mount finds a block that cuts have worn far beyond the bound of the policy. */
    LEAD_FORGIVEN,
    /** Recovery writes the newest record again. */
    NEWEST_REWRITTEN,
    /** Recovery erases drafts that no final record followed. */
    DRAFTS_ERASED,
    /** The block of such drafts will not erase, and is listed as bad. */
    DRAFTS_DISOWNED,
    /** Recovery empties a block, to make up for the one that it took. */
    BLOCK_WON_BACK,
    /** A mount finds two objects under one name. */
    RENAME_FINISHED,
    /** The policy chose a free block that is held. */
    HELD_BLOCK_SPARED,
    /** The policy chose a free block whose erase must wait for that of a less worn one. */
    LAGGARD_FIRST,
    /** No block is free, and an empty one is taken. */
    LAST_RESORT,
    /** Recovery takes an empty block that is not free, because few are. */
    FREE_BLOCKS_SPARED,

    /** The policy's victim is free, and so is erased at once. */
    FREE_VICTIM,
    /** Nothing is left to collect, and new data takes a block of the reserve. */
    RESERVE_LENT,
    PROGRAM_FAILED,
    /** A record whose program failed stands, because it is whole and there is no other place for it. */
    FAILED_RECORD_STANDS,
    ERASE_FAILED,
    SHRINK_MOVED,
    /** Nothing is left to collect, and the flash is read to learn which shrinks still cancel anything. */
    SHRINKS_SIFTED,
    /** Data that cannot be read is replaced by a record that says so. */
    LOST_DATA_MOVED,
    WORN_OUT;

    private final String word = name().toLowerCase(Locale.ROOT).replace('_', '-');

    public void reached(Host host) {
        host.reached(word);
    }
}
