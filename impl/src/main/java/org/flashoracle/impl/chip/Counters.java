package org.flashoracle.impl.chip;

/**
 * The work that a chip has done.
 *
 * @param nanos simulated time: 25 µs a read, 200 µs a program, 2 ms an erase, and 25 ns for each byte moved
 */
public record Counters(long reads, long programs, long erases, long nanos) {
    static Counters of(long reads, long programs, long erases, long bytesMoved) {
        return new Counters(
                reads, programs, erases, reads * 25_000 + programs * 200_000 + erases * 2_000_000 + bytesMoved * 25);
    }
}
