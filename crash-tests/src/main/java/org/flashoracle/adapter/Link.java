package org.flashoracle.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Host;
import org.jspecify.annotations.Nullable;

/** The frames to and from one process. Whatever goes wrong with it ends the process. One thread at a time uses it. */
final class Link {
    private static final int LONGEST_GREETING = 80;
    private static final int BUFFER_BYTES = 1 << 16;

    final Child child;
    final Mirror mirror = new Mirror();

    /** The frames of a batch that have been sent, and that the checker has yet to come to. */
    final Deque<Frame> ahead = new ArrayDeque<>();

    /** Whose they are. */
    @Nullable
    Host aheadFor;

    /** What the adapter was last told. */
    long clock = Long.MIN_VALUE;

    private final Supervisor supervisor;
    private final InputStream in;
    private final FrameReader frames;
    private final OutputStream out;

    /** The ticks spent waiting for it since it last made progress. */
    private final AtomicInteger waited = new AtomicInteger();

    // These two change with each frame, and the supervisor need not see that at once.
    private final AtomicReference<Kind> awaited = new AtomicReference<>(Kind.HELLO);
    private final AtomicBoolean waiting = new AtomicBoolean();
    private volatile boolean hung;
    private boolean broken;

    Link(Child child, Supervisor supervisor) {
        this.child = child;
        this.supervisor = supervisor;
        this.in = child.process.getInputStream();
        this.frames = new FrameReader(in);
        this.out = new BufferedOutputStream(child.process.getOutputStream(), BUFFER_BYTES);
    }

    /**
     * Opens the conversation.
     *
     * @throws BadInputException if the adapter refuses the chip or a setting
     * @throws AdapterException if it does not work
     */
    Declaration greet(Hello hello, Duration most) {
        AtomicReference<Object> outcome = new AtomicReference<>("it declared nothing in " + most.toSeconds() + " s");
        Frame request = hello.frame();
        // In the background, since even ending the process may not end a read: another may hold the pipe.
        Child.await(Child.inBackground(() -> outcome.set(handshake(request))), most);
        Object result = outcome.get();
        if (result instanceof Declaration declaration) {
            return declaration;
        }
        abandon();
        supervisor.stayIfExiting();
        String adapter = "the adapter `" + supervisor.command + "`";
        if (result instanceof Frame refusal) {
            throw new BadInputException(adapter + " refuses: " + refusal.string(1));
        }
        throw new AdapterException(adapter + " did not start: " + result + child.lastWords());
    }

    /** Names the request whose answer is next, and gives it the whole timeout. */
    void expect(Kind request) {
        awaited.setRelease(request);
        progressed();
    }

    void progressed() {
        if (waited.get() > 0) {
            supervisor.answeredAfter(waited.getAndSet(0));
        }
    }

    /** Queues a frame. It leaves with the next {@link #flush}. */
    void send(Frame frame) {
        waiting.setRelease(true);
        try {
            frame.writeTo(out);
        } catch (IOException e) {
            throw lost(e);
        } finally {
            waiting.setRelease(false);
        }
    }

    void flush() {
        waiting.setRelease(true);
        try {
            out.flush();
        } catch (IOException e) {
            throw lost(e);
        } finally {
            waiting.setRelease(false);
        }
    }

    Frame receive() {
        waiting.setRelease(true);
        try {
            return frames.read();
        } catch (IOException e) {
            throw lost(e);
        } finally {
            waiting.setRelease(false);
        }
    }

    /** Gives the process up for a frame that makes no sense here. */
    TargetLostException nonsense(String what) {
        return lost(new ProtocolException(what));
    }

    boolean isBroken() {
        return broken;
    }

    void abandon() {
        if (!broken) {
            broken = true;
            child.kill();
        }
    }

    /** Is called by the supervisor's thread. */
    void tick() {
        Kind request = Objects.requireNonNull(awaited.get());
        if (waiting.get() && !hung && waited.incrementAndGet() > supervisor.patience(request)) {
            hung = true;
            supervisor.hungIn(request);
            Future<?> unused = Child.inBackground(child::kill);
        }
    }

    private TargetLostException lost(IOException e) {
        waiting.setRelease(false);
        String what = hung ? "no answer in " + supervisor.timeout.toSeconds() + " s" : describe(e);
        abandon();
        supervisor.stayIfExiting();
        return new TargetLostException("in " + awaited.get() + ", " + what + child.lastWords(), hung);
    }

    private String describe(IOException e) {
        return e instanceof ProtocolException ? "it broke the protocol: " + e.getMessage() : child.fate();
    }

    /** Returns a declaration, the frame of a refusal, or what went wrong in words. */
    private Object handshake(Frame hello) {
        try {
            hello.writeTo(out);
            out.flush();
        } catch (IOException e) {
            // What it wrote before it left says more than a broken pipe does.
        }
        try {
            readGreeting();
            Frame reply = frames.read();
            return switch (reply.kind()) {
                case OK -> Declaration.of(reply);
                case FAIL -> reply;
                default -> throw new ProtocolException("it answered hello with " + reply.kind());
            };
        } catch (IOException e) {
            return describe(e);
        }
    }

    private void readGreeting() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        String line = "";
        int next = in.read();
        for (; next >= 0 && next != '\n' && bytes.size() < LONGEST_GREETING; next = in.read()) {
            bytes.write(next);
            line = bytes.toString(UTF_8);
            if (!Frame.GREETING.startsWith(line) && !line.startsWith(Frame.GREETING) && in.available() == 0) {
                break;
            }
        }
        if (next < 0 && line.isEmpty()) {
            throw new EOFException();
        } else if (!line.startsWith(Frame.GREETING)) {
            throw new ProtocolException(
                    "its output starts with \"" + line + "\" and not \"" + Frame.GREETING + Frame.VERSION + "\"");
        } else if (!line.equals(Frame.GREETING + Frame.VERSION)) {
            throw new ProtocolException("it speaks version " + line.substring(Frame.GREETING.length())
                    + ", and this release only version " + Frame.VERSION);
        }
    }
}
