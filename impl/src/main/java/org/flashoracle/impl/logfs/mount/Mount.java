package org.flashoracle.impl.logfs.mount;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import org.flashoracle.impl.logfs.format.Header;
import org.flashoracle.impl.logfs.format.Layout;
import org.flashoracle.impl.logfs.format.Tags;
import org.flashoracle.impl.logfs.index.Index;
import org.flashoracle.impl.logfs.index.Volume;
import org.flashoracle.impl.logfs.log.BlockTable;
import org.flashoracle.impl.logfs.log.Branch;
import org.flashoracle.impl.logfs.v1.OldRecords;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.Host;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a volume in memory, and writes nothing. It reads each block's summary or tags, the last record of each block
 * without a summary, the wear table and the live headers.
 */
public final class Mount {
    /** Each try rebuilds the volume, and damage seldom has many cuts beside it. */
    private static final int MOST_TORN_RECORDS_TRIED = 8;

    /** It may have no root or be damaged, and is not fit for writing until {@link #recover}. */
    public final Volume volume;

    final Scan scan;

    private final Host host;
    private final Map<Integer, Header> headersRead = new HashMap<>();
    private final @Nullable OldRecords old;
    private final @Nullable Tags newest;

    /** @param useSummaries false for the full scan, which defines what a chip holds */
    public Mount(Flash flash, Host host, Settings settings, Layout expected, boolean useSummaries) {
        Scan first = new Scan(flash, expected, useSummaries);
        this.scan = LayoutSearch.newerThan(first, flash)
                .map(layout -> new Scan(flash, layout, useSummaries))
                .orElse(first);
        this.host = host;
        this.old = scan.hasOldRecords ? siftOldRecords() : null;
        this.newest = scan.newestBefore(Long.MAX_VALUE);
        if (!scan.torn.isEmpty()) {
            Branch.TORN_RECORD.reached(host);
        }
        Index index = loadChecked();
        BlockLoader.restoreWear(scan, newest, index);
        this.volume = new Volume(scan.device, index, settings.newPolicy(scan.layout), host);
        volume.log.lastSerial = scan.lastSerial();
        volume.log.endsWithMark = newest != null && newest.is(Tags.MARK);
        OptionalInt bound = volume.policy.spreadBound();
        if (bound.isPresent() && volume.blocks.forgiveLeads(bound.getAsInt())) {
            Branch.LEAD_FORGIVEN.reached(host);
        }
        volume.freeEmptyBlocks();
        holdBlockOf(newest);
    }

    /** Makes a sound volume fit for writing. If the chip is too worn for that, it turns read-only with its data intact. */
    public void recover() {
        Recovery recovery = new Recovery(volume);
        if (newest != null && newest.has(Tags.DRAFT)) {
            Branch.TORN_MARK.reached(host);
        } else if (newest != null && !newest.is(Tags.MARK) && !scan.isFollowed(newest)) {
            Tags before = scan.newestBefore(newest.serial());
            recovery.doubt(newest.address());
            stateAfter(before).ifPresent(recovery::holdWhatIsLiveIn);
            holdBlockOf(before);
        }
        if (newest != null) {
            scan.draftsAfter(newest).stream().forEach(recovery::discard);
        }
        if (old != null) {
            old.unproven.forEach((chosen, twins) -> {
                if (volume.blocks.isLive(chosen)) {
                    recovery.doubt(chosen);
                    twins.forEach(this::holdBlockOf);
                }
            });
        }
        recovery.run();
    }

    /**
     * Holds the block of a record that is or may become the newest. A mark may not last, and the record before it says the
     * same, so that one is held in its place.
     */
    private void holdBlockOf(@Nullable Tags record) {
        Tags held = record;
        while (held != null && held.is(Tags.MARK) && !held.has(Tags.VERSION_1)) {
            Tags before = scan.newestBefore(held.serial());
            if (before == null || before.digest() != held.digest()) {
                break;
            }
            held = before;
        }
        if (held != null) {
            volume.blocks.held.set(scan.layout.blockOf(held.address()));
        }
    }

    /**
     * The live chunks of the volume as this record left it. Empty if the digest shows that some are gone: they are erased
     * only after a newer record is finished, so no mount will fall back to that state.
     */
    private Optional<BlockTable> stateAfter(@Nullable Tags record) {
        Index index = ObjectLoader.load(scan, record, headersRead);
        boolean whole =
                record == null || record.has(Tags.VERSION_1) || index.objects().countDigest() == record.digest();
        return whole ? Optional.of(index.blocks()) : Optional.empty();
    }

    /** Invariant 3: the volume is the one that the newest record describes, or it is damaged. */
    private Index loadChecked() {
        Index index = ObjectLoader.load(scan, newest, headersRead);
        index.objects().digest = index.objects().countDigest();
        if (newest != null && old != null && newest.has(Tags.VERSION_1)) {
            old.findLosses(newest, index);
        } else if (newest != null && index.objects().digest != newest.digest()) {
            Index mended = believingOneTornRecord(newest);
            if (mended != null) {
                Branch.DAMAGED_END.reached(host);
                return mended;
            }
            Branch.RECORD_MISSING.reached(host);
            index.damage().add("a record that it needs cannot be read");
        }
        return index;
    }

    /** Damaged data at the end of a block looks torn. If the digest shows that it counts, only its file is in error. */
    private @Nullable Index believingOneTornRecord(Tags end) {
        for (Tags suspect : scan.torn.subList(0, Math.min(scan.torn.size(), MOST_TORN_RECORDS_TRIED))) {
            scan.ignored.clear(suspect.address());
            Index index = ObjectLoader.load(scan, end, headersRead);
            if (index.objects().countDigest() == end.digest()) {
                index.objects().digest = end.digest();
                return index;
            }
            scan.ignored.set(suspect.address());
        }
        return null;
    }

    /** The wear table may itself be torn or have twins, and it says which blocks hold no twin that counts. */
    private OldRecords siftOldRecords() {
        BitSet torn = (BitSet) scan.ignored.clone();
        scan.ignored.or(new OldRecords(scan.records(), scan::isFollowed, scan.device).ignored);
        Index table = Index.empty(scan.layout);
        Tags end = scan.newestBefore(Long.MAX_VALUE);
        BlockLoader.loadWearTable(scan, end == null ? 0 : end.serial(), table);
        Map<Boolean, List<Tags>> onGoodBlock = scan.records().stream()
                .collect(Collectors.partitioningBy(
                        record -> table.blocks().isGood(scan.layout.blockOf(record.address()))));
        OldRecords sifted = new OldRecords(onGoodBlock.getOrDefault(true, List.of()), scan::isFollowed, scan.device);
        scan.ignored.and(torn);
        onGoodBlock.getOrDefault(false, List.of()).forEach(record -> scan.ignored.set(record.address()));
        scan.ignored.or(sifted.ignored);
        return sifted;
    }
}
