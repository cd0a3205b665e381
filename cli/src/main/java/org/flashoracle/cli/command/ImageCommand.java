package org.flashoracle.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flashoracle.cli.text.ErrorMessages;
import org.flashoracle.cli.text.ExitStatus;
import org.flashoracle.cli.text.ImageListing;
import org.flashoracle.cli.text.Json;
import org.flashoracle.cli.text.Progress;
import org.flashoracle.cli.text.Terminal;
import org.flashoracle.image.DamagedImageException;
import org.flashoracle.image.Image;
import org.flashoracle.image.Images;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Target;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code flashoracle image}. */
@Command(name = "image", description = "Make, list, extract and check raw images of a chip.")
public final class ImageCommand {
    private static final String IMAGE = "A raw dump: data, then spare, for each page. It may be gzipped.";
    private static final String JSON = "Print one JSON object.";

    record Checked(String verdict, List<String> problems, List<String> notices) {}

    @Spec
    private CommandSpec spec;

    @Command(description = "Make an image that holds a directory's tree.")
    int create(
            @Parameters(paramLabel = "IMAGE", description = "The file to write or replace.") Path image,
            @Option(names = "--from", required = true, paramLabel = "DIR", description = "The tree to store.")
                    Path from,
            @Option(
                            names = "--chip",
                            defaultValue = "large-page",
                            paramLabel = "CHIP",
                            description = "A preset, or a shape such as nand:2048+64x16x32 (default: large-page).")
                    String chip,
            @Option(
                            names = {"--target", "--format"},
                            defaultValue = "logfs",
                            paramLabel = "NAME",
                            description = "The file system, or yaffs2 (default: logfs).")
                    String name,
            @Option(
                            names = "--set",
                            paramLabel = "KEY=VALUE",
                            description = "A setting of the file system. yaffs2 has tag-offset=N|inband,"
                                    + " byte-order=little|big, tag-order=little|big and tag-ecc=on|off.")
                    @Nullable
                    Map<String, String> settings)
            throws IOException {
        Geometry geometry = Geometry.parse(chip);
        Target target = Images.format(name).configure(Objects.requireNonNullElse(settings, Map.of()));
        int names;
        try (Progress progress = Progress.on(err())) {
            names = Images.create(image, from, target, geometry, path -> progress.update(() -> "storing " + path));
        }
        say(image + ": " + count(names, "name") + " in " + target.name() + " on " + geometry);
        return ExitStatus.PASS;
    }

    @Command(description = "List every name in an image.")
    int ls(
            @Parameters(paramLabel = "IMAGE", description = IMAGE) Path file,
            @Option(names = "--json", description = JSON) boolean json)
            throws IOException {
        try (Image image = Images.open(file)) {
            if (json) {
                Json.print(out(), ImageListing.of(image));
            } else {
                image.entries().forEach(entry -> out().println(ImageListing.line(entry)));
            }
            // A damaged volume may mount with names missing, and the listing must not pass for whole.
            if (!image.fsck().isEmpty()) {
                ErrorMessages.say(err(), file + " is damaged, so this listing may be wrong; 'image fsck' says how");
                return ExitStatus.FAIL;
            }
        }
        return ExitStatus.PASS;
    }

    @Command(description = "Copy an image's tree into a directory. Nothing is overwritten.")
    int extract(
            @Parameters(paramLabel = "IMAGE", description = IMAGE) Path file,
            @Parameters(paramLabel = "DIR", description = "Made if it is missing.") Path directory,
            @Option(names = "--salvage", description = "Copy what is left of a damaged image, too.") boolean salvage)
            throws IOException {
        List<String> notes = new ArrayList<>();
        List<String> problems;
        try (Image image = Images.open(file);
                Progress progress = Progress.on(err())) {
            Consumer<String> heard = path -> progress.update(() -> "extracting " + path);
            problems = salvage ? image.fsck() : List.of();
            notes.addAll(image.notices());
            notes.addAll(salvage ? image.salvage(directory, heard) : image.extract(directory, heard));
        }
        notes.forEach(note -> ErrorMessages.say(err(), note));
        say(file + ": extracted to " + directory);
        if (!problems.isEmpty()) {
            ErrorMessages.say(err(), file + " is damaged, so this copy may be wrong; 'image fsck' says how");
            return ExitStatus.FAIL;
        }
        return ExitStatus.PASS;
    }

    @Command(description = "Check an image's structure and all of its data. Nothing is repaired.")
    int fsck(
            @Parameters(paramLabel = "IMAGE", description = IMAGE) Path file,
            @Option(names = "--json", description = JSON) boolean json)
            throws IOException {
        List<String> problems;
        List<String> notices = List.of();
        String volume = "";
        try (Image image = Images.open(file)) {
            problems = image.fsck();
            notices = image.notices();
            volume = image.target().name() + " on " + image.geometry()
                    + image.settings().entrySet().stream()
                            .map(setting -> ", " + setting)
                            .collect(Collectors.joining());
        } catch (DamagedImageException e) {
            if (!json) {
                throw e;
            }
            problems = List.of(e.problem());
        }
        if (json) {
            Json.print(out(), new Checked(problems.isEmpty() ? "pass" : "fail", problems, notices));
        } else {
            problems.forEach(this::say);
            notices.forEach(notice -> say("note: " + notice));
            String verdict = problems.isEmpty() ? "clean" : "damaged, " + count(problems.size(), "problem");
            say(file + ": " + verdict + " (" + volume + ")");
        }
        return problems.isEmpty() ? ExitStatus.PASS : ExitStatus.FAIL;
    }

    private static String count(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    private void say(String line) {
        out().println(Terminal.escape(line));
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }

    private PrintWriter err() {
        return spec.commandLine().getErr();
    }
}
