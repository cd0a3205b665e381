package org.flashoracle.adapter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;

/** A mounted adapter whose answers are fixed beforehand, and which records what it is sent. */
final class ScriptedAdapter implements AutoCloseable {
    private static final Frame MOUNTED = Frame.of(Kind.OK);
    private static final Frame UNMOUNTED = Frame.of(Kind.OK);

    final RemoteFileSystem fs;

    private final Adapter adapter;
    private final Path heard;

    /** The lines of its declaration are separated by semicolons. */
    ScriptedAdapter(Path directory, String declared, Frame... answers) throws IOException, FsException {
        Path script = directory.resolve("answers");
        heard = directory.resolve("requests");
        try (OutputStream out = Files.newOutputStream(script)) {
            out.write((Frame.GREETING + Frame.VERSION + "\n").getBytes(UTF_8));
            String lines = "name x;chip none;contract synced;unit-bytes 512;units 100;" + declared;
            Frame.of(Kind.OK).with(lines.split(";")).writeTo(out);
            MOUNTED.writeTo(out);
            for (Frame answer : answers) {
                answer.writeTo(out);
            }
            UNMOUNTED.writeTo(out);
        }
        String command = "cat '" + script + "'; cat >'" + heard + "'";
        adapter = Adapter.start(command, null, Faults.POWER, Map.of(), null);
        fs = (RemoteFileSystem) adapter.mount(new Chip(Geometry.parse("tiny")), () -> 0);
    }

    /** Unmounts, and gives every request since the mount as its kind, numbers and strings. */
    List<String> requests() throws IOException, FsException, InterruptedException {
        fs.unmount();
        List<String> requests = recorded();
        for (int tries = 0; tries < 1000 && !requests.contains("unmount"); tries++) {
            Thread.sleep(10);
            requests = recorded();
        }
        return requests.subList(requests.indexOf("mount 0") + 1, requests.indexOf("unmount"));
    }

    @Override
    public void close() {
        adapter.close();
    }

    private List<String> recorded() throws IOException {
        List<String> requests = new ArrayList<>();
        FrameReader in = new FrameReader(
                new ByteArrayInputStream(Files.exists(heard) ? Files.readAllBytes(heard) : new byte[0]));
        while (in.isReady()) {
            Frame frame = in.read();
            requests.add(frame.kind()
                    + Arrays.stream(frame.numbers())
                            .mapToObj(number -> " " + number)
                            .collect(joining())
                    + frame.strings().stream().map(string -> " " + string).collect(joining()));
        }
        return requests;
    }
}
