package org.flashoracle.adapter;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;

/** What an adapter was sent in one life, kept so that it can live it again with no checker. */
final class Tape {
    /** The version of the file. */
    private static final int VERSION = 1;

    private static final int MOST_BYTES = 128 << 20;

    private final Hello hello;
    private final List<Frame> frames = new ArrayList<>();
    private long bytes;
    private int earlierLives;

    Tape(Hello hello) {
        this.hello = hello;
    }

    void add(Frame frame) {
        bytes += frame.size();
        if (isWhole()) {
            frames.add(frame);
        }
    }

    /** A volume that is on no device can only be made again by all the lives since its format. */
    Tape withAnotherLife() {
        add(Frame.of(Kind.END));
        earlierLives++;
        return this;
    }

    boolean isWhole() {
        return bytes <= MOST_BYTES;
    }

    void writeTo(OutputStream out, String finding) throws IOException {
        List<String> lines = new ArrayList<>(hello.frame().strings());
        lines.addAll(
                List.of("input " + VERSION, "earlier-lives " + earlierLives, "finding " + finding.replace('\0', ' ')));
        Frame.of(Kind.HELLO).with(lines).writeTo(out);
        for (Frame frame : frames) {
            frame.writeTo(out);
        }
    }
}
