package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.flashoracle.spec.Fill;
import org.junit.jupiter.api.Test;

/** The immutable structures against plain mutable ones. */
class StructuresTest {
    private final long seed = Long.getLong("flashoracle.seed", 1);
    private final Random random = new Random(seed);

    @Test
    void tableIsASortedMap() {
        Table<Integer, Integer> table = new Table<>();
        Map<Integer, Integer> map = new TreeMap<>();
        for (int i = 0; i < 3000; i++) {
            int key = random.nextInt(200);
            boolean add = random.nextBoolean();
            table = add ? table.with(key, i) : table.without(key);
            map.remove(key);
            if (add) {
                map.put(key, i);
            }
            assertThat(table.get(key)).as("seed %d", seed).isEqualTo(map.get(key));
            assertThat(table.values()).as("seed %d", seed).isEqualTo(List.copyOf(map.values()));
        }
    }

    @Test
    void rangesAreASet() {
        Ranges ranges = Ranges.NONE;
        BitSet bits = new BitSet();
        for (int i = 0; i < 3000; i++) {
            int first = random.nextInt(200);
            int last = first + random.nextInt(8);
            assertThat(ranges.meets(first, last))
                    .as("seed %d", seed)
                    .isEqualTo(!bits.get(first, last + 1).isEmpty());
            if (random.nextInt(10) == 0) {
                ranges = ranges.below(first);
                bits.clear(first, 300);
            } else {
                ranges = ranges.with(first, last);
                bits.set(first, last + 1);
            }
            assertThat(ranges.toArray())
                    .as("seed %d", seed)
                    .isEqualTo(bits.stream().asLongStream().toArray());
        }
    }

    @Test
    void coarseningClosesTheNarrowestGap() {
        Ranges ranges = Ranges.of(Long.MIN_VALUE).with(10, 10).with(13, 13).with(Long.MAX_VALUE, Long.MAX_VALUE);
        assertThat(ranges.coarsened(3).toArray()).containsExactly(Long.MIN_VALUE, 10, 11, 12, 13, Long.MAX_VALUE);
    }

    @Test
    void contentIsAnArrayAndOldVersionsStay() {
        Content content = Content.EMPTY;
        byte[] plain = new byte[0];
        for (int i = 0; i < 2000; i++) {
            Content old = content;
            byte[] oldPlain = plain;
            int at = nearBoundary();
            if (random.nextInt(4) == 0) {
                content = content.resized(at);
                plain = Arrays.copyOf(plain, at);
            } else {
                byte[] data = new Fill.Random(i).bytes(1 + nearBoundary() / 2);
                content = content.written(at, data, 0, data.length);
                plain = Arrays.copyOf(plain, Math.max(plain.length, at + data.length));
                System.arraycopy(data, 0, plain, at, data.length);
            }
            assertThat(content.is(plain) && old.is(oldPlain))
                    .as("seed %d", seed)
                    .isTrue();
            if (plain.length > 0) {
                byte[] wrong = plain.clone();
                int flipped = random.nextInt(wrong.length);
                wrong[flipped]++;
                assertThat(content.mismatch(0, wrong, 0, wrong.length))
                        .as("seed %d", seed)
                        .isEqualTo(flipped);
            }
        }
    }

    private int nearBoundary() {
        return Math.max(0, 2048 * random.nextInt(9) + random.nextInt(3) - 1);
    }
}
