package org.flashoracle.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.OpenMode;
import org.flashoracle.spec.Stat;
import org.jspecify.annotations.Nullable;

/**
 * The answers that the checker is about to ask for, fetched in batches and not a call at a time. Each is given out
 * once, refusals too, so the checker sees what it would have seen. What is not here is asked for as usual.
 */
final class Foresight {
    /** The only mode in which a file is ever opened ahead by {@link Kind#OPEN_WITH}. */
    static final OpenMode WALK_MODE = OpenMode.READ_ONLY;

    private static final int MOST_REQUESTS = 8000;
    private static final int MOST_ROUNDS = 24;
    private static final long MOST_BYTES = 16 << 20;

    /** A request, by the path that it or its handle is for. Only reads and writes have a position and a length. */
    record Question(Kind kind, String path, long position, long length) {
        Question(Kind kind, String path) {
            this(kind, path, 0, 0);
        }

        boolean isSameAs(Question other) {
            return kind == other.kind
                    && position == other.position
                    && length == other.length
                    && path.equals(other.path);
        }
    }

    private record Answered(Question question, Frame answer) {}

    /** Those of the adapter's own walk, for as long as the checker asks in the same order. */
    private final Deque<Answered> inOrder = new ArrayDeque<>();

    private final Map<Question, Frame> answers = new HashMap<>();
    private final Instance instance;
    private final int handle;
    private List<Question> next = new ArrayList<>();
    private final Map<String, Long> fileSizes = new LinkedHashMap<>();
    private boolean namesLeftOut;

    /** Nothing is known yet. It is to use a handle that is not open. */
    Foresight(Instance instance, int handle) {
        this.instance = instance;
        this.handle = handle;
    }

    /** Opens a file, writes to it and closes it. If the open fails, the other two are refused and do no harm. */
    void write(String path, long position, byte[] bytes) {
        List<Frame> given = instance.exchange(Itinerary.writing(handle, path, position, bytes));
        answers.put(new Question(Kind.OPEN, path), given.get(0));
        answers.put(new Question(Kind.WRITE, path, position, bytes.length), given.get(1));
        answers.put(new Question(Kind.CLOSE, path), given.get(2));
    }

    /** Has the adapter walk the tree by itself. */
    void delegateWalk() {
        Frame asked = instance.exchange(List.of(Frame.of(Kind.WALK, handle))).get(0);
        for (int count = 0; asked.kind() == Kind.ASKED; asked = instance.next(Kind.WALK)) {
            Kind kind = Kind.of((byte) asked.integer(0));
            if (kind == null || kind == Kind.WALK || ++count > 2 * MOST_REQUESTS) {
                throw instance.nonsense("its walk has no end, or asks for what does not exist");
            }
            long[] n = asked.numbers();
            inOrder.add(
                    new Answered(new Question(kind, new String(asked.data(), UTF_8), n[1], n[2]), instance.next(kind)));
        }
    }

    /** Asks for the names a level at a time. Opening a file may change a volume, so files wait for the last name. */
    void walk(Capabilities declared) {
        if (declared.offers(Call.MKDIR)) {
            next.add(new Question(Kind.STAT, "/"));
        }
        next.add(new Question(Kind.LIST, "/"));
        if (declared.has(Feature.SPACE)) {
            next.add(new Question(Kind.SPACE, ""));
        }
        for (int round = 0; round < MOST_ROUNDS && !next.isEmpty(); round++) {
            askNext();
        }
        if (next.isEmpty() && !namesLeftOut) {
            readFiles(declared.openModes().contains(WALK_MODE) ? Kind.OPEN_WITH : Kind.OPEN);
        }
    }

    @Nullable
    Frame take(Question question) {
        if (!inOrder.isEmpty() && inOrder.getFirst().question.isSameAs(question)) {
            return inOrder.remove().answer;
        }
        for (Answered other = inOrder.poll(); other != null; other = inOrder.poll()) {
            answers.putIfAbsent(other.question, other.answer);
        }
        return answers.remove(question);
    }

    private void askNext() {
        List<Question> asked = next;
        next = new ArrayList<>();
        List<Frame> given = instance.exchange(asked.stream().map(this::request).toList());
        for (int i = 0; i < asked.size(); i++) {
            boolean first = answers.putIfAbsent(asked.get(i), given.get(i)) == null;
            if (first && given.get(i).kind() == Kind.OK) {
                follow(asked.get(i), given.get(i));
            }
        }
    }

    private void follow(Question question, Frame answer) {
        String path = question.path();
        if (question.kind() == Kind.LIST) {
            for (String name : answer.strings()) {
                if (!name.isEmpty() && !name.equals(".") && !name.equals("..") && !name.contains("/")) {
                    askIfRoom(Kind.STAT, path.equals("/") ? path + name : path + "/" + name);
                }
            }
        } else if (question.kind() == Kind.STAT && !path.equals("/")) {
            Codes.stat(answer).ifPresent(stat -> examine(path, stat));
        }
    }

    private void examine(String path, Stat stat) {
        switch (stat.type()) {
            case DIRECTORY -> askIfRoom(Kind.LIST, path);
            case SYMLINK -> askIfRoom(Kind.READLINK, path);
            case FILE -> fileSizes.put(path, stat.size());
            default -> {}
        }
    }

    private void askIfRoom(Kind kind, String path) {
        if (hasRoom()) {
            next.add(new Question(kind, path));
        } else {
            namesLeftOut = true;
        }
    }

    private void readFiles(Kind open) {
        long bytes = 0;
        for (Map.Entry<String, Long> file : fileSizes.entrySet()) {
            String path = file.getKey();
            long size = file.getValue();
            if (hasRoom() && size >= 0 && size <= MOST_BYTES - bytes) {
                bytes += size;
                next.add(new Question(open, path));
                next.add(new Question(Kind.READ, path, 0, size));
                next.add(new Question(Kind.READ, path, size, 1));
                next.add(new Question(Kind.CLOSE, path));
            }
        }
        askNext();
    }

    private boolean hasRoom() {
        return answers.size() + next.size() < MOST_REQUESTS;
    }

    private Frame request(Question question) {
        return switch (question.kind()) {
            case OPEN -> Frame.of(Kind.OPEN, handle).with(question.path());
            case OPEN_WITH -> Frame.of(Kind.OPEN_WITH, handle, WALK_MODE.bits()).with(question.path());
            case READ -> Frame.of(Kind.READ, handle, question.position(), question.length());
            case CLOSE -> Frame.of(Kind.CLOSE, handle);
            case SPACE -> Frame.of(Kind.SPACE);
            default -> Frame.of(question.kind()).with(question.path());
        };
    }
}
