package org.flashoracle.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.flashoracle.spec.Fill;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    /** A key that counts how often it is compared. */
    private record Counted(int value, AtomicInteger comparisons) implements Comparable<Counted> {
        @Override
        public int compareTo(Counted other) {
            comparisons.incrementAndGet();
            return Integer.compare(value, other.value);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0 1 2 3 4 5 6", "6 5 4 3 2 1 0", "0 2 1", "2 0 1"})
    void tableIsPerfectlyBalancedAfterTheClassicRotations(String keys) {
        Table<Counted, Counted> table = new Table<>();
        for (String key : keys.split(" ", -1)) {
            Counted counted = new Counted(Integer.parseInt(key), new AtomicInteger());
            table = table.with(counted, counted);
        }
        assertThat((1 << depth(table)) - 1).isEqualTo(table.values().size());
    }

    @Test
    void tableIsNeverDeeperThanAnAvlTreeCanBe() {
        int[] fewestKeys = {0, 1, 2, 4, 7, 12, 20, 33};
        List<Counted> keys = IntStream.range(0, 14)
                .mapToObj(i -> new Counted(i, new AtomicInteger()))
                .toList();
        Table<Counted, Counted> table = new Table<>();
        for (int i = 0; i < 4000; i++) {
            Counted key = keys.get(random.nextInt(keys.size()));
            table = random.nextBoolean() ? table.with(key, key) : table.without(key);
            assertThat(table.values().size() >= fewestKeys[depth(table)])
                    .as("seed %d", seed)
                    .isTrue();
        }
    }

    @Test
    void runsThatTouchAreOne() {
        assertThat(Ranges.of(5, 6).with(3, 4).with(7, 8).describe("%d")).isEqualTo("3 to 8");
        assertThat(List.of(
                        Ranges.of(5),
                        Ranges.of(5, 6),
                        Ranges.of(4, 5),
                        Ranges.of(5).with(7, 7)))
                .map(ranges -> ranges.is(5))
                .containsExactly(true, false, false, false);
    }

    @Test
    void coarseningMeasuresGapsAndNotPositions() {
        assertThat(Ranges.of(0)
                        .with(9, 9)
                        .with(100, 100)
                        .with(102, 102)
                        .coarsened(3)
                        .describe("%d"))
                .isEqualTo("0 or 9 or 100 to 102");
        assertThat(Ranges.of(100).with(102, 102).with(109, 109).coarsened(2).describe("%d"))
                .isEqualTo("100 to 102 or 109");
    }

    @Test
    void bytesThatMatchedInPartAreNotTakenToMatchAsAWhole() {
        Content content = Content.of(new byte[8192]);
        byte[] bytes = new byte[8192];
        bytes[5000] = 1;
        assertThat(content.mismatch(0, bytes, 0, 5000)).isNegative();
        assertThat(content.mismatch(0, bytes, 5001, 8192)).isNegative();
        assertThat(content.mismatch(0, bytes, 0, 8192)).isEqualTo(5000);
        assertThat(content.at(8192)).isZero();
    }

    private static int depth(Table<Counted, Counted> table) {
        int deepest = 0;
        for (Counted key : table.values()) {
            key.comparisons().set(0);
            table.get(key);
            deepest = Math.max(deepest, key.comparisons().get());
        }
        return deepest;
    }

    private int nearBoundary() {
        return Math.max(0, 2048 * random.nextInt(9) + random.nextInt(3) - 1);
    }
}
