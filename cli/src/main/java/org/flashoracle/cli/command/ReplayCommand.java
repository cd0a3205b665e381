package org.flashoracle.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.flashoracle.check.Checker;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Report;
import org.flashoracle.check.Subject;
import org.flashoracle.cli.option.SubjectOptions;
import org.flashoracle.cli.option.VerdictOutput;
import org.flashoracle.cli.text.ExitStatus;
import org.flashoracle.cli.text.FindingText;
import org.flashoracle.cli.text.OutputFile;
import org.flashoracle.cli.text.Progress;
import org.flashoracle.cli.text.SavedFinding;
import org.flashoracle.image.Images;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Flash;
import org.flashoracle.trace.Trace;
import org.flashoracle.trace.TraceText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code flashoracle replay}. */
@Command(name = "replay", description = "Run one trace as written, with the cuts that it spells out.")
public final class ReplayCommand implements Callable<Integer> {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "TRACE", description = "A saved finding, or a trace of your own.")
    private Path file;

    @Option(
            names = "--save",
            paramLabel = "IMAGE",
            description = "Save the chip at the end: the crash image, if the last step was cut.")
    private @Nullable Path image;

    @Option(
            names = "--html",
            paramLabel = "FILE",
            description = "Also write a page with the writes of each operation, the blocks and the trees.")
    private @Nullable Path html;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of media faults (default: the trace's, or 0).")
    private @Nullable Long seed;

    @Mixin
    private SubjectOptions subjectOptions;

    @Mixin
    private VerdictOutput output;

    @Override
    public Integer call() throws IOException {
        Trace trace = withSeed(TraceText.read(file));
        if (image != null && Files.exists(image) && Files.isSameFile(image, file)) {
            throw new BadInputException("--save would overwrite the trace " + file);
        }
        OutputFile.requireWritable(html);
        OutputFile.requireNoOtherUse(command, "--html", html);
        Subject subject = subjectOptions.subject(trace);
        if (image != null && !subject.hasDevice()) {
            throw new BadInputException(
                    "--save needs a device, and " + subject.target().name() + " has none");
        }
        output.begin(subject, Long.parseLong(trace.header().getOrDefault("seed", "0")));
        List<Flash> chip = new ArrayList<>();
        Report report;
        try (Progress progress = output.progress()) {
            report = new Checker(subject)
                    .known(output.known())
                    .progress(line -> progress.update(() -> line))
                    .replay(trace, chip::add);
        }
        if (image != null && !chip.isEmpty()) {
            Images.save(chip.get(0), image);
            output.detail("image", image.toString());
        }
        SavedFinding saved = examine(report, trace);
        saved.page()
                .ifPresent(page ->
                        output.key("page", page.toAbsolutePath().normalize().toString()));
        int status = output.concludeReplay(report, saved);
        return status == ExitStatus.PASS && html != null && saved.page().isEmpty() ? ExitStatus.BAD_INPUT : status;
    }

    /** Flags override the header of a trace, so the page gives the command as it was typed. */
    private SavedFinding examine(Report report, Trace trace) throws IOException {
        List<Finding> findings = report.excusing(output.known()).findings();
        String typed = FindingText.command(
                command.root().commandLine().getParseResult().originalArgs());
        if (!findings.isEmpty()) {
            Path namesake = output.givenDirectory().isPresent() ? output.save(findings.get(0)) : null;
            return output.files().of(findings.get(0), file, html, namesake, typed);
        }
        Optional<Path> page = html == null ? Optional.empty() : output.files().pageOf(trace, file, html, typed);
        page.ifPresent(written -> output.detail("page", written.toString()));
        return SavedFinding.of(file).withPage(page);
    }

    private Trace withSeed(Trace trace) {
        Map<String, String> header = new HashMap<>(trace.header());
        if (seed != null) {
            header.put("seed", seed.toString());
        }
        return new Trace(header, trace.settings(), trace.steps(), trace.setUp());
    }
}
