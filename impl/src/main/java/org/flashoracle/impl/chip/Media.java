package org.flashoracle.impl.chip;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Geometry;

/**
 * The faults of the {@code media} and {@code harsh} profiles. The rates are far above a real chip's, so that a trace of
 * a few dozen operations meets them. Saved traces depend on these rates and on the order of the draws.
 */
final class Media {
    private static final int PROGRAMS_PER_FAILURE = 300;
    private static final int ERASES_PER_FAILURE = 40;
    private static final int READS_PER_FLIP = 250;
    private static final int ECC_UNIT = 256;
    private static final Tear[] FAILURES = {
        Tear.BEFORE, Tear.PREFIX, Tear.BITS, Tear.ALMOST, Tear.DATA_ONLY, Tear.SPARE_ONLY, Tear.PAGES
    };

    /** Bytes of a page that turn to noise after this many more mounts. */
    private record Unstable(int page, int column, int length, int mounts) {}

    private final Defects defects;
    private final Cells cells;
    private final List<Unstable> unstable;
    private long state;
    private int failures;
    private int mounts;
    private int frailAfter;
    private Faults worstMet = Faults.POWER;

    Media(Defects defects, Cells cells) {
        this.defects = defects;
        this.cells = cells;
        this.unstable = new ArrayList<>();
        this.state = defects.seed();
    }

    Media(Media original, Cells cells) {
        this.defects = original.defects;
        this.cells = cells;
        this.unstable = new ArrayList<>(original.unstable);
        this.state = original.state;
        this.failures = original.failures;
        this.mounts = original.mounts;
        this.frailAfter = original.frailAfter;
        this.worstMet = original.worstMet;
    }

    void becomeFrailAfter(int count) {
        frailAfter = count;
    }

    /** How many blocks have failed. */
    int failures() {
        return failures;
    }

    Faults worstMet() {
        return worstMet;
    }

    /** Whether a failure is kept from the file system. */
    boolean isSilent() {
        return draw(3) == 0;
    }

    /** Decides whether a program fails, and if so leaves what a failure leaves. */
    boolean failsProgram(int page, byte[] whole) {
        if (!fails(cells.blockOf(page), PROGRAMS_PER_FAILURE)) {
            return false;
        }
        cells.programPartly(page, whole, FAILURES[draw(FAILURES.length)], state);
        return true;
    }

    /** Decides whether an erase fails, and if so leaves what a failure leaves. */
    boolean failsErase(int block) {
        if (!fails(block, ERASES_PER_FAILURE)) {
            return false;
        }
        cells.erasePartly(block, FAILURES[draw(FAILURES.length)], state);
        return true;
    }

    /**
     * A read may flip a bit in any page of its block, erased or not. Flips stay within what a one-bit ECC can mend,
     * however its words and codes are spread over pages: between erases a block gets one in the data of each page, or a
     * single one in a spare.
     */
    void disturb(int readPage) {
        if (draw(READS_PER_FLIP) != 0) {
            return;
        }
        Geometry geometry = cells.geometry;
        int number = cells.blockOf(readPage);
        Block block = cells.block(number);
        int index = draw(geometry.pagesPerBlock());
        if (block.harmed[index] || block.factoryBad || block.failed) {
            return;
        }
        int page = number * geometry.pagesPerBlock() + index;
        if (geometry.spareSize() < 2 || (number + block.eraseCount) % 3 != 0) {
            cells.flip(page, draw(geometry.pageSize()), 1 << draw(8));
        } else {
            // In a page that was never programmed, nobody could tell a flipped mark from the factory's.
            int first = block.programs[index] == 0 ? 1 : 0;
            cells.flip(page, geometry.pageSize() + first + draw(geometry.spareSize() - first), 1 << draw(8));
            cells.own(number).harmAll();
        }
        meet(Faults.MEDIA);
    }

    /** Flips two or three bits of one ECC word in the data of a page. */
    void ruin(int page, Faults profile) {
        int word = draw(cells.geometry.pageSize() / ECC_UNIT) * ECC_UNIT;
        int at = draw(ECC_UNIT);
        for (int bits = 2 + draw(2); bits > 0; bits--) {
            cells.flip(page, word + at, 1 << draw(8));
            at = (at + 1 + draw(ECC_UNIT / 4)) % ECC_UNIT;
        }
        cells.own(cells.blockOf(page)).ruined = true;
        meet(profile);
    }

