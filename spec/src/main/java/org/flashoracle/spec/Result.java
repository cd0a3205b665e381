package org.flashoracle.spec;

import java.util.Arrays;
import java.util.List;

/** What a file system answered to an {@link Op}. */
public sealed interface Result {
    /** Success, for an operation that returns nothing. */
    record Done() implements Result {}

    record Failed(Errno errno) implements Result {}

    /** The bytes that a write took, or that {@code space} says are free. */
    record Count(long value) implements Result {}

    /** The target of a symbolic link. */
    record Text(String value) implements Result {}

    /** The names in a directory, in the order given. */
    record Names(List<String> values) implements Result {}

    record Status(Stat stat) implements Result {}

    /** What a read returned. The array is not copied, so nobody may change it. */
    @SuppressWarnings("ArrayRecordComponent")
    record Bytes(byte[] value) implements Result {
        @Override
        public boolean equals(Object other) {
            return other instanceof Bytes bytes && Arrays.equals(value, bytes.value);
        }

        @Override
        public int hashCode() {
            return Arrays.hashCode(value);
        }

        @Override
        public String toString() {
            return value.length + " bytes";
        }
    }
}
