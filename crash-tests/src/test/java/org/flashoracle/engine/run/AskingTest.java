package org.flashoracle.engine.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.flashoracle.engine.TestSubject;
import org.flashoracle.engine.device.WatchedFlash;
import org.flashoracle.impl.chip.Chip;
import org.flashoracle.impl.chip.FaultScript;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.Contract;
import org.flashoracle.spec.Errno;
import org.flashoracle.spec.Feature;
import org.flashoracle.spec.FileSystem;
import org.flashoracle.spec.FsException;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.Tree;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the runner asks of a target that lacks some calls, and what it tells an adapter in advance. */
class AskingTest {
    private static final Capabilities KEYS = Capabilities.ofKeysAndValues(Contract.STRICT, new Capacity(1, 99, 0))
            .without(Call.LIST);

    private final Puppet puppet = new Puppet().unrehearsed();

    @ParameterizedTest
    @CsvSource({"readNext, true, false", "writeNext, true, false", "openDirectory, false, true"})
    void anOperationIsLeftOutIfAMethodForItIsMissing(String method, boolean next, boolean listing) {
        MissingMethods missing = new MissingMethods(Set.of(method));
        assertThat(List.of(missing.areNeededFor(new Op.ReadNext(1, 1)), missing.areNeededFor(new Op.Readdir(1))))
                .containsExactly(next, listing);
    }

    @ParameterizedTest
    @CsvSource({"64, 64", "65, 0"})
    void aFewNumberedKeysAreAllAskedForAndABlankValueIsNone(int keys, int asked) {
        List<String> paths = new ArrayList<>();
        FileSystem store = store(path -> {
            paths.add(path);
            return new byte[] {(byte) (path.equals("/3") ? 7 : 0xFF)};
        });
        Tree tree = TreeReader.walk(
                store, KEYS.withNumberedKeys(0, keys).withValueSizes(1, 1).withBlankByte(0xFF), Set.of());
        assertThat(paths).hasSize(asked);
        assertThat(tree.entries()).map(Tree.Entry::path).isEqualTo(asked == 0 ? List.of("/") : List.of("/", "/3"));
    }

    @ParameterizedTest
    @CsvSource({"true, ENOENT, 1", "true, EINVAL, 2", "false, EINVAL, 1", "false, EIO, 2", "false, ENOSPC, 2"})
    void aGuessedKeyIsMissingIfItsErrorCanMeanThat(boolean posix, Errno errno, int entries) {
        FileSystem store = store(path -> {
            throw new FsException(errno);
        });
        Capabilities declared = KEYS.withFeatures(posix ? List.of(Feature.POSIX_ERRORS) : List.of());
        assertThat(TreeReader.walk(store, declared, Set.of("k")).entries()).hasSize(entries);
    }

    @ParameterizedTest
    @CsvSource({"266, true", "267, false"})
    void aTreeMayHoldFewMoreNamesThanWereMade(int names, boolean ends) {
        Set<String> used = IntStream.range(0, names).mapToObj(String::valueOf).collect(Collectors.toSet());
        Throwable thrown =
                catchThrowable(() -> TreeReader.walk(store(path -> new byte[1]), KEYS, used, () -> 10, false));
        assertThat(thrown == null).isEqualTo(ends);
    }

    @Test
    void aTargetThatCannotListIsAskedForTheNamesThatWereUsed() {
        puppet.declaring(declared -> declared.without(Call.LIST));
        assertThat(puppet.verdict("mkdir /d; create /d/e; cut")).isEqualTo("ok");
        assertThat(puppet.calls("stat")).contains("stat /e", "stat /d/e");
    }

    @Test
    void aDirectoryThatDoesNotOpenPlainlyIsOpenedToRead() {
        assertThat(puppet.verdict("mkdir /d; opendir @1 /d; closedir @1; fsync /d"))
                .isEqualTo("ok");
        assertThat(puppet.calls("closeDirectory", "open", "openWith"))
                .containsExactly("closeDirectory", "open /d", "openWith /d");
    }

