package org.flashoracle.image;

import java.io.IOException;
import java.nio.file.Path;

/** The image is in a known format, but is not whole. The message is fit to show as it is. */
public final class DamagedImageException extends IOException {
    private final String problem;

    DamagedImageException(Path image, String problem) {
        super(image + " is damaged: " + problem);
        this.problem = problem;
    }

    /** The message without the image's name. */
    public String problem() {
        return problem;
    }
}
