package org.flashoracle.impl.chip;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.flashoracle.spec.Geometry;
import org.jspecify.annotations.Nullable;

/** The bits of a device, held sparsely and copied on write. It knows no rules and no faults. */
final class Cells {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    final Geometry geometry;

    /** How often a fault has changed a page. */
    long damage;

    private final int pageShift;
    private final byte[] erasedPage;
    private final Block[] blocks;
    /** Marks the blocks that no snapshot shares. */
    private Object token = new Object();

    Cells(Geometry geometry) {
        this.geometry = geometry;
        this.pageShift = Integer.numberOfTrailingZeros(geometry.pagesPerBlock());
        this.erasedPage = new byte[geometry.rawPageSize()];
        Arrays.fill(erasedPage, (byte) 0xFF);
        this.blocks = new Block[geometry.blocks()];
        Arrays.fill(blocks, new Block(new Object(), geometry.pagesPerBlock()));
    }

    private Cells(Cells original) {
        this.geometry = original.geometry;
        this.pageShift = original.pageShift;
        this.erasedPage = original.erasedPage;
        this.blocks = original.blocks.clone();
    }

    Cells snapshot() {
        token = new Object();
        return new Cells(this);
    }

    int blockOf(int page) {
        return page >>> pageShift;
    }

    int indexOf(int page) {
        return page & ((1 << pageShift) - 1);
    }

    /** A block, to look at. */
    Block block(int block) {
        return blocks[block];
    }

    /** The block, if it will never change, since a snapshot shares it. */
    @Nullable
    Block frozen(int block) {
        return blocks[block].owner == token ? null : blocks[block];
    }

    /** A block, to change. */
    Block own(int block) {
        if (blocks[block].owner != token) {
            blocks[block] = new Block(token, blocks[block]);
        }
        return blocks[block];
    }

    byte[] contents(int page) {
        byte[] stored = blocks[blockOf(page)].pages[indexOf(page)];
        return stored == null ? erasedPage : stored;
    }

    /** What the page would hold after a whole program. */
    byte[] programmed(int page, int column, byte[] from, int offset, int length) {
        byte[] stored = blocks[blockOf(page)].pages[indexOf(page)];
        boolean replaces = stored == null || geometry.kind() == Geometry.Kind.DISK;
        if (replaces && length == erasedPage.length) {
            return Arrays.copyOfRange(from, offset, offset + length);
        }
        byte[] result = Arrays.copyOf(contents(page), erasedPage.length);
        if (Arrays.equals(result, column, column + length, erasedPage, 0, length)) {
            System.arraycopy(from, offset, result, column, length);
            return result;
        }
        int i = 0;
        for (; i <= length - Long.BYTES; i += Long.BYTES) {
            WORDS.set(result, column + i, (long) WORDS.get(result, column + i) & (long) WORDS.get(from, offset + i));
        }
        for (; i < length; i++) {
            result[column + i] &= from[offset + i];
        }
        return result;
    }

    /** Stores the outcome of a program. */
    void program(int page, byte[] bytes) {
        Block block = own(blockOf(page));
        int index = indexOf(page);
        block.pages[index] = bytes;
        block.torn[index] = false;
        block.programs[index] = (byte) Math.min(block.programs[index] + 1, Byte.MAX_VALUE);
        block.highestProgrammed = Math.max(block.highestProgrammed, index);
    }

    /** Stores part of a program, and says whether any bit changed. If none did, the program has not happened. */
    boolean programPartly(int page, byte[] whole, Tear tear, long seed) {
        byte[] before = contents(page);
        byte[] torn = Tearing.mix(before, whole, geometry.pageSize(), before.length, tear, seed);
        if (Arrays.equals(before, torn)) {
            return false;
        }
        program(page, torn);
        own(blockOf(page)).harmAll();
        own(blockOf(page)).torn[indexOf(page)] = !Arrays.equals(torn, whole);
        return true;
    }

    void erasePartly(int block, Tear tear, long seed) {
        Block target = own(block);
        int raw = erasedPage.length;
        byte[] before = new byte[raw * target.pages.length];
        for (int i = 0; i < target.pages.length; i++) {
            System.arraycopy(contents((block << pageShift) + i), 0, before, i * raw, raw);
        }
        byte[] erased = new byte[before.length];
        Arrays.fill(erased, (byte) 0xFF);
        byte[] torn = Tearing.mix(before, erased, geometry.pageSize(), raw, tear, seed);
        for (int i = 0; i < target.pages.length; i++) {
            if (Arrays.equals(torn, i * raw, (i + 1) * raw, erasedPage, 0, raw)) {
                target.erasePage(i);
            } else {
                target.pages[i] = Arrays.copyOfRange(torn, i * raw, (i + 1) * raw);
            }
        }
        target.harmAll();
    }

    /** Inverts the bits of {@code mask} in one byte of a page. */
    void flip(int page, int column, int mask) {
        byte[] bytes = contents(page).clone();
        bytes[column] ^= (byte) mask;
        damage++;
        Block block = own(blockOf(page));
        block.pages[indexOf(page)] = bytes;
        block.harmed[indexOf(page)] = true;
    }
}
