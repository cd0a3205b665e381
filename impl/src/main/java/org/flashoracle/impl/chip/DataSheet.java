package org.flashoracle.impl.chip;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What a part forbids: the DEVICE rules, as its traits have them. Each method throws {@link IllegalUseException}. */
record DataSheet(Part part, Cells cells) {
    private static final String OUT_OF_RANGE = "DEVICE-1";

    void checkRead(int page, int column, int length) {
        if (page >= part.pages || (page | column | length) < 0 || length > part.rawPageSize - column) {
            throw new IllegalUseException(
                    OUT_OF_RANGE,
                    length + " bytes at column " + column + " of page " + page + " lie outside " + part.geometry);
        }
    }

    void checkErase(int block) {
        if (block < 0 || block >= part.geometry.blocks()) {
            throw new IllegalUseException(
                    OUT_OF_RANGE, "erase of block " + block + ", which lies outside " + part.geometry);
        } else if (cells.block(block).factoryBad) {
            throw new IllegalUseException("DEVICE-5", "erase of block " + block + ", which the factory marked bad");
        } else if (part.replaces && !part.isDisk()) {
            throw new IllegalUseException("DEVICE-9", "erase of block " + block + " on a part that has no erase");
        }
    }

    void checkProgram(Program program) {
        checkExtent(program);
        Block block = cells.blockOf(program.page());
        if (block.factoryBad) {
            throw illegal("DEVICE-5", program, "which the factory marked bad");
        }
        // Anything goes in a block that has gone bad: marking it so is a program out of order.
        if (cells.sectorOf(part.blockOf(program.page())).hasGoneBad()) {
            return;
        }
        if (block.weak) {
            throw illegal("DEVICE-4", program, "whose last erase was cut short");
        }
        int index = part.indexOf(program.page());
        if (part.ascending && index < block.highestProgrammed) {
            throw illegal("DEVICE-2", program, "after its page " + block.highestProgrammed);
        }
        if (part.countsUnits) {
            checkUnits(program, block.unitPrograms.get(index));
        } else if (part.nand && block.programs[index] >= part.programs) {
            throw illegal("DEVICE-3", program, tooOften(part.programs));
        }
        if (part.nand && block.torn[index]) {
            checkOverTear(program);
        }
        if (part.hasParity) {
            checkParity(program);
        }
    }

    private void checkExtent(Program program) {
        checkRead(program.page(), program.column(), part.wraps ? Math.min(1, program.length()) : program.length());
        if (part.isDisk() && program.length() != part.pageSize) {
            throw new IllegalUseException(OUT_OF_RANGE, "write of " + program.length() + " bytes, not a whole sector");
        } else if (part.wordByWord && (program.column() % part.unit != 0 || program.length() % part.unit != 0)) {
            throw illegal(
                    "DEVICE-8",
                    program,
                    "with " + program.length() + " bytes at column " + program.column() + ", not whole units of "
                            + part.unit);
        }
    }

    private void checkUnits(Program program, byte @Nullable [] counts) {
        if (counts == null) {
            return;
        }
        BitSet used = cells.units.usedBy(program);
        for (int unit = used.nextSetBit(0); unit >= 0; unit = used.nextSetBit(unit + 1)) {
            if (counts[unit] >= cells.units.limit(unit) && !part.overwritesWithZeros(program, unit)) {
                throw illegal(
                        "DEVICE-3", program, "in " + cells.units.name(unit) + " " + tooOften(cells.units.limit(unit)));
            }
        }
    }

    /** A byte of 0xFF asks for nothing, so marking a torn page in its spare stays legal. */
    private void checkOverTear(Program program) {
        byte[] contents = cells.contents(program.page());
        for (int i = 0; i < program.length(); i++) {
            if (program.at(i) != part.erased && (program.at(i) & ~contents[program.column() + i]) != 0) {
                throw illegal("DEVICE-7", program, "over bits that a torn program had cleared");
            }
        }
    }

    private void checkParity(Program program) {
        for (int i = Math.max(0, part.pageSize - program.column()); i < program.length(); i++) {
            int spareByte = program.column() + i - part.pageSize;
            if (program.at(i) != part.erased && part.traits.ownsSpareByte(spareByte)) {
                throw illegal(
                        "DEVICE-10", program, "in spare byte " + spareByte + ", where on-die ECC keeps its parity");
            }
        }
    }

    private static String tooOften(int limit) {
        return "more than " + (limit == 1 ? "once" : limit + " times") + " between erases";
    }

    private IllegalUseException illegal(String rule, Program program, String why) {
        return new IllegalUseException(
                rule,
                "program of page " + part.indexOf(program.page()) + " of block " + part.blockOf(program.page()) + ", "
                        + why);
    }
}
