package org.flashoracle.cli.option;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flashoracle.check.Finding;
import org.flashoracle.report.FindingReport;

/**
 * Keeps the traces of a search's findings on disk while it runs, so that a run that is killed loses none. When a
 * finding gives way to a shorter one, its file goes, unless it was there before this run.
 */
final class InterimTraces {
    private final Path directory;
    private final Set<Path> ours = new HashSet<>();

    InterimTraces(Path directory) {
        this.directory = directory;
    }

    /** Saves these findings, and then removes the others. Returns their files. */
    List<Path> replaceWith(List<Finding> findings) throws IOException {
        Set<Path> before = present();
        List<Path> files = new ArrayList<>();
        for (Finding finding : findings) {
            files.add(FindingReport.save(finding, directory));
        }
        files.stream().filter(file -> !before.contains(file)).forEach(ours::add);
        for (Path outdated : ours.stream().filter(file -> !files.contains(file)).toList()) {
            Files.deleteIfExists(outdated);
            ours.remove(outdated);
        }
        return files;
    }

    private Set<Path> present() throws IOException {
        if (!Files.isDirectory(directory)) {
            return Set.of();
        }
        try (Stream<Path> files = Files.list(directory)) {
            return files.collect(Collectors.toSet());
        }
    }
}
