package org.flashoracle.image;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Stat;

/** A read-only volume that answers whatever a test tells it to, however impossible. */
final class FakeVolume {
    static final long MAX_FILE_SIZE = 1L << 40;

    static final class Node {
        final FileType type;
        final long id;
        final List<String> names = new ArrayList<>();
        final Map<String, Node> children = new HashMap<>();

        /** A link's target, or the start of a file whose rest is zeros. */
        String text = "";

        long size;
        int mode = 0755;
        long mtime = 1000;
        boolean unreadable;
        boolean endsEarly;

        private Node(FileType type, long id) {
            this.type = type;
            this.id = id;
        }

        Node put(String name, Node child) {
            names.add(name);
            children.put(name, child);
            return child;
        }
    }

    private final List<Node> nodes = new ArrayList<>();
    final Node root = node(FileType.DIRECTORY, "");
    final List<String> problems = new ArrayList<>();
    final Set<Feature> features = EnumSet.allOf(Feature.class);

    Node node(FileType type, String text) {
        Node node = new Node(type, nodes.size());
        node.text = text;
        node.size = text.getBytes(UTF_8).length;
        nodes.add(node);
        return node;
    }

    Node file(String name, String text) {
        return root.put(name, node(FileType.FILE, text));
    }

    Image image() {
        FileSystem volume = (FileSystem) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {FileSystem.class},
                (proxy, method, args) -> answer(method.getName(), args));
        Capabilities capabilities = Capabilities.of(Contract.STRICT, new Capacity(512, 100, 1))
                .withFeatures(features)
                .withLimits(255, 255, MAX_FILE_SIZE);
        return new Image(Path.of("fake.img"), null, Geometry.parse("tiny"), capabilities, volume);
    }

    private Object answer(String method, Object[] args) throws FsException {
        return switch (method) {
            case "stat" -> stat(find(args[0]));
            case "list" -> find(args[0]).names;
            case "readlink" -> find(args[0]).text;
            case "open" -> (int) find(args[0]).id;
            case "read" -> read(nodes.get((int) args[0]), (long) args[1], (byte[]) args[2], (int) args[4]);
            case "fsck" -> problems;
            case "close", "powerOff" -> null;
            default -> throw new AssertionError("reading an image called " + method);
        };
    }

    private static Stat stat(Node node) {
        return new Stat(node.type, node.id, node.size, 1, node.mode, 0, 0, node.mtime, 0);
    }

    private static int read(Node node, long position, byte[] into, int length) throws FsException {
        if (node.unreadable) {
            throw new FsException(Errno.EIO);
        }
        Arrays.fill(into, 0, length, (byte) 0);
        byte[] start = position == 0 ? node.text.getBytes(UTF_8) : new byte[0];
        System.arraycopy(start, 0, into, 0, start.length);
        return node.endsEarly ? length - 1 : length;
    }

    private Node find(Object path) {
        Node node = root;
        for (String name : ((String) path).split("/", -1)) {
            node = name.isEmpty() ? node : node.children.get(name);
        }
        return node;
    }
}
