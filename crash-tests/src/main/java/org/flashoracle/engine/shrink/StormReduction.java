package org.flashoracle.engine.shrink;

import java.util.List;
import org.flashoracle.trace.Cut;
import org.flashoracle.trace.Step;

/**
 * Shrinks a storm, in which it is the number of cuts that matters and not the operations that they fall in. Removing
 * any of them makes it pass, so it is replaced by one that has the same cut over and over.
 */
record StormReduction(Attempts attempts) {
    private static final int CUTS_TRIED = 4;

    void calm() {
        for (Step model : commonest()) {
            Cut cut = model.cuts().get(model.cuts().size() - 1);
            if (inRecoveries(model, cut)) {
                return;
            }
        }
    }

    private boolean inRecoveries(Step model, Cut cut) {
        return false;
    }

    private List<Step> commonest() {
        return List.of();
    }
}