    @Test
    void anAdapterIsToldHowOftenAStepOfTheSetUpRepeats() {
        List<Integer> repeats = new ArrayList<>();
        puppet.on("sync", call -> {
            repeats.add(((WatchedFlash) call.flash()).repeats());
            return call.real().run();
        });
        puppet.run("setup; sync; sync; sync; idle; sync; flip 127 9 0x01; sync; sync; end; sync");
        assertThat(repeats).containsExactly(2, 1, 0, 0, 0, 0, 0);
    }

    @Test
    void theNewWorkIsForeseenAsItWillBeGiven() {
        List<List<Op>> foreseen = new ArrayList<>();
        List<Op> given = new ArrayList<>();
        WorkerContext context = new WorkerContext(TestSubject.of(puppet, Map.of(), Map.of()));
        context.listener = new WorkerContext.Listener() {
            @Override
            public void performing(Op op, PowerCycle cycle) {
                if (cycle.history().cuts > 0) {
                    if (given.isEmpty()) {
                        foreseen.add(Probe.foreseen(cycle, cycle.oracle).operations());
                    }
                    given.add(op);
                }
            }
        };
        TraceRunner.complete(context, Trials.trace("create /a; write /a 0 39424 r1; cut"), CutPlan.NONE);
        assertThat(given).hasSizeGreaterThan(3);
        assertThat(foreseen).containsExactly(given);
    }

    @Test
    void aRunThatIsStoppedTakesNoFurtherStep() {
        WorkerContext context = new WorkerContext(TestSubject.of(puppet, Map.of(), Map.of()));
        context.stopped = () -> !puppet.calls("sync").isEmpty();
        assertThatThrownBy(() -> TraceRunner.complete(context, Trials.trace("sync; idle"), CutPlan.NONE))
                .isInstanceOf(Stopped.class);
        assertThat(puppet.calls("idle")).isEmpty();
        assertThat(puppet.calls("powerOff")).hasSize(1);
    }

    @Test
    void whatWentWrongUnseenBeforeACutIsFoundByItsRehearsal() {
        Puppet forgetful = new Puppet().on("mkdir", call -> null);
        assertThat(forgetful.verdict("mkdir /d; sync; idle; cut")).isEqualTo("TREE-1 uncut mkdir");
        assertThat(forgetful.calls("mount"))
                .as("the run and its rehearsal, and no crash state")
                .hasSize(2);
    }

    @Test
    void aRehearsalAfterACutStartsFromTheRecoveredVolume() {
        Puppet rehearsed = new Puppet();
        assertThat(rehearsed.verdict("mkdir /d; cut; rmdir /d; sync")).isEqualTo("ok");
        assertThat(rehearsed.calls("rmdir", "format")).containsExactly("format", "rmdir /d", "rmdir /d");
    }

    @ParameterizedTest
    @CsvSource({"create /a, false", "sync, true"})
    void damageIsClaimedOnlyBehindAStepThatStoredSomething(String steps, boolean young) {
        Chip[] left = new Chip[1];
        WorkerContext context = new WorkerContext(TestSubject.of(puppet, Map.of(), Map.of()));
        String lines = steps + "; flip 0 9 0xff; stat /";
        TraceCheck.attempt(context, Trials.trace(lines), CutPlan.NONE, chip -> left[0] = chip);
        assertThat(new FaultScript(left[0]).hasMetUnclaimableFault()).isEqualTo(young);
    }

    private interface Values {
        byte[] of(String path) throws FsException;
    }

    private static FileSystem store(Values values) {
        return (FileSystem) Proxy.newProxyInstance(
                AskingTest.class.getClassLoader(),
                new Class<?>[] {FileSystem.class},
                (proxy, method, args) -> values.of((String) args[0]));
    }
}
