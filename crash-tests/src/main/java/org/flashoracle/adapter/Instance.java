package org.flashoracle.adapter;

import java.util.ArrayList;
import java.util.List;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.Flash;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.jspecify.annotations.Nullable;

/**
 * One life of the target, from power-up to power-off, in a process of the pool. While it waits for an answer it carries
 * out the target's use of the device, in order, on the checker's flash.
 */
final class Instance implements AutoCloseable {
    /** Requests sent ahead must fit in any pipe, or both sides could wait to write. */
    private static final int BATCH_BYTES = 8000;

    private final Pool pool;
    private final Link link;
    private final Flash flash;
    private final Host host;

    /** Null if the adapter must ask for every read, as when the chip decides what a read or a write does. */
    private final @Nullable PageSource copied;

    private final @Nullable EdgeLog edges;
    private final @Nullable Witness witness;

    private @Nullable Tape tape;
    private long clock = Long.MIN_VALUE;
    private boolean ended;

    Instance(Pool pool, Flash flash, Host host) {
        this.pool = pool;
        this.flash = flash;
        this.host = host;
        this.copied = pool.hello.faults() == Faults.POWER && hasDevice() ? pagesOf(flash) : null;
        this.edges = host instanceof EdgeLog.Keeper keeper ? keeper.edgeLog() : null;
        this.witness = host instanceof Witness.Keeper keeper ? keeper.witness() : null;
        this.link = pool.take();
    }

    /** Formats or mounts. */
    void begin(Kind how) throws FsException {
        link.expect(how);
        if (copied != null) {
            link.mirror.update(flash.geometry(), copied, link::send);
        }
        int copying = copied == null ? 0 : 1;
        if (witness != null) {
            beginTape(witness, how);
        }
        int session = edges == null ? 0 : edges.session;
        call(
                witness != null
                        ? Frame.of(how, copying, session, 1)
                        : edges != null ? Frame.of(how, copying, session) : Frame.of(how, copying));
    }

    /** Whether requests may be sent ahead: the adapter waits for no answers, and the order of reads does not matter. */
    boolean takesBatches() {
        return copied != null || !hasDevice();
    }

    Frame call(Frame request) throws FsException {
        return accepted(exchange(List.of(request)).get(0));
    }

    /** Returns the answer to each request, with few round trips. */
    List<Frame> exchange(List<Frame> requests) {
        if (ended || link.isBroken()) {
            throw new TargetLostException("its process is gone", false);
        }
        List<Frame> answers = new ArrayList<>(requests.size());
        try {
            while (answers.size() < requests.size()) {
                int end = sendBatch(requests, answers.size());
                while (answers.size() < end) {
                    answers.add(answerTo(requests.get(answers.size()).kind()));
                }
            }
            return answers;
        } finally {
            // The flash refused something, and the target is in the middle of a call that will never end.
            if (answers.size() < requests.size()) {
                link.abandon();
            }
        }
    }

    /** Returns the next answer of a walk, after the {@link Kind#ASKED} that says what it answers. */
    Frame next(Kind request) {
        boolean answered = false;
        try {
            Frame frame = answerTo(request);
            answered = true;
            return frame;
        } finally {
            if (!answered) {
                link.abandon();
            }
        }
    }

    Frame accepted(Frame answer) throws FsException {
        if (answer.kind() == Kind.FAIL) {
            throw Codes.refusal(answer).orElseThrow(() -> nonsense("'" + answer.string(0) + "' is no error's name"));
        }
        return answer;
    }

    TargetLostException nonsense(String what) {
        return link.nonsense(what);
    }

    /** Cuts the power. */
    @Override
    public void close() {
        if (ended || link.isBroken()) {
            return;
        }
        ended = true;
        try {
            // It leaves with the next mount, which saves waking the process twice.
            link.send(Frame.of(Kind.END));
            pool.giveBack(link);
        } catch (TargetLostException e) {
            // A target that dies as its power is cut has lost nothing.
        }
    }

