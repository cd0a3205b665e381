package org.flashoracle.spec;

import java.util.Collection;
import java.util.EnumSet;
import java.util.OptionalInt;
import java.util.Set;

/** What a target offers and promises on one device. Immutable; each {@code with} method returns a changed copy. */
public final class Capabilities {
    private Contract contract;
    private final Capacity capacity;
    private Set<Feature> features = EnumSet.noneOf(Feature.class);
    private int maxNameBytes = 255;
    private int maxSymlinkBytes = 255;
    private long maxFileSize = Integer.MAX_VALUE;
    private int maxHandles = 4;
    private int handlesPerFile = 1;
    private OptionalInt eraseSpread = OptionalInt.empty();
    private Faults survives = Faults.POWER;
    private int badBlocks;

    private Capabilities(Contract contract, Capacity capacity) {
        this.contract = contract;
        this.capacity = capacity;
    }

    /** No features, names of 255 bytes, files of 2 GiB, four handles and one of them for each file. */
    public static Capabilities of(Contract contract, Capacity capacity) {
        return new Capabilities(contract, capacity);
    }

    public Contract contract() {
        return contract;
    }

    public Capacity capacity() {
        return capacity;
    }

    public boolean has(Feature feature) {
        return features.contains(feature);
    }

    /** The longest name, in UTF-8. */
    public int maxNameBytes() {
        return maxNameBytes;
    }

    /** The longest target of a symbolic link, in UTF-8. */
    public int maxSymlinkBytes() {
        return maxSymlinkBytes;
    }

    /** The largest file, in bytes, holes included. */
    public long maxFileSize() {
        return maxFileSize;
    }

    /** How many handles can be open at once. An operation on a path's contents takes one while it runs. */
    public int maxHandles() {
        return maxHandles;
    }

    /** How many of the handles can be on one file. */
    public int handlesPerFile() {
        return handlesPerFile;
    }

    /** The bound on the highest erase count minus the lowest, over good blocks, if the target keeps one. */
    public OptionalInt eraseSpread() {
        return eraseSpread;
    }

    /** The worst faults under which it claims to keep its contract. */
    public Faults survives() {
        return survives;
    }

    /** How many blocks may be bad, from the factory or later, before it stops promising its capacity. */
    public int badBlocks() {
        return badBlocks;
    }

    /** A copy that claims to survive these faults, and this many bad blocks. */
    public Capabilities withTolerance(Faults faults, int badBlockCount) {
        Capabilities copy = copy();
        copy.survives = faults;
        copy.badBlocks = badBlockCount;
        return copy;
    }

    /** A copy with another promise about power cuts. */
    public Capabilities withContract(Contract value) {
        Capabilities copy = copy();
        copy.contract = value;
        return copy;
    }

    /** A copy with exactly these features. */
    public Capabilities withFeatures(Collection<Feature> values) {
        Capabilities copy = copy();
        copy.features = EnumSet.noneOf(Feature.class);
        copy.features.addAll(values);
        return copy;
    }

    /** A copy with the longest name and link target, in UTF-8, and the largest file. */
    public Capabilities withLimits(int nameBytes, int symlinkBytes, long fileSize) {
        Capabilities copy = copy();
        copy.maxNameBytes = nameBytes;
        copy.maxSymlinkBytes = symlinkBytes;
        copy.maxFileSize = fileSize;
        return copy;
    }

    /** A copy with the most handles that can be open at once, in all and on one file. */
    public Capabilities withHandles(int total, int perFile) {
        Capabilities copy = copy();
        copy.maxHandles = total;
        copy.handlesPerFile = perFile;
        return copy;
    }

    /** A copy that promises this {@link #eraseSpread}, which the checker tests after every erase. */
    public Capabilities withEraseSpread(int bound) {
        Capabilities copy = copy();
        copy.eraseSpread = OptionalInt.of(bound);
        return copy;
    }

    private Capabilities copy() {
        Capabilities copy = new Capabilities(contract, capacity);
        copy.features = features;
        copy.maxNameBytes = maxNameBytes;
        copy.maxSymlinkBytes = maxSymlinkBytes;
        copy.maxFileSize = maxFileSize;
        copy.maxHandles = maxHandles;
        copy.handlesPerFile = handlesPerFile;
        copy.eraseSpread = eraseSpread;
        copy.survives = survives;
        copy.badBlocks = badBlocks;
        return copy;
    }
}
