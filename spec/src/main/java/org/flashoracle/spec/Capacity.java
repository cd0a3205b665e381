package org.flashoracle.spec;

/**
 * How much a volume promises to hold. "No space" is a legal answer only beyond it.
 *
 * @param unitBytes file data takes space in aligned units of this size
 * @param units how many units an empty volume holds
 * @param unitsPerObject the cost of each object but the root, apart from its data. An object that has ever been
 *     given a further name costs this much again for each name that it has.
 */
public record Capacity(int unitBytes, long units, int unitsPerObject) {
    public Capacity {
        if (unitBytes < 1 || units < 0 || unitsPerObject < 0 || units > Long.MAX_VALUE / unitBytes) {
            throw new BadInputException("impossible capacity: " + units + " units of " + unitBytes + " bytes, "
                    + unitsPerObject + " an object");
        }
    }

    /** The capacity in bytes. */
    public long bytes() {
        return units * unitBytes;
    }
}
