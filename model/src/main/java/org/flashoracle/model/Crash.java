package org.flashoracle.model;

import org.flashoracle.spec.Tree;

/** The states that one power cut may leave. Immutable: prepare it once and ask it about any number of trees. */
public interface Crash {
    /**
     * Judges the tree seen at the first mount after the cut. The oracle of an accepted one has no handles, and holds
     * the volume to the state that was seen.
     */
    Verdict recovered(Tree tree);
}
