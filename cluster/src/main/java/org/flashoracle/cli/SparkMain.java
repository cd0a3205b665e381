package org.flashoracle.cli;

import java.io.FileDescriptor;
import java.io.PrintWriter;
import org.jspecify.annotations.NullMarked;

/** The {@code flashoracle} command, with its searches on Spark. It shares that package to share its commands. */
@NullMarked
public final class SparkMain {
    private SparkMain() {}

    /** Runs one command and exits with its status. */
    public static void main(String[] args) {
        System.exit(run(args, Main.writer(FileDescriptor.out), Main.writer(FileDescriptor.err)));
    }

    static int run(String[] args, PrintWriter out, PrintWriter err) {
        try (SparkCluster cluster = new SparkCluster()) {
            return Main.run(args, out, err, cluster);
        }
    }
}
