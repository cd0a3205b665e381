package org.flashoracle.impl.wear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Gives each file and each block a temperature, and writes hot files to cold blocks and the others to hot ones. It
 * collects the least erased block once more than T_e erases have passed since it last did, where T_e shrinks as the
 * spread grows; or else the coldest dirty block, when free pages are too dispersed. It keeps no bound on the spread.
 */
final class Heat implements WearPolicy {
    private static final int HOT_LANE = 0;
    private static final int COLD_LANE = 1;

    /** A temperature, and the logical time of the event that set it. */
    record Temperature(double degrees, long time) {
        /** An event sooner than N after the last doubles it; one from 2N on halves it for each further N. */
        Temperature at(long now, int n, int hottest) {
            double next = degrees * Math.pow(0.5, (double) Math.floorDiv(now - time, n) - 1);
            return new Temperature(Math.max(1, Math.min(hottest, next)), now);
        }
    }

    private final int frequent;
    private final int nFile;
    private final int nBlock;
    private final int te;
    private final double dispersionLimit;
    private final Map<Integer, Temperature> files = new HashMap<>();
    private final Temperature[] blockHeat;

    private long fileUpdates;
    private long erases;
    private long erasesAtLevelling;
    private int levellingInterval;
    private boolean levelled = true;

    Heat(PolicySettings settings) {
        frequent = settings.number("t-freq", Math.max(1, settings.blocks() / 4), 1, settings.blocks());
        nFile = settings.number("n-file", 50, 1, 1_000_000);
        nBlock = settings.number("n-block", 5, 1, 1_000_000);
        te = settings.number("te", 60, 0, 1_000_000);
        dispersionLimit = settings.number("f", 90, 0, 100) / 100.0;
        blockHeat = new Temperature[settings.blocks()];
        Arrays.fill(blockHeat, new Temperature(frequent, 0));
    }

    @Override
    public Optional<Victim> nextVictim(Blocks blocks, boolean idle) {
        if (levelled) {
            levelled = false;
            erasesAtLevelling = erases;
            levellingInterval = Math.max(0, te - blocks.spread());
        }
        if (erases - erasesAtLevelling > levellingInterval) {
            levelled = true;
            return Victim.forLevelling(blocks.leastErased());
        }
        if (dispersion(blocks) <= dispersionLimit) {
            return Optional.empty();
        }
        double coldest = blocks.lowest(blocks::isDirty, this::degrees).stream()
                .mapToDouble(this::degrees)
                .sum();
        return Victim.forSpace(blocks.lowest(b -> blocks.isDirty(b) && degrees(b) == coldest, blocks::live));
    }

    @Override
    public int laneForWrite(int object) {
        Temperature file = files.get(object);
        return file != null && file.degrees > frequent ? HOT_LANE : COLD_LANE;
    }

    @Override
    public int laneForCopy(int object, Victim victim) {
        return laneForWrite(object);
    }

    /** Most blocks sit at the lowest temperature, so wear breaks the tie. */
    @Override
    public int erasedBlockFor(int lane, Blocks blocks) {
        int sign = lane == HOT_LANE ? 1 : -1;
        double degrees =
                degrees(blocks.lowest(blocks::isErased, b -> sign * degrees(b)).orElseThrow());
        return blocks.lowest(b -> blocks.isErased(b) && degrees(b) == degrees, b -> sign * blocks.eraseCount(b))
                .orElseThrow();
    }

    @Override
    public void fileUpdated(int object) {
        fileUpdates++;
        files.merge(
                object,
                new Temperature(frequent, fileUpdates),
                (old, first) -> old.at(fileUpdates, nFile, blockHeat.length));
    }

    @Override
    public void objectDeleted(int object) {
        files.remove(object);
    }

    @Override
    public void blockErased(int block) {
        blockHeat[block] = blockHeat[block].at(++erases, nBlock, blockHeat.length);
    }

    /** The share of the free pages, dead ones included, that do not lie in erased blocks. */
    static double dispersion(Blocks blocks) {
        long dead = 0;
        long erased = 0;
        for (int block = 0; block < blocks.count(); block++) {
            dead += blocks.dead(block);
            erased += blocks.isErased(block) ? blocks.chunksPerBlock() : 0;
        }
        return dead == 0 ? 0 : (double) dead / (dead + erased);
    }

    private double degrees(int block) {
        return blockHeat[block].degrees;
    }
}
