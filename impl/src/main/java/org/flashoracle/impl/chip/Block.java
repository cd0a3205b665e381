package org.flashoracle.impl.chip;

/** The state of one block. Snapshots share it, so only the chip that is its {@link #owner} may change it. */
final class Block {
    final Object owner;
    /** Data and spare of each page, or null if erased. A page's array is replaced and never changed. */
    final byte[][] pages;
    /** How often each page was programmed since it was erased. */
    final byte[] programs;

    int eraseCount;
    int highestProgrammed = -1;
    boolean factoryBad;
    /** Its last erase was cut late: it reads as erased and would not hold data. */
    boolean weak;

    Block(Object owner, int pagesPerBlock) {
        this.owner = owner;
        this.pages = new byte[pagesPerBlock][];
        this.programs = new byte[pagesPerBlock];
    }

    Block(Object owner, Block original) {
        this.owner = owner;
        this.pages = original.pages.clone();
        this.programs = original.programs.clone();
        this.eraseCount = original.eraseCount;
        this.highestProgrammed = original.highestProgrammed;
        this.factoryBad = original.factoryBad;
        this.weak = original.weak;
    }

    void erasePage(int index) {
        pages[index] = null;
        programs[index] = 0;
        while (highestProgrammed >= 0 && programs[highestProgrammed] == 0) {
            highestProgrammed--;
        }
    }
}
