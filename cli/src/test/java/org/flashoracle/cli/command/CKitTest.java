package org.flashoracle.cli.command;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flashoracle.cli.CommandRun;
import org.flashoracle.cli.text.ExitStatus;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs the example of the C kit, as it is and with faults planted in a copy of its source. It needs a C compiler. */
class CKitTest extends CKitFixture {
    private static final String RENAME = "static int do_rename(const char *from, const char *to) {";
    private static final String MOUNT = "static int do_mount(void) {";

    CKitTest() {
        super("example");
    }

    @Test
    void theExampleIsCutAndRecovers() throws IOException {
        JsonNode report = json(check("--runs=8").assertPassed());

        assertThat(report.get("crashStates").asLong()).isGreaterThan(500);
        assertThat(Stream.of("program", "erase", "recovery"))
                .allMatch(phase -> report.get("cuts").get(phase).asLong() > 0);
        assertThat(report.get("leftOut").toString()).contains("symlinks").doesNotContain("truncate");
        assertThat(report.get("operationsLeftOut").toString()).contains("readlink");
    }

    @Test
    void noMemorySurvivesAMountWhetherTheKitRewindsOrForks() throws IOException {
        plant("adapter.c", MOUNT, MOUNT + " static int mounts; printf(\"mounting\\n\"); if (mounts++) abort();");
        JsonNode rewound = json(check("--runs=1", "--ops=10").assertPassed());

        plant("adapter.c", ".rewind = 1", ".rewind = 0");

        assertThat(json(check("--runs=1", "--ops=10").assertPassed())).isEqualTo(rewound);
        assertThat(rewound.get("crashStates").asLong()).isGreaterThan(10);
    }

    @Test
    void believingATornRecordIsCaughtAndReplays() throws IOException {
        plant("pairfs.c", "return record->checksum == checksum(record->length);", "return 1;");

        JsonNode finding = findings("--runs=1").get(0);

        assertThat(finding.get("cuts")).isNotEmpty();
        assertReplays(finding, 3);
    }

