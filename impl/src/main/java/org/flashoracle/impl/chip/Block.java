package org.flashoracle.impl.chip;

import java.util.Arrays;

/** The state of one block. Snapshots share it, so only the chip that is its {@link #owner} may change it. */
final class Block {
    final Object owner;
    /** Data and spare of each page, or null if erased. A page's array is replaced and never changed. */
    final byte[][] pages;
    /** How often each page was programmed since it was erased. */
    final byte[] programs;
    /** Pages that a fault has touched since they were erased. They get no further flips. */
    final boolean[] harmed;
    /** Pages whose last program was torn. */
    final boolean[] torn;

    int eraseCount;
    int highestProgrammed = -1;
    boolean factoryBad;
    /** Every program and erase fails from now on. */
    boolean failed;
    /** A page of it has been uncorrectable, so a file system may have given it up. */
    boolean ruined;
    /** Its last erase was cut late: it reads as erased and would not hold data. */
    boolean weak;

    Block(Object owner, int pagesPerBlock) {
        this.owner = owner;
        this.pages = new byte[pagesPerBlock][];
        this.programs = new byte[pagesPerBlock];
        this.harmed = new boolean[pagesPerBlock];
        this.torn = new boolean[pagesPerBlock];
    }

    Block(Object owner, Block original) {
        this.owner = owner;
        this.pages = original.pages.clone();
        this.programs = original.programs.clone();
        this.harmed = original.harmed.clone();
        this.torn = original.torn.clone();
        this.ruined = original.ruined;
        this.eraseCount = original.eraseCount;
        this.highestProgrammed = original.highestProgrammed;
        this.factoryBad = original.factoryBad;
        this.failed = original.failed;
        this.weak = original.weak;
    }

    void erase() {
        Arrays.fill(pages, null);
        Arrays.fill(programs, (byte) 0);
        Arrays.fill(harmed, false);
        Arrays.fill(torn, false);
        highestProgrammed = -1;
        weak = false;
    }

    void erasePage(int index) {
        pages[index] = null;
        programs[index] = 0;
        torn[index] = false;
        while (highestProgrammed >= 0 && programs[highestProgrammed] == 0) {
            highestProgrammed--;
        }
    }

    void harmAll() {
        Arrays.fill(harmed, true);
    }
}