    private int sendBatch(List<Frame> requests, int first) {
        link.expect(requests.get(first).kind());
        if (clock != host.now()) {
            clock = host.now();
            send(Frame.of(Kind.CLOCK, clock));
        }
        int end = first;
        int bytes = 0;
        do {
            bytes += requests.get(end).size();
            send(requests.get(end++));
        } while (end < requests.size() && bytes + requests.get(end).size() <= BATCH_BYTES);
        link.flush();
        return end;
    }

    private Frame answerTo(Kind request) {
        link.expect(request);
        while (true) {
            Frame frame = link.receive();
            switch (frame.kind()) {
                case OK, FAIL -> {
                    link.progressed();
                    return frame;
                }
                case ASKED -> {
                    if (request != Kind.WALK) {
                        throw nonsense("it sent asked outside a walk");
                    }
                    return frame;
                }
                case FETCH, PROGRAM, ERASE -> {
                    useDevice(frame);
                    if (witness != null) {
                        witness.usedDevice();
                    }
                }
                case STACK -> {
                    if (witness == null) {
                        throw nonsense("it sent stack, though none was asked for");
                    }
                    witness.heard(frame);
                }
                case COPIED -> host.pageCopied();
                case EDGES, EXECUTABLE -> {
                    if (edges == null) {
                        throw nonsense("it sent " + frame.kind() + ", though the life has no session");
                    }
                    edges.take(frame);
                }
                case ACTIVITY -> {
                    if (frame.integer(0) < 0 || frame.integer(0) >= Codes.ACTIVITIES.size()) {
                        throw nonsense("there is no activity " + frame.integer(0));
                    }
                    host.activity(Codes.ACTIVITIES.get(frame.integer(0)));
                }
                default -> throw nonsense("it sent " + frame.kind() + ", which only the checker may send");
            }
        }
    }

    private void useDevice(Frame frame) {
        if (!hasDevice()) {
            throw nonsense("it sent " + frame.kind() + ", though it declares no device");
        }
        link.progressed();
        Geometry geometry = flash.geometry();
        int where = frame.integer(0);
        if (frame.kind() == Kind.FETCH) {
            // The flash refuses a length beyond the page before it touches the array.
            byte[] bytes = new byte[Math.max(0, Math.min(frame.integer(2), geometry.rawPageSize()))];
            flash.read(where, frame.integer(1), bytes, 0, frame.integer(2));
            reply(Frame.of(Kind.OK).with(bytes));
            return;
        }
        boolean erase = frame.kind() == Kind.ERASE;
        boolean succeeded = erase
                ? flash.erase(where)
                : flash.program(where, frame.integer(1), frame.data(), 0, frame.data().length);
        if (copied == null) {
            reply(Frame.of(Kind.OK, succeeded ? 1 : 0));
        } else {
            int pages = erase ? geometry.pagesPerBlock() : 1;
            link.mirror.written(where * pages, pages);
        }
    }

    private void reply(Frame frame) {
        send(frame);
        link.flush();
    }

    private void send(Frame frame) {
        if (witness != null && tape != null) {
            witness.tape = tape;
            boolean begins = frame.kind() == Kind.FORMAT || frame.kind() == Kind.MOUNT;
            tape.add(begins ? Frame.of(frame.kind(), frame.numbers()[0]) : frame);
        }
        link.send(frame);
    }

    private void beginTape(Witness to, Kind how) {
        tape = hasDevice() || how == Kind.FORMAT || to.tape == null ? new Tape(pool.hello) : to.tape.withAnotherLife();
        if (copied != null) {
            new Mirror().update(flash.geometry(), copied, tape::add);
        }
    }

    private boolean hasDevice() {
        return pool.declaration.chip() != null;
    }

    private static @Nullable PageSource pagesOf(Flash flash) {
        if (flash instanceof Chip chip) {
            return chip::contents;
        }
        return flash instanceof PageSource source ? source : null;
    }
}
