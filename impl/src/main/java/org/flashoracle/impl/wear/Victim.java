package org.flashoracle.impl.wear;

import java.util.Optional;
import java.util.OptionalInt;

/**
 * A block whose live chunks are to be copied away before it is erased. It may be any good block: an open or an erased
 * one can hold the lowest erase count down too.
 *
 * @param levelling whether it is taken to even out wear, and not for its space
 */
public record Victim(int block, boolean levelling) {
    /** The block, if there is one, taken for its space. */
    public static Optional<Victim> forSpace(OptionalInt block) {
        return block.isPresent() ? Optional.of(new Victim(block.getAsInt(), false)) : Optional.empty();
    }

    /** The block, taken to even out wear. */
    public static Optional<Victim> forLevelling(int block) {
        return Optional.of(new Victim(block, true));
    }
}
