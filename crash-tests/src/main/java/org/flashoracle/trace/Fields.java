package org.flashoracle.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Stat;

/** The KEY=VALUE words with which a log describes an object, or the bytes of a read. */
final class Fields {
    private static final long MAX_UNSIGNED = 0xFFFF_FFFFL;

    private final Contents contents = new Contents();
    private final Map<String, Long> numbers = new HashMap<>();

    /** Reads the rest of the line. */
    Fields(Line line) {
        while (line.hasNext()) {
            String word = line.word("KEY=VALUE");
            int equals = word.indexOf('=');
            String key = word.substring(0, Math.max(0, equals)).toLowerCase(Locale.ROOT);
            String text = word.substring(equals + 1);
            switch (key) {
                case "hex" -> contents.addHex(text);
                case "fill" -> contents.addFill(text);
                case "target" -> contents.add(text.getBytes(UTF_8));
                case "crc32" -> contents.setCrc(text);
                case "sha256" -> contents.setSha(text);
                case "mode" -> put(key, OpParser.mode(text));
                case "size" -> put(key, Line.toInteger(text, "a size", 0, OpParser.MAX_FILE_BYTES));
                case "uid", "gid", "links", "device" -> put(key, Line.toInteger(text, "a number", 0, MAX_UNSIGNED));
                case "id", "mtime" -> put(key, Line.toInteger(text, "a number", Long.MIN_VALUE, Long.MAX_VALUE));
                default ->
                    throw new BadInputException(Words.show(word) + " is not a field: give size=, hex=, fill=, crc32=,"
                            + " sha256=, target=, mode=, uid=, gid=, mtime=, id=, links= or device=");
            }
        }
    }

    Contents contents() {
        contents.finish(numbers.get("size"));
        return contents;
    }

    /** The bytes of a read, which has no size of its own that could differ from them. */
    Contents bytesRead() {
        if (contents().size() != numbers.getOrDefault("size", (long) contents.size())) {
            throw new BadInputException("size= differs from the " + contents.size() + " bytes that are given");
        }
        return contents;
    }

    /** The answer to a stat, where no contents imply the size. */
    Stat answer(FileType type, Capabilities declared) {
        if ((type == FileType.FILE || type == FileType.SYMLINK) && !numbers.containsKey("size")) {
            throw new BadInputException("size= is missing");
        }
        return stat(type, declared);
    }

    /** A field that the features cover must be given: a default would be judged as if it had been seen. */
    Stat stat(FileType type, Capabilities declared) {
        return new Stat(
                type,
                needed("id", Feature.HARD_LINKS, declared),
                numbers.getOrDefault("size", (long) contents.size()),
                type == FileType.DIRECTORY ? 1 : (int) needed("links", Feature.HARD_LINKS, declared),
                (int) needed("mode", Feature.MODE, declared),
                (int) needed("uid", Feature.OWNER, declared),
                (int) needed("gid", Feature.OWNER, declared),
                needed("mtime", Feature.TIMESTAMPS, declared),
                numbers.getOrDefault("device", 0L).intValue());
    }

    private long needed(String key, Feature feature, Capabilities declared) {
        if (declared.has(feature) && !numbers.containsKey(key)) {
            throw new BadInputException(key + "= is missing, and the feature " + feature + " needs it");
        }
        return numbers.getOrDefault(key, 0L);
    }

    private void put(String key, long value) {
        if (numbers.put(key, value) != null) {
            throw new BadInputException(key + "= is given a second time");
        }
    }
}
