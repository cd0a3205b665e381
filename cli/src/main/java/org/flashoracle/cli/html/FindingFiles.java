package org.flashoracle.cli.html;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.flashoracle.check.Evidence;
import org.flashoracle.check.Finding;
import org.flashoracle.check.Recording;
import org.flashoracle.check.Subject;
import org.flashoracle.cli.text.ErrorMessages;
import org.flashoracle.cli.text.FindingText;
import org.flashoracle.cli.text.OutputFile;
import org.flashoracle.cli.text.SavedFinding;
import org.flashoracle.image.Images;
import org.flashoracle.spec.Geometry;
import org.flashoracle.trace.Trace;
import org.jspecify.annotations.Nullable;

/**
 * Writes what lies beside the trace of a finding: its page, its image and its input. They come from one more replay.
 * The page is first written with only what the finding holds, and trouble is only a warning, so a target that hangs or
 * dies in that replay costs no finding. It is safe for several threads.
 */
public final class FindingFiles {
    private static final long LARGEST_PLAIN_IMAGE = 32 << 20;
    private static final String UNFINISHED = "the replay that shows them did not finish";

    private interface Writing {
        void to(Path file) throws IOException;
    }

    private final Subject subject;
    private final String heading;
    private final PrintWriter err;

    public FindingFiles(Subject subject, String heading, PrintWriter err) {
        this.subject = subject;
        this.heading = heading;
        this.err = err;
    }

    /** Writes all files of a finding whose trace has been saved. */
    public SavedFinding beside(Finding finding, Path trace) {
        return of(finding, trace, sibling(trace, ".html"), trace, FindingText.replayCommand(trace));
    }

    /**
     * Writes only the files that are asked for.
     *
     * @param namesake the image and the input are named like it
     * @param command replays the trace
     */
    public SavedFinding of(
            Finding finding, Path trace, @Nullable Path pageFile, @Nullable Path namesake, String command) {
        FindingPage page =
                new FindingPage(finding, finding.trace(), checked(finding.trace()), chipOf(finding.trace()), command);
        Optional<Path> begun = write("page", pageFile, file -> OutputFile.write(file, page.render(UNFINISHED)));
        SavedFinding bare = SavedFinding.of(trace).withPage(begun);
        try {
            Optional<Evidence> evidence = Evidence.of(subject, finding);
            SavedFinding saved = evidence.filter(Evidence::isOfSameRule)
                    .map(shown -> with(shown, bare, namesake))
                    .orElse(bare);
            if (begun.isPresent()) {
                OutputFile.write(
                        begun.get(),
                        evidence.isPresent()
                                ? page.render(evidence.get().recording(), saved)
                                : page.render("the target hangs"));
            }
            return saved;
        } catch (IOException | RuntimeException | Error e) {
            ErrorMessages.say(err, "what is known of " + trace + " is incomplete: " + ErrorMessages.reason(e));
            return bare;
        }
    }

    /** Writes the page of a trace that has no new finding. */
    public Optional<Path> pageOf(Trace trace, Path traceFile, Path pageFile, String command) {
        FindingPage page = new FindingPage(null, trace, heading, subject.geometry(), command);
        return write("page", pageFile, file -> {
            OutputFile.write(file, page.render(UNFINISHED));
            Optional<Recording> recording = Recording.of(subject, trace);
            OutputFile.write(
                    file,
                    recording.isPresent()
                            ? page.render(recording.get(), SavedFinding.of(traceFile))
                            : page.render("the target hangs"));
        });
    }

    private SavedFinding with(Evidence evidence, SavedFinding bare, @Nullable Path namesake) {
        Geometry chip = evidence.image().geometry();
        String ending = (long) chip.pages() * chip.rawPageSize() > LARGEST_PLAIN_IMAGE ? ".img.gz" : ".img";
        Path image = namesake != null && subject.hasDevice() ? sibling(namesake, ending) : null;
        Path input = namesake != null && evidence.hasInput() ? sibling(namesake, ".input") : null;
        return new SavedFinding(
                bare.trace(),
                bare.page(),
                write("image", image, file -> Images.save(evidence.image(), file)),
                write("input", input, file -> {
                    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
                        evidence.writeInput(out);
                    }
                }),
                evidence.stackAtCut(),
                evidence.stackAtFailure(),
                List.of());
    }

    private Optional<Path> write(String what, @Nullable Path file, Writing writing) {
        if (file == null) {
            return Optional.empty();
        }
        try {
            writing.to(file);
            return Optional.of(file);
        } catch (IOException | RuntimeException e) {
            ErrorMessages.say(err, "the " + what + " " + file + " could not be written: " + ErrorMessages.reason(e));
            return Optional.empty();
        }
    }

    /** The heading, and what a search has varied in this trace. */
    private String checked(Trace trace) {
        Map<String, String> varied = new TreeMap<>(trace.settings());
        Optional.ofNullable(trace.header().get("policy")).ifPresent(policy -> varied.put("policy", policy));
        varied.entrySet().removeAll(subject.settings().entrySet());
        if (!chipOf(trace).equals(subject.geometry())) {
            varied.put("chip", chipOf(trace).toString());
        }
        return varied.isEmpty()
                ? heading
                : varied.entrySet().stream()
                        .map(setting -> setting.getKey() + " " + setting.getValue())
                        .collect(Collectors.joining(", ", heading + "; in this trace ", ""));
    }

    private Geometry chipOf(Trace trace) {
        String chip = trace.header().get("chip");
        return chip == null ? subject.geometry() : Geometry.parse(chip);
    }

    private static Path sibling(Path trace, String ending) {
        return trace.resolveSibling(trace.getFileName().toString().replaceFirst("\\.trace$", "") + ending);
    }
}
