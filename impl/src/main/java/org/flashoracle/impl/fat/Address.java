package org.flashoracle.impl.fat;

import java.nio.ByteBuffer;

/**
 * Where the tables went, as block 0 records it.
 *
 * @param generation that of the snapshot that was written there. Anything older is a leftover.
 */
record Address(Home home, long generation) {
    /** Names no blocks, and so makes the mount search. */
    static final Address UNKNOWN = new Address(new Home(0, 0), 0);

    static final int BYTES = 12;

    static Address of(Snapshot snapshot) {
        return new Address(snapshot.home(), snapshot.generation());
    }

    ByteBuffer put(ByteBuffer out) {
        home.put(out);
        return out.putLong(generation);
    }

    static Address get(ByteBuffer in) {
        return new Address(Home.get(in), in.getLong());
    }
}