    void destabilize(int page, int column, int length, long seed) {
        unstable.add(new Unstable(page, column, length, 1 + (int) (seed & 1)));
        cells.own(cells.blockOf(page)).harmAll();
        meet(Faults.HARSH);
    }

    /**
     * A program over the same bytes finishes what the cut one began, unless it reports failure. A silent failure shows
     * in the bits that it leaves: if it also hid weak cells behind bits that read well, no file system could tell.
     */
    void programmed(int page, int column, int length) {
        if (!unstable.isEmpty()) {
            unstable.removeIf(u -> u.page == page && column <= u.column && u.column + u.length <= column + length);
        }
    }

    void erased(int block) {
        unstable.removeIf(u -> cells.blockOf(u.page) == block);
    }

    /** Whether a page is unstable, or was and has not been erased since. */
    boolean hasUnstablePage() {
        return !unstable.isEmpty();
    }

    void powerUp() {
        mounts++;
        for (Unstable u : unstable) {
            if (u.mounts == 0) {
                leak(u);
            }
        }
        unstable.replaceAll(u -> new Unstable(u.page, u.column, u.length, Math.max(-1, u.mounts - 1)));
    }

    /** Cells that got too little charge lose it, in the data alone or in the spare too. */
    private void leak(Unstable u) {
        int end = u.column + u.length;
        if (draw(2) == 0 && u.column < cells.geometry.pageSize()) {
            end = Math.min(end, cells.geometry.pageSize());
        }
        byte[] bytes = cells.contents(u.page).clone();
        for (int column = u.column; column < end; column++) {
            bytes[column] |= (byte) draw(256);
        }
        cells.damage++;
        cells.own(cells.blockOf(u.page)).pages[cells.indexOf(u.page)] = bytes;
    }

    private boolean fails(int number, int oneIn) {
        Block block = cells.block(number);
        boolean wornOut = block.eraseCount > defects.endurance();
        // Block 0 is good from the factory, and stays so until it wears out.
        if (!block.failed && (wornOut || (draw(oddsNow(oneIn)) == 0 && failures < defects.failures() && number > 0))) {
            cells.own(number).failed = true;
            failures++;
            meet(Faults.MEDIA);
        }
        return cells.block(number).failed;
    }

    private int oddsNow(int oneIn) {
        if (frailAfter == 0) {
            return oneIn;
        }
        return mounts > frailAfter ? oneIn / 8 : oneIn * 4;
    }

    private void meet(Faults profile) {
        worstMet = worstMet.includes(profile) ? worstMet : profile;
    }

    /** The risks of the coming draws, up to the first that would disturb a read. */
    byte[] risks(int most) {
        boolean mayFail = failures < defects.failures();
        int programOdds = oddsNow(PROGRAMS_PER_FAILURE);
        int eraseOdds = oddsNow(ERASES_PER_FAILURE);
        int count = 0;
        for (long ahead = next(state); count < most && below(READS_PER_FLIP, ahead) != 0; ahead = next(ahead)) {
            count++;
        }
        byte[] risks = new byte[count];
        long ahead = state;
        for (int turn = 0; mayFail && turn < count; turn++) {
            ahead = next(ahead);
            risks[turn] = (byte) ((below(programOdds, ahead) == 0 ? Lookahead.PROGRAM_MAY_FAIL : 0)
                    | (below(eraseOdds, ahead) == 0 ? Lookahead.ERASE_MAY_FAIL : 0));
        }
        return risks;
    }

    /** Whether a block has failed, or could wear out in so many erases. */
    boolean mayFailWithin(int block, int erases) {
        return cells.block(block).failed || cells.block(block).eraseCount > defects.endurance() - erases;
    }

    void pass(int draws) {
        for (int i = 0; i < draws; i++) {
            state = next(state);
        }
    }

    /** A number below {@code bound}, from a generator whose whole state a snapshot can copy. */
    int draw(int bound) {
        state = next(state);
        return below(bound, state);
    }

    private static long next(long state) {
        return state * 6364136223846793005L + 1442695040888963407L;
    }

    private static int below(int bound, long state) {
        return (int) (((state >>> 32) * bound) >>> 32);
    }
}
