package org.flashoracle.cli.option;

import java.security.SecureRandom;
import org.flashoracle.check.Checker;
import org.flashoracle.check.Cluster;
import org.flashoracle.check.Subject;
import org.flashoracle.cli.text.Progress;
import org.flashoracle.spec.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of the commands that search for findings. */
public final class SearchOptions {
    @Spec(Spec.Target.MIXEE)
    private CommandSpec command;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The seed of everything random (default: a fresh one; 1 for conform, explore and wear).")
    private @Nullable Long seed;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use (default: one for each core). Results do not depend on it.")
    private int threads = Runtime.getRuntime().availableProcessors();

    /** The seed that was given, or else {@code byDefault}. */
    public long seedOr(long byDefault) {
        return seed == null ? byDefault : seed;
    }

    public int threads() {
        if (threads < 1 || threads > 1024) {
            throw new BadInputException("--threads must be from 1 to 1024, not " + threads);
        }
        return threads;
    }

    public static long freshSeed() {
        return new SecureRandom().nextInt(1_000_000_000);
    }

    public Checker checker(Subject subject, Progress progress) {
        Checker checker = new Checker(subject).threads(threads).progress(line -> progress.update(() -> line));

        for (CommandSpec mixin : command.mixins().values()) {
            if (mixin.userObject() instanceof Cluster cluster) {
                checker.on(cluster);
            } else if (mixin.userObject() instanceof VerdictOutput output) {
                output.attachTo(checker, progress);
            }
        }
        return checker;
    }
}
