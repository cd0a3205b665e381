/**
 * The checker's public front. Start at {@link org.flashoracle.check.Checker}. The work is done under
 * {@code org.flashoracle.engine}, and below, a name in parentheses is the package there that holds the class.
 *
 * <h2>One trace, from its seed to its finding</h2>
 *
 * <p>A {@link org.flashoracle.check.Subject} says what is checked: a target on a chip, under a contract and a profile
 * of faults. {@code Checker.check} gives it to a {@code Search} (search), which hands numbered trials to its
 * {@code Workers}. Each worker thread keeps its counts in a {@code WorkerContext} (run).
 *
 * <p><b>The trace is generated.</b> {@code RandomTraces} (search.random) turns the seed and the trial's number into a
 * call of {@code TraceGenerator} (generate). {@code SetUp} ages and fills the chip with ordinary operations,
 * {@code OpGenerator} draws the rest, and {@code ArgumentGenerator} their paths and sizes. {@code explore} and
 * {@code fuzz} differ only in this step: see {@code Explorer} and {@code GuidedSearch}.
 *
 * <p><b>It is run.</b> {@code TraceCheck} (run) gives it to the {@code TraceRunner}, which takes the target through
 * the steps. A {@code PowerCycle} is the target between two cuts. It makes each call through an {@code OpDriver}, and
 * shows each answer to the model's {@link org.flashoracle.model.Oracle}. Reading a volume can change it, so this run is not read
 * before its end: a {@code Rehearsal} repeats the steps on another chip, and reads the volume between them.
 *
 * <p><b>The cut is made.</b> The target writes to a {@code WatchedFlash} (device), which announces each program and
 * erase before it happens. {@code CrashEnumerator.cutAt} (run) then tears that write on a snapshot of the chip, in the
 * ways that the {@code CutPlan} asks for and that the device's {@code CrashImages} (device) can leave. Each torn
 * snapshot is a {@code CrashState}. The target itself is never interrupted. A cut that the trace spells out is made in
 * the same way, in {@code TraceRunner.capture}.
 *
 * <p><b>The tree is judged.</b> {@code RecoveryCheck.judge} (run) mounts the crash state in a new {@code PowerCycle},
 * and {@code TreeReader} reads every name and byte. {@code AllowedAfterCut} has asked the oracle what may be there,
 * which the model's {@code CrashContract} decides, and {@link org.flashoracle.model.Crash#recovered} compares the two.
 * In a further power cycle, a {@code Probe} gives the same crash state new work. {@code Excuses} says when a fault lets the target off a rule.
 *
 * <p><b>A rule breaks.</b> That is thrown as a {@code BrokenRule}, and becomes a {@code RunFailure} once it has the
 * {@code StepHistory} that led to it. {@code KnownFindingBypass} goes past one that the user has listed. Any other
 * becomes a {@code Counterexample}, and {@code SearchTotals} (search) keeps the first of those that look alike.
 *
 * <p><b>The trace is shrunk.</b> {@code Shrinker.shrink} (shrink) moves the {@code Blame} back to the first operation
 * that went wrong, drops steps and cuts, and has {@code OpSimplifier} make the rest smaller. What is left shows a
 * {@code Cause}, and {@code Triage} (search) makes one {@link org.flashoracle.check.Finding} of all whose causes
 * explain each other. For its page, {@code Recorder}
 * (record) replays it once more.
 *
 * <h2>Where to add</h2>
 *
 * <ul>
 *   <li>A contract: a subclass of {@code CrashContract}, in the model.
 *   <li>A kind of device: a class that implements {@code CrashImages} (device).
 *   <li>A reason to excuse a target: a class that implements {@code Excuse} (run).
 * </ul>
 */
@NullMarked
package org.flashoracle.check;

import org.jspecify.annotations.NullMarked;
