package org.flashoracle.stress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Calls into logfs from two threads at once. Each has two actors, since on two cores a third would keep it from running. */
public final class Races {
    private Races() {}

    @JCStressTest
    @Outcome(id = "1024, done, new", expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "The write was lost, or a copy outranked it.")
    @State
    public static class WriteAgainstCollect {
        private final Volume volume = new Volume();

        @Actor
        public void write(LLL_Result r) {
            r.r1 = Volume.outcome(() -> "" + volume.fs.write(volume.fs.open("/a"), 0, Volume.NEW, 0, Volume.SIZE));
        }

        @Actor
        public void collect(LLL_Result r) {
            r.r2 = volume.collect();
        }

        @Arbiter
        public void remount(LLL_Result r) {
            r.r3 = volume.afterwards("/a", true);
        }
    }

    @JCStressTest
    @Outcome(id = "old, done, old", expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "The read followed a chunk that had moved.")
    @State
    public static class ReadAgainstCollect {
        private final Volume volume = new Volume();

        @Actor
        public void read(LLL_Result r) {
            r.r1 = volume.contents("/a");
        }

        @Actor
        public void collect(LLL_Result r) {
            r.r2 = volume.collect();
        }

        @Arbiter
        public void remount(LLL_Result r) {
            r.r3 = volume.afterwards("/a", true);
        }
    }

    @JCStressTest
    @Outcome(
            id = {"done, old old, new", "done, old new, new", "done, new new, new", "done, ENOENT new, new"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "The name was missing or garbled, or the rename was seen half done.")
    @State
    public static class RenameAgainstLookup {
        private final Volume volume = new Volume();

        @Actor
        public void rename(LLL_Result r) {
            r.r1 = Volume.outcome(() -> {
                volume.fs.rename("/b", "/a");
                return "done";
            });
        }

        /** Once the old name is gone, the new one must lead to the new file. */
        @Actor
        public void lookUp(LLL_Result r) {
            String first = volume.contents("/b").equals("ENOENT") ? "ENOENT" : volume.contents("/a");
            r.r2 = first + " " + volume.contents("/a");
        }

        @Arbiter
        public void remount(LLL_Result r) {
            r.r3 = volume.afterwards("/a", false);
        }
    }

    /** The real background thread runs here too. */
    @JCStressTest
    @Outcome(
            id = {"done, done, new", "done, EBADF, new"},
            expect = ACCEPTABLE)
    @Outcome(expect = FORBIDDEN, desc = "The collector wrote during or after the unmount.")
    @State
    public static class UnmountAgainstCollect {
        private Volume shared;

        /** Mounted by the first actor to come, so that no thread is left behind by a state that is never run. */
        private synchronized Volume volume() {
            if (shared == null) {
                shared = Volume.withThread();
            }
            return shared;
        }

        @Actor
        public void unmount(LLL_Result r) {
            Volume volume = volume();
            r.r1 = Volume.outcome(() -> {
                volume.fs.write(volume.fs.open("/a"), 0, Volume.NEW, 0, Volume.SIZE);
                volume.fs.unmount();
                return "done";
            });
        }

        @Actor
        public void collect(LLL_Result r) {
            r.r2 = volume().collect();
        }

        @Arbiter
        public void remount(LLL_Result r) {
            r.r3 = volume().afterwards("/a", false);
        }
    }
}
