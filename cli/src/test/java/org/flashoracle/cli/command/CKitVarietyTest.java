package org.flashoracle.cli.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.flashoracle.adapter.Adapter;
import org.flashoracle.adapter.EdgeLog;
import org.flashoracle.cli.CommandRun;
import org.flashoracle.cli.text.ExitStatus;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.spec.BadInputException;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Faults;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Geometry;
import org.flashoracle.spec.Host;
import org.junit.jupiter.api.Test;

/** What the C kit gives a fuzzer: the settings and chips to vary, and the edges of the target's code. */
class CKitVarietyTest extends CKitFixture {
    private record Listening(EdgeLog edgeLog) implements Host, EdgeLog.Keeper {
        @Override
        public long now() {
            return 0;
        }
    }

    CKitVarietyTest() {
        super("example");
    }

    @Test
    void declaredSettingsAndChipsReachSetAndConfigure() throws IOException {
        plant("adapter.c", "int main(void) {", """
                static int name_max = 8;
                static const char *set(const char *key, const char *value) { name_max = atoi(value); return NULL; }
                static const char *configure(struct fo_adapter *self) {
                    self->max_name = name_max;
                    self->units = fo_geometry()->page_size / 32;
                    return name_max == 13 ? "that is unlucky" : NULL;
                }
                int main(void) {""");
        plant("adapter.c", ".rewind = 1,", """
                .set = set, .configure = configure, .vary = "name-max=5,13", .vary_chips = "nor:128x32x8",""");
        Geometry other = Geometry.parse("nor:128x32x8");

        try (Adapter adapter = start(example())) {
            assertThat(adapter.settingsToVary()).isEqualTo(Map.of("name-max", List.of("5", "13")));
            assertThat(adapter.chipsToVary()).containsExactly(other);
            Capabilities varied =
                    adapter.configure(Map.of("name-max", "5"), other).capabilities(other);
            assertThat(varied.maxNameBytes()).isEqualTo(5);
            assertThat(varied.capacity().units()).isEqualTo(4);
            assertThatThrownBy(() -> adapter.configure(Map.of("name-max", "13"), other))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("that is unlucky");
        }
    }

    @Test
    void eachEdgeIsToldOnceAndTheFunctionsThatNeverRanAreNamed() throws FsException {
        List<Integer> edges = new ArrayList<>();
        Listening host = new Listening(new EdgeLog(edges::add));

        try (Adapter adapter = start(example().replace("-O0", "'-O0 -g -fsanitize-coverage=trace-pc'"))) {
            Chip chip = new Chip(adapter.device().orElseThrow());
            adapter.format(chip, host);
            FileSystem fs = adapter.mount(chip, host);
            int beforeCreate = edges.size();
            fs.create("/a");
            assertThat(edges).hasSizeGreaterThan(beforeCreate).doesNotHaveDuplicates();
            fs.stat("/a");
            edges.clear();
            fs.stat("/a");
            assertThat(edges).isEmpty();
        }

        assertThat(host.edgeLog.executed().functions())
                .containsEntry("pairfs_mount", true)
                .containsEntry("pairfs_make", true)
                .containsEntry("pairfs_rename", false)
                .doesNotContainKeys("fo_program", "perform");
    }

    private static Adapter start(String command) {
        return Adapter.start(command, null, Faults.POWER, Map.of(), null);
    }

    @Test
    void fuzzFindsWhatOnlyOneConfigurationShowsAndTheFindingRecordsIt() throws IOException {
        plant("adapter.c", "int main(void) {", """
        static int hasty;
        static const char *set(const char *key, const char *value) { hasty = atoi(value); return NULL; }
        static int odd_unlink(const char *path) { return hasty && fo_geometry()->page_size == 128 ? -EIO : do_unlink(path); }
        int main(void) {""");
        plant("adapter.c", "return fo_serve(", """
        adapter.set = set, adapter.unlink = odd_unlink, adapter.vary = "hasty=0,1", adapter.vary_chips = "nor:128x32x8";
        return fo_serve(""");
        String traced = example().replace("-O0", "'-O1 -g -fsanitize-coverage=trace-pc'");

        JsonNode report = json(CommandRun.of(
                        "fuzz",
                        "--adapter",
                        traced,
                        "--seed=1",
                        "--runs=24",
                        "--no-damage",
                        "--json",
                        "--out",
                        directory)
                .out());

        assertThat(report.get("varied").toString()).isEqualTo("[\"chip\",\"hasty\"]");
        assertThat(report.get("edges").asInt()).isGreaterThan(50);
        assertThat(report.get("functionsNeverRun").toString()).doesNotContain("pairfs_mount");
        assertThat(report.get("findings")).hasSize(1);
        Path trace = Path.of(report.at("/findings/0/trace").asText());
        assertThat(trace).content().contains("chip nor:128x32x8", "set hasty=1");
        assertThat(CommandRun.of("replay", trace).status()).isEqualTo(ExitStatus.FAIL);
    }
}
