package org.flashoracle.impl.fat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The FAT and the FRT in memory. A change gives a new copy, which takes the old one's place only once the change is on
 * flash, so a change that fails leaves no trace.
 */
final class Tables {
    // Any other value in the FAT is the next block of a file. Block 0 is in no file, so 0 can mean free.
    static final int FREE = 0;

    /** Block 0, once format has seen the system record in it. Until then it has {@link #END}. */
    static final int SYSTEM = 0xFFF6;

    static final int BAD = 0xFFF7;
    static final int END = 0xFFFF;

    private final char[] fat;
    private final SortedMap<Integer, Entry> frt;

    /** The block that a file last took. The search for a free one starts after it, so blocks wear in rotation. */
    private int cursor;

    private Tables(char[] fat, SortedMap<Integer, Entry> frt, int cursor) {
        this.fat = fat;
        this.frt = frt;
        this.cursor = cursor;
    }

    static Tables empty(int blocks, long now) {
        Entry root = Entry.fresh(Entry.ROOT, Entry.NO_PARENT, "", true, now);
        return new Tables(new char[blocks], new TreeMap<>(), 0)
                .with(List.of(new Edit.Link(0, END), new Edit.Put(root)));
    }

    int link(int block) {
        return fat[block];
    }

    int cursor() {
        return cursor;
    }

    /** How many entries of the FAT have this value. */
    int count(int value) {
        int count = 0;
        for (char link : fat) {
            count += link == value ? 1 : 0;
        }
        return count;
    }

    Collection<Entry> entries() {
        return frt.values();
    }

    @Nullable
    Entry find(int number) {
        return frt.get(number);
    }

    Entry entry(int number) {
        return Objects.requireNonNull(find(number));
    }

    int unusedNumber() {
        int number = 0;
        while (frt.containsKey(number)) {
            number++;
        }
        return number;
    }

    /** A file's blocks in order. Mount has checked that every chain ends. */
    List<Integer> chain(Entry file) {
        List<Integer> blocks = new ArrayList<>();
        for (int block = file.first(); block != END; block = fat[block]) {
            blocks.add(block);
        }
        return blocks;
    }

    Tables with(List<Edit> edits) {
        Tables next = new Tables(fat.clone(), new TreeMap<>(frt), cursor);
        edits.forEach(next::apply);
        return next;
    }

    int bytes() {
        return Character.BYTES * fat.length
                + frt.values().stream().mapToInt(Entry::bytes).sum();
    }

    /** Writes the cursor and the size of the FRT, which end the header, and then both tables. */
    void put(ByteBuffer out) {
        out.putChar((char) cursor).putChar((char) frt.size());
        for (char link : fat) {
            out.putChar(link);
        }
        frt.values().forEach(entry -> entry.put(out));
    }

    static Tables get(ByteBuffer in, int blocks) {
        Tables tables = new Tables(new char[blocks], new TreeMap<>(), in.getChar());
        int entries = in.getChar();
        for (int block = 0; block < blocks; block++) {
            tables.fat[block] = in.getChar();
        }
        for (int i = 0; i < entries; i++) {
            Entry entry = Entry.get(in);
            if (tables.frt.put(entry.number(), entry) != null) {
                throw new IllegalArgumentException("two entries have the number " + entry.number());
            }
        }
        return tables;
    }

    private void apply(Edit edit) {
        if (edit instanceof Edit.Put put) {
            frt.put(put.entry().number(), put.entry());
        } else if (edit instanceof Edit.Remove remove) {
            Entry gone = frt.remove(remove.number());
            if (gone == null) {
                throw new IllegalArgumentException("entry " + remove.number() + " is removed but does not exist");
            }
            release(gone.first());
        } else if (edit instanceof Edit.Link link) {
            if (fat[inRange(link.block())] == FREE && link.value() != BAD) {
                cursor = link.block();
            }
            fat[link.block()] = (char) link.value();
        } else if (edit instanceof Edit.Release release) {
            release(release.block());
        }
    }

    /** A chain that loops, as only a forged one can, ends at the free entry that its first lap left. */
    private void release(int first) {
        for (int block = first; block != END && block != FREE; ) {
            int next = fat[inRange(block)];
            fat[block] = FREE;
            block = next;
        }
    }

    private int inRange(int block) {
        if (block >= fat.length) {
            throw new IllegalArgumentException("block " + block + " is beyond the chip");
        }
        return block;
    }
}
