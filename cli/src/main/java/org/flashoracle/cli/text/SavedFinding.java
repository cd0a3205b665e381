package org.flashoracle.cli.text;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Where the files of a finding are, and the call stacks of its target.
 *
 * @param stackAtCut the calls that made the last write that was cut
 * @param stackAtFailure the calls in which the target crashed, hung or misused the device
 */
public record SavedFinding(
        Path trace,
        Optional<Path> page,
        Optional<Path> image,
        Optional<Path> input,
        List<String> stackAtCut,
        List<String> stackAtFailure,
        List<Path> related) {

    /** A finding of which there is only the trace. */
    public static SavedFinding of(Path trace) {
        return new SavedFinding(
                trace, Optional.empty(), Optional.empty(), Optional.empty(), List.of(), List.of(), List.of());
    }

    public SavedFinding withPage(Optional<Path> written) {
        return new SavedFinding(trace, written, image, input, stackAtCut, stackAtFailure, related);
    }

    public SavedFinding withRelated(List<Path> traces) {
        return new SavedFinding(trace, page, image, input, stackAtCut, stackAtFailure, traces);
    }

    Map<String, Object> asJson() {
        Map<String, Object> object = new LinkedHashMap<>();
        object.put("trace", absolute(trace));
        page.ifPresent(file -> object.put("page", absolute(file)));
        image.ifPresent(file -> object.put("image", absolute(file)));
        input.ifPresent(file -> object.put("input", absolute(file)));
        object.put("stack", stackAtCut.isEmpty() ? stackAtFailure : stackAtCut);
        object.put("crashStack", stackAtFailure);
        object.put("related", related.stream().map(SavedFinding::absolute).toList());
        return object;
    }

    private static String absolute(Path file) {
        return file.toAbsolutePath().normalize().toString();
    }
}
