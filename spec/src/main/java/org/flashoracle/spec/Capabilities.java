package org.flashoracle.spec;

import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** What a target offers and promises on one device. Immutable; each {@code with} method returns a changed copy. */
public final class Capabilities {
    private Contract contract;
    private Capacity capacity;
    private Set<Feature> features = EnumSet.noneOf(Feature.class);
    private int maxNameBytes = 255;
    private int maxSymlinkBytes = 255;
    private long maxFileSize = Integer.MAX_VALUE;
    private int maxHandles = 4;
    private int handlesPerFile = 1;
    private OptionalInt eraseSpread = OptionalInt.empty();
    private Faults survives = Faults.POWER;
    private int badBlocks;
    private boolean safeAppend;
    private Set<Call> calls = EnumSet.range(Call.CREATE, Call.SYNC);
    private List<OpenMode> openModes = List.of();
    private int minValueBytes;
    private long firstKey;
    private long numberedKeys;
    private OptionalInt blankByte = OptionalInt.empty();

    private Capabilities(Contract contract, Capacity capacity) {
        this.contract = contract;
        this.capacity = capacity;
    }

    /** No features, names of 255 bytes, files of 2 GiB, four handles and one of them for each file. */
    public static Capabilities of(Contract contract, Capacity capacity) {
        return new Capabilities(contract, capacity);
    }

    /** The same for a {@link KeyValueStore}: it has put, get and unlink, and no other call. */
    public static Capabilities ofKeysAndValues(Contract contract, Capacity capacity) {
        return of(contract, capacity).without(Call.values()).with(Call.PUT, Call.GET, Call.UNLINK);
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

    /** Whether it promises that a size never covers bytes that are not there (APPEND-1). */
    public boolean safeAppend() {
        return safeAppend;
    }

    public boolean offers(Call call) {
        return calls.contains(call);
    }

    /** The modes that {@link FileSystem#openWith} takes. With none it is never called. */
    public List<OpenMode> openModes() {
        return openModes;
    }

    /** The shortest value that put takes. If that is {@link #maxFileSize}, values have a fixed size. */
    public int minValueBytes() {
        return minValueBytes;
    }

    /** How many keys there are if they are decimal numbers from {@link #firstKey} on, or 0 if any name will do. */
    public long numberedKeys() {
        return numberedKeys;
    }

    public long firstKey() {
        return firstKey;
    }

    /** For a block layer: the byte that fills the value of a key that was never put, or was deleted (VALUE-4). */
    public OptionalInt blankByte() {
        return blankByte;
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

    /** A copy that promises to hold another amount. */
    public Capabilities withCapacity(Capacity value) {
        Capabilities copy = copy();
        copy.capacity = value;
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

    /** A copy that does or does not promise {@link #safeAppend}. */
    public Capabilities withSafeAppend(boolean promised) {
        Capabilities copy = copy();
        copy.safeAppend = promised;
        return copy;
    }

    /** A copy that offers these calls too. */
    public Capabilities with(Call... offered) {
        Capabilities copy = copy();
        copy.calls = EnumSet.copyOf(calls);
        copy.calls.addAll(List.of(offered));
        return copy;
    }

    /** A copy that lacks these calls. */
    public Capabilities without(Call... lacking) {
        Capabilities copy = copy();
        copy.calls = EnumSet.copyOf(calls);
        copy.calls.removeAll(List.of(lacking));
        return copy;
    }

    /** A copy with exactly these modes, such as {@link OpenMode#all}. */
    public Capabilities withOpenModes(Collection<OpenMode> modes) {
        Capabilities copy = copy();
        copy.openModes = modes.stream().distinct().toList();
        return copy;
    }

    /** A copy whose values have from {@code least} to {@code most} bytes. */
    public Capabilities withValueSizes(int least, long most) {
        Capabilities copy = copy();
        copy.minValueBytes = least;
        copy.maxFileSize = most;
        return copy;
    }

    /** A copy whose keys are the {@code count} numbers from {@code first} on. */
    public Capabilities withNumberedKeys(long first, long count) {
        Capabilities copy = copy();
        copy.firstKey = first;
        copy.numberedKeys = count;
        return copy;
    }

    /** A copy with a {@link #blankByte}. Its values must have a fixed size. */
    public Capabilities withBlankByte(int value) {
        Capabilities copy = copy();
        copy.blankByte = OptionalInt.of(value);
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
        copy.safeAppend = safeAppend;
        copy.calls = calls;
        copy.openModes = openModes;
        copy.minValueBytes = minValueBytes;
        copy.firstKey = firstKey;
        copy.numberedKeys = numberedKeys;
        copy.blankByte = blankByte;
        return copy;
    }
}
