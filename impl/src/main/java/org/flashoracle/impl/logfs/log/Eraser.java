package org.flashoracle.impl.logfs.log;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flashoracle.impl.logfs.format.BlockContents;
import org.flashoracle.impl.logfs.format.ChunkDevice;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.wear.Blocks.State;
import org.flashoracle.spec.Host;

/**
 * Takes records off the flash, by erasing their block or by having it listed as bad. Only when that is done do they stop
 * counting: a torn or failed erase can spare a deleted file's header, so its tombstone must be live until then.
 */
public final class Eraser {
    private final ChunkDevice device;
    private final BlockTable blocks;
    private final WearTable wear;
    private final Census census;
    private final Host host;

    /** The records that each block held before its erase failed. */
    private final Map<Integer, List<Tags>> beforeFailure = new HashMap<>();

    public Eraser(ChunkDevice device, BlockTable blocks, WearTable wear, Census census, Host host) {
        this.device = device;
        this.blocks = blocks;
        this.wear = wear;
        this.census = census;
        this.host = host;
    }

    /** Erases a block, and leaves it closed. Returns false if that failed, and then the block is failing. */
    public boolean erase(int block) {
        assert blocks.mayErase(block) : "invariant 2: no mount needs what is erased";
        List<Tags> records = recordsIn(block);
        blocks.setState(block, State.CLOSED);
        blocks.setErases(block, wear.nextCount(block));
        blocks.showsCount.clear(block);
        if (!device.erase(block)) {
            Branch.ERASE_FAILED.reached(host);
            blocks.markFailing(block);
            beforeFailure.put(block, records);
            return false;
        }
        records.forEach(census::vanished);
        return true;
    }

    /** The wear table on flash now lists a failing block as bad, so no mount believes the records in it. */
    public void retire(int block) {
        List<Tags> records = beforeFailure.remove(block);
        (records != null ? records : recordsIn(block)).forEach(census::vanished);
        blocks.failing.clear(block);
    }

    private List<Tags> recordsIn(int block) {
        return BlockContents.of(device, block).records();
    }
}
