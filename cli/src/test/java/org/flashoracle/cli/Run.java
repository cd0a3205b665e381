package org.flashoracle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** What one command printed and returned. */
record Run(int status, String out, String err) {
    static Run of(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
        int status = Main.run(words, new PrintWriter(out), new PrintWriter(err));
        return new Run(status, out.toString(), err.toString());
    }

    /** Returns the standard output. */
    String assertPassed() {
        assertThat(status).as(err).isZero();
        return out;
    }

    void assertRefused(int expected, String cause) {
        assertThat(err.lines())
                .singleElement()
                .asString()
                .startsWith("flashoracle: ")
                .contains(cause);
        assertThat(out).isEmpty();
        assertThat(status).isEqualTo(expected);
    }
}
