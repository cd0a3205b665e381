package org.flashoracle.impl.chip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.EnumSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Fill;
import org.flashoracle.spec.Geometry;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A saved trace names only seeds and classes of tear, so on each kind of part they must keep leaving the same cells. Each sum
 * covers all that can be seen of a chip in a random life, illegal uses included. One that changes is a change of the trace format.
 */
class SeededTraitsTest {
    private static final int STEPS = 1500;
    private static final List<Tear> TEARS = List.copyOf(EnumSet.range(Tear.BEFORE, Tear.TORN_LOST));

    private final CRC32 seen = new CRC32();
    private final SplittableRandom random = new SplittableRandom(1);
    private Chip chip;
    private Geometry geometry;

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "nand:64+16x4x3,programs=2,ecc=2,ecc-word=32,on-die-ecc,guarded-spare=0-3,parity-spare=6-7,any-order; POWER; 2390685253",
                "nand:64+16x4x3,program-once=32,ecc-word=32,on-die-ecc,pairs=none; HARSH; 2328127421",
                "nand:64+16x4x3,programs=1,spare-programs=2,ecc=3,ecc-word=32,mark=5; HARSH; 2920990105",
                "nand:48+3x3x3,ecc=2,ecc-word=16; MEDIA; 819628612",
                "nor:32x2x4; HARSH; 1573350379",
                "nor:32x2x4,page-wrap,sectors=1+1+2,erased=0x00; POWER; 1533519364",
                "nor:32x2x4,program-once=8,on-die-ecc,zero-overwrite; HARSH; 660990962",
                "nor:32x2x4,program-unit=16,ecc=2,ecc-word=8,on-die-ecc,zeroing-erase; MEDIA; 431635499",
                "nor:32x2x4,no-erase,program-unit=4,page-wrap,write-cache=3,on-die-ecc; HARSH; 4039290149",
                "disk:16x10,write-cache=4,torn-sectors,erase-unit=4; HARSH; 1036982375",
                "disk:16x10,write-cache=2; MEDIA; 2808431945"
            })
    void aLifeLeavesWhatItAlwaysHas(String name, Faults faults, long sum) {
        geometry = Geometry.parse(name);
        for (int step = 0; step < STEPS; step++) {
            if (step % 50 == 0) {
                renew(faults);
            }
            try {
                act();
            } catch (IllegalUseException e) {
                see(e.rule());
            }
            look();
        }
        assertThat(seen.getValue()).isEqualTo(sum);
    }

    private void renew(Faults faults) {
        chip = new Chip(geometry, new Defects(faults, random.nextLong(), 2 + 6 * random.nextInt(4), 12));
        FaultScript script = new FaultScript(chip);
        script.decayAnywhere();
        script.hastenFailures();
        chip.becomeFrailAfter(random.nextInt(2));
    }

    private void act() {
        int page = random.nextInt(geometry.pages());
        int block = page / geometry.pagesPerBlock();
        Tear tear = TEARS.get(random.nextInt(TEARS.size()));
        int unit = geometry.kind() == Geometry.Kind.NAND ? 1 : geometry.traits().programUnit();
        int units = geometry.rawPageSize() / unit;
        int first = random.nextBoolean() ? 0 : random.nextInt(units);
        int room = geometry.traits().wrapsPages() ? units : units - first;
        int length = unit * (random.nextBoolean() ? room : 1 + random.nextInt(Math.min(room, 3)));
        byte[] bytes =
                (random.nextInt(4) == 0 ? new Fill.Constant(0) : new Fill.Random(random.nextLong())).bytes(length);
        switch (random.nextInt(12)) {
            case 0 -> see(chip.erase(block));
            case 1 -> chip.tearErase(block, tear, random.nextInt(1000));
            case 2, 3, 4, 5 -> see(chip.tearProgram(page, first * unit, bytes, 0, length, tear, random.nextInt(1000)));
            case 6 -> chip.powerUp();
            case 7 ->
                see(random.nextBoolean() ? chip.decay(chip.snapshot()) : chip.loseCachedWrites(random.nextInt(16)));
            default -> see(chip.program(page, first * unit, bytes, 0, length));
        }
    }

    private void look() {
        chip = random.nextInt(8) == 0 ? chip.snapshot() : chip;
        byte[] bytes = new byte[geometry.rawPageSize()];
        for (int page = 0; page < geometry.pages(); page++) {
            chip.read(page, 0, bytes, 0, bytes.length);
            seen.update(bytes);
            seen.update(chip.readStatus().ordinal());
            seen.update((chip.isProgrammed(page) ? 1 : 0) + (chip.isTorn(page) ? 2 : 0));
        }
        FaultScript script = new FaultScript(chip);
        see(List.of(
                chip.counters().nanos(),
                chip.bytesProgrammed(),
                chip.cachedWrites(),
                chip.badBlocks(),
                chip.wear(1),
                chip.worstFaultMet().ordinal(),
                script.hasLostData(),
                script.hasMetUnclaimableFault()));
        script.struck().stream()
                .reduce((earlier, later) -> later)
                .ifPresent(last -> see(describe(last.fault()) + last.afterLine()));
    }

    private static String describe(Fault fault) {
        if (fault instanceof Fault.Cell cell) {
            return List.of(cell.afterWrite(), cell.stuck(), cell.page(), cell.column(), cell.bits())
                    .toString();
        }
        Fault.Fail fail = (Fault.Fail) fault;
        return List.of(fail.write(), fail.silent(), fail.tear(), fail.seed()).toString();
    }

    private void see(Object value) {
        seen.update(value.toString().getBytes(UTF_8));
    }
}
