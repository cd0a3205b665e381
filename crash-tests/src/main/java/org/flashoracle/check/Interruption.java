package org.flashoracle.check;

import java.util.function.Supplier;
import org.flashoracle.model.Crash;
import org.flashoracle.model.Oracle;
import org.flashoracle.spec.Op;
import org.jspecify.annotations.Nullable;

/** What may be found after a cut inside one operation. It is worked out at the first cut, and shared by the rest. */
final class Interruption implements Supplier<Outage.Allowed> {
    private final Machine machine;
    private final Op op;
    /** The oracle before the operation, or null on a blank chip. */
    private final @Nullable Oracle before;

    private @Nullable Crash crash;

    Interruption(Machine machine, Op op) {
        this.machine = machine;
        // A format begins with an unmount, and until that is done a cut is like one in any other.
        this.op = op instanceof Op.Format ? new Op.Remount() : op;
        this.before = machine.isMounted() ? machine.excusing() : null;
    }

    @Override
    public Outage.Allowed get() {
        if (crash == null && before != null) {
            crash = before.crash(op, machine.rig.now);
        }
        return new Outage.Allowed(crash, machine.formatting, machine.decayed);
    }
}
