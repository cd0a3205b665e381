package org.flashoracle.impl.logfs;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Chunks with the same serial, as a cut inside a collection leaves them. Either may be damaged: the copy by a torn
 * program, the original by a torn erase. So the data of twins is checked, and only a whole one is used.
 */
final class Twins {
    private final Volume volume;
    private final Scan scan;
    private final byte[] buffer;
    private final Map<Long, List<Integer>> bySerial = new LinkedHashMap<>();
    private final BitSet checked = new BitSet();
    private final BitSet whole = new BitSet();
    private final BitSet holders = new BitSet();

    Twins(Volume volume, Scan scan, byte[] buffer) {
        this.volume = volume;
        this.scan = scan;
        this.buffer = buffer;
    }

    /** Of two versions of a chunk, the one with the higher serial; of two twins, a whole one. The first may be absent. */
    int newer(int known, int other) {
        if (known == FsObject.NO_CHUNK) {
            return other;
        }
        long serial = tags(known).serial();
        if (serial != tags(other).serial()) {
            return serial > tags(other).serial() ? known : other;
        }
        List<Integer> group = bySerial.computeIfAbsent(serial, s -> new ArrayList<>(List.of(known)));
        if (!group.contains(other)) {
            group.add(other);
        }
        return isWhole(known) ? known : other;
    }

    boolean isWhole(int chunk) {
        if (!checked.get(chunk)) {
            checked.set(chunk);
            whole.set(chunk, volume.device.isWhole(chunk, buffer));
        }
        return whole.get(chunk);
    }

    /** Whether a block holds a live chunk's twin, or a live chunk that has one. */
    boolean areIn(int block) {
        return holders.get(block);
    }

    /**
     * Chooses among live twins so that a block comes free. A victim whose erase had begun goes first. Otherwise it is
     * the youngest block that holds nothing but copies: the last of them may have been cut late, and not last.
     */
    void settleOwnership() {
        if (bySerial.isEmpty()) {
            return;
        }
        List<Group> groups = new ArrayList<>();
        for (List<Integer> chunks : bySerial.values()) {
            chunks.removeIf(chunk -> scan.tags[chunk] == null);
            chunks.stream().filter(volume.blocks::isLive).findFirst().ifPresent(live -> {
                chunks.forEach(chunk -> holders.set(blockOf(chunk)));
                // Damaged data has no whole twin. Its tags must last all the same, or the error would become a hole.
                if (chunks.stream().anyMatch(this::isWhole)) {
                    chunks.removeIf(chunk -> !isWhole(chunk));
                }
                groups.add(new Group(live, chunks));
            });
        }
        volume.blocks.suspect.or(holders);
        holders.stream()
                .boxed()
                .sorted(Comparator.comparing((Integer block) -> !volume.blocks.halfErased.get(block))
                        .thenComparingInt(volume.blocks::age))
                .forEach(block -> freeIfPossible(block, groups));
        groups.forEach(this::choose);
    }

    /** The twins of a live chunk: the one that is marked live, and those that may still be chosen. */
    private record Group(int live, List<Integer> candidates) {}

    private void freeIfPossible(int block, List<Group> groups) {
        int replaceable = 0;
        for (Group group : groups) {
            boolean here = group.candidates.stream().anyMatch(chunk -> blockOf(chunk) == block);
            boolean elsewhere = group.candidates.stream().anyMatch(chunk -> blockOf(chunk) != block);
            if (here && !elsewhere) {
                return;
            }
            replaceable += elsewhere && blockOf(group.live) == block ? 1 : 0;
        }
        if (replaceable == volume.blocks.live(block)) {
            groups.forEach(group -> group.candidates.removeIf(chunk -> blockOf(chunk) == block));
        }
    }

    /**
     * Takes the twin whose block recovery empties first. Any of them may have been cut late, and this way a fresh copy
     * exists before the first is erased.
     */
    private void choose(Group group) {
        int chosen = group.candidates.stream()
                .min(Comparator.comparingInt(chunk -> Recovery.turn(volume.blocks, blockOf(chunk))))
                .orElse(group.live);
        volume.blocks.markDead(group.live);
        volume.blocks.markLive(chosen);
        Objects.requireNonNull(volume.objects.ownerOf(tags(chosen))).moved(tags(chosen), group.live, chosen);
        if (tags(chosen).serial() == volume.log.newestSerial) {
            volume.log.newestBlock = blockOf(chosen);
        }
    }

    private int blockOf(int chunk) {
        return volume.layout.blockOf(chunk);
    }

    private Tags tags(int chunk) {
        return Objects.requireNonNull(scan.tags[chunk]);
    }
}
