package org.flashoracle.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.flashoracle.check.LogJudge;
import org.flashoracle.check.Report;
import org.flashoracle.cli.option.VerdictOutput;
import org.flashoracle.cli.text.CoverageText;
import org.flashoracle.cli.text.SavedFinding;
import org.flashoracle.trace.ContractName;
import org.flashoracle.trace.Log;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code flashoracle judge}. */
@Command(
        name = "judge",
        description = "Judge a run that was recorded elsewhere, such as on a rig that cuts real power.")
public final class JudgeCommand implements Callable<Integer> {
    @Parameters(paramLabel = "LOG", description = "Operations, results, cuts and trees: see spec/log-format.md.")
    private Path file;

    @Option(
            names = "--contract",
            paramLabel = "NAME",
            description = "The contract, as for check (default: what the log declares, or synced).")
    private @Nullable String contract;

    @Mixin
    private VerdictOutput output;

    @Override
    public Integer call() throws IOException {
        Log log = Log.read(file);
        if (contract != null) {
            log = new Log(
                    log.source(),
                    log.target(),
                    ContractName.parse(contract).applyTo(log.capabilities()),
                    log.hasCapacity(),
                    log.events());
        }
        output.begin("a log of " + log.target() + ", " + ContractName.of(log.capabilities()) + " contract");
        Report report = LogJudge.judge(log, output.known());
        long cuts = log.events().stream().filter(Log.PowerCut.class::isInstance).count();
        output.detail("power cuts", CoverageText.number(cuts) + " in the log");
        output.key("powerCuts", cuts);
        return output.concludeReplay(report, SavedFinding.of(file));
    }
}
