package org.flashoracle.cli;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.flashoracle.spec.BadInputException;
import org.jspecify.annotations.NullMarked;
import picocli.CommandLine.Option;

/** The flags that say which Spark to use, and how. They override what spark-submit was given. */
@NullMarked
final class SparkOptions {
    private static final String MASTER = "spark.master";
    private static final String ADDRESS = "(\\[[\\p{XDigit}:]+]|[\\w.-]+):\\d{1,5}";
    private static final Pattern MASTERS =
            Pattern.compile("local(\\[(\\*|[1-9]\\d{0,3})(,[1-9]\\d?)?])?|spark://" + ADDRESS + "(," + ADDRESS + ")*");
    private static final Pattern ON_THIS_MACHINE =
            Pattern.compile("local.*|spark://(localhost|127\\.\\d+\\.\\d+\\.\\d+):\\d+");

    private final Map<String, String> given = new HashMap<>();

    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "local[N] or spark://HOST:PORT (default: that of spark-submit, or local[*]).")
    void master(String url) {
        if (!MASTERS.matcher(url).matches()) {
            throw new BadInputException(
                    "--master takes local[N] or spark://HOST:PORT, not '" + url + "'; give any other to spark-submit");
        }
        given.put(MASTER, url);
    }

    @Option(names = "--conf", paramLabel = "KEY=VALUE", description = "A Spark property, such as spark.cores.max=64.")
    void properties(Map<String, String> properties) {
        for (String key : properties.keySet()) {
            if (!key.startsWith("spark.") || key.equals(MASTER)) {
                throw new BadInputException("--conf takes a Spark property other than the master, not '" + key + "'");
            }
        }
        given.putAll(properties);
    }

    SparkConf conf() {
        SparkConf conf = new SparkConf();
        given.forEach(conf::set);
        conf.setIfMissing(MASTER, "local[*]")
                .setIfMissing("spark.app.name", "flashoracle")
                .setIfMissing("spark.ui.enabled", "false")
                // Results are added up as they arrive, so their total size does not matter.
                .setIfMissing("spark.driver.maxResultSize", "0")
                // Traces turn into text through Java's serialization, which a cluster's defaults may have replaced.
                .set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
        if (ON_THIS_MACHINE.matcher(conf.get(MASTER)).matches()) {
            conf.setIfMissing("spark.driver.host", "127.0.0.1");
        }
        return conf;
    }
}