    @Test
    void switchingHalvesBeforeTheDataIsThereIsCaught() throws IOException {
        String first = "put(half, 0, (struct record){0, generation, 0, HALF, 0}, \"\");";
        plant("pairfs.c", first, "");
        plant("pairfs.c", "log_end = sizeof(struct record);", first + " log_end = sizeof(struct record);");
        Path trace = Files.writeString(directory.resolve("t"), "create /a\nrepeat 6\nwrite /a 0 3000 r1\nend\n");

        assertThat(findings("--trace", trace).findValuesAsText("rule")).anyMatch(rule -> rule.startsWith("STRICT-"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fputs("lost the plot\\n", stderr); abort(); | RUN-1    | lost the plot
            exit(0);                                    | RUN-1    | exited with status 0
            for (;;) {}                                 | RUN-1    | in rename, no answer in 2 s
            for (;;) fo_page_copied();                  | RUN-1    | in rename, no answer in 2 s
            fo_erase(8); abort();                       | DEVICE-1 | erase of block 8
            fo_read(0, 250, (char[7]){0}, 7);           | DEVICE-1 | 7 bytes at column 250
            """)
    void troubleInTheMiddleOfATraceIsAFindingWithAShrunkTrace(String code, String rule, String found)
            throws IOException {
        plant("adapter.c", RENAME, RENAME + " if (pairfs_find(from) > 0) { " + code + " }");
        Path trace = Files.writeString(directory.resolve("t"), "create /a\nsync\nrename /a /b\nunlink /b\n");

        JsonNode finding = findings("--trace", trace, "--adapter-timeout=2").get(0);

        assertThat(finding.get("rule").asText()).isEqualTo(rule);
        assertThat(finding.get("found").asText()).contains(found);
        assertThat(finding.get("operations").asInt()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({"ENOSPC, SPACE-1", "EIO, ERROR-4"})
    void refusingEverythingIsNoWayToPass(String error, String rule) throws IOException {
        plant("adapter.c", "result(pairfs_make(path, 0))", "-" + error);
        plant("adapter.c", "result(pairfs_make(path, 1))", "-" + error);

        assertThat(findings("--runs=4").findValuesAsText("rule")).contains(rule);
    }

    @Test
    void anotherChipOrASettingNeedsTheAdaptersConsent() throws IOException {
        check("--chip=nor:128x32x8").assertRefused(ExitStatus.BAD_INPUT, "declares nor:256x16x8");
        check("--set=speed=9").assertRefused(ExitStatus.BAD_INPUT, "no setting 'speed'");

        plant("adapter.c", MOUNT, "static const char *any(struct fo_adapter *self) { return NULL; }\n" + MOUNT);
        plant("adapter.c", ".rewind = 1,", ".rewind = 1, .configure = any,");

        check("--chip=nor:128x32x8", "--runs=1", "--ops=5").assertPassed();
    }

    /** The kit answers ENOTSUP for an operation that is NULL, so a request for one would be a finding. */
    @ParameterizedTest
    @CsvSource({"mkdir", "rename", "list", "mkdir rmdir rename list"})
    void anOperationLeftNullIsNeverAskedFor(String operations) throws IOException {
        for (String operation : operations.split(" ", -1)) {
            plant("adapter.c", "." + operation + " = do_" + operation + ",", "");
        }

        JsonNode report = json(check("--runs=3", "--ops=20").assertPassed());

        assertThat(report.get("crashStates").asLong()).isPositive();
        assertThat(report.get("callsLeftOut").toString()).contains(operations.split(" ", -1));
    }

    /** It fills the fields of version 0.1.0 by position, and has names of its own that the kit must leave free. */
    @Test
    void aProgramForTheReleasedKitWorksUnchanged() throws IOException {
        JsonNode byName = json(check("--runs=1", "--ops=20").assertPassed());
        String text = Files.readString(source("adapter.c"));

        Files.writeString(source("adapter.c"), text.substring(0, text.indexOf("int main(")) + """
                enum { READ, WRITE, CREATE, APPEND, BLANK, PUT, GET, SIZE };
                int put, get, size;
                int main(void) {
                    struct fo_adapter adapter = {
                        "pairfs", "nor:256x16x8", "strict", "truncate gaps rename-over rename-open coherent-handles",
                        PAIRFS_UNIT, PAIRFS_UNITS, 1, PAIRFS_NAME_MAX, 0, PAIRFS_FILE_MAX, HANDLES, HANDLES,
                        NULL, 0, 0, 1, NULL, NULL, NULL, NULL, do_format, do_mount, NULL,
                        do_create, do_mkdir, do_rmdir, do_unlink, do_rename, NULL, NULL, NULL, NULL, do_stat, NULL, do_list,
                        do_open, NULL, do_read, do_write, do_truncate, NULL, NULL, NULL, NULL, NULL, NULL};
                    return fo_serve(&adapter);
                }
                """);

        assertThat(json(check("--runs=1", "--ops=20").assertPassed())).isEqualTo(byName);
    }

    /** Under media faults the kit asks for each read and each result. This much of pairfs also suits NAND. */
    @Test
    void withMediaFaultsTheKitUsesTheCheckersChip() throws IOException {
        plant("adapter.c", "nor:256x16x8", "nand:4096+0x1x8");
        Path trace = Files.writeString(directory.resolve("t"), "create /a\nwrite /a 0 9 r1\nremount\nread /a 0 9\n");

        CommandRun.of("replay", trace, "--adapter", example(), "--faults=media").assertPassed();
    }

    @Test
    void theKernelAgreesWithTheModel() throws IOException {
        Path temporary = Files.createDirectory(directory.resolve("tmp"));

        Path known = Files.getFileStore(temporary).type().equals("tmpfs")
                ? ADAPTERS.resolve("posix/tmpfs.known")
                : Files.writeString(directory.resolve("known"), "version 1\n");

        JsonNode report = json(CommandRun.of(
                        "check", "--adapter", posix(temporary), "--seed=1", "--runs=30", "--json", "--known", known)
                .assertPassed());

        assertThat(report.get("operations").asLong()).isEqualTo(30 * 40);
        assertThat(report.get("crashStates").asLong()).isZero();
        assertThat(temporary).isEmptyDirectory();
    }

    @Test
    void aTargetWithNoDeviceIsCreditedWithNoPromise() throws IOException {
        Path temporary = Files.createDirectory(directory.resolve("tmp"));

        CommandRun run = CommandRun.of("promises", "--adapter", posix(temporary), "--json");

        assertThat(run.status()).isEqualTo(3);
        assertThat(json(run.out()).get("contracts"))
                .hasSize(6)
                .allMatch(verdict -> verdict.asText().equals("inconclusive"));
    }

    @Test
    void noLinkLeadsThePosixAdapterOutOfItsDirectory() throws IOException {
        Path temporary = Files.createDirectory(directory.resolve("tmp"));
        Path outside = Files.writeString(temporary.resolve("outside"), "mine");
        Path trace = Files.writeString(directory.resolve("t"), """
                symlink "%s" /absolute
                symlink ../../outside /relative
                symlink ../.. /up
                write /absolute 0 4 0
                truncate /relative 0
                unlink /up/outside
                create /up/new
                stat /new
                open @0 /absolute write trunc
                open @1 /up/made write create excl
                stat /made
                """.formatted(outside));

        CommandRun.of("replay", trace, "--adapter", posix(temporary)).assertPassed();

        assertThat(outside).hasContent("mine");
        try (Stream<Path> left = Files.list(temporary)) {
            assertThat(left).containsExactly(outside);
        }
    }

    private void assertReplays(JsonNode finding, int mostOperations) {
        CommandRun replay = CommandRun.of("replay", finding.get("trace").asText());

        assertThat(finding.get("operations").asInt()).isLessThanOrEqualTo(mostOperations);
        assertThat(replay.err()).contains("running the adapter that the trace names: " + example());
        assertThat(replay.out()).contains(finding.get("rule").asText() + " is broken");
    }

    private String posix(Path temporary) {
        return "TMPDIR='" + temporary + "' " + command(ADAPTERS.resolve("posix/run"));
    }
}
