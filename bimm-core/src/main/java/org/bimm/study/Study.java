package org.bimm.study;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Limits;
import org.bimm.internal.Maps;
import org.bimm.internal.Reasons;
import org.bimm.internal.Streams;
import org.bimm.internal.Text;
import org.bimm.io.StackedTrials;
import org.bimm.simulate.Scenario;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * A simulation study: every method analyses the same simulated trials. The result depends on the scenarios, settings and
 * seed alone, not on threads, shards or interruptions.
 *
 * <pre>{@code
 * Study study = Study.of(List.of(ScenarioReader.builtIn("paper-moderate")), methods, Settings.defaults(), 2000);
 * List<Performance> rows = study.run().performance();
 * }</pre>
 */
public final class Study {
    /** Replicates are stored and shared among shards in blocks of this many. It is part of the folder's format. */
    static final int BLOCK = 20;

    /** The key in {@link #definition} of the options that trials from a file are read with. */
    static final String READING = "reading_options";

    private static final long MOST_OUTCOMES = 50_000_000;
    private static final int BYTES_PER_OUTCOME = 150;
    private static final int BYTES_PER_CURVES = 200;
    /** Seeds stay below 10¹⁵, so that R and spreadsheets keep every digit. */
    private static final long SEED_MASK = (1L << 48) - 1;

    private final List<Scenario> scenarios;
    private final List<Cell> cells;
    private final List<Estimator> methods;
    private final Settings settings;
    private final int replicates;
    private final @Nullable OthersEstimates others;
    /** The file of those estimates, which the study must not replace. */
    private final List<String> inputs;

    private Study(
            List<Scenario> scenarios,
            List<Estimator> methods,
            Settings settings,
            int replicates,
            @Nullable OthersEstimates others,
            List<String> inputs) {
        this.inputs = inputs;
        this.others = others;
        this.scenarios = List.copyOf(scenarios);
        this.methods = List.copyOf(methods);
        this.settings = settings;
        this.replicates = replicates;
        cells = scenarios.stream()
                .flatMap(scenario -> scenario.pi2().stream().map(pi2 -> new Cell(scenario, pi2)))
                .toList();
    }

    /**
     * Plans this many replicates of each scenario at each of its rates of switching.
     *
     * @throws InvalidInputException if the plan makes no sense, or its results would not fit in memory
     */
    public static Study of(List<Scenario> scenarios, List<Estimator> methods, Settings settings, int replicates) {
        SettingsRecord.requireDistinct(methods);
        if (replicates < 1) {
            throw new InvalidInputException("`replicates` is " + replicates + ": use 1 or more.");
        }
        if (scenarios.isEmpty()
                || scenarios.stream().map(Scenario::label).distinct().count() < scenarios.size()) {
            throw new InvalidInputException(
                    "A study needs at least one scenario, and no two of one name: rename one of the files, and give `vary` each value once.");
        }
        for (Scenario scenario : scenarios) {
            int available = scenario.suppliedTrials().map(StackedTrials::size).orElse(replicates);
            if (replicates > available) {
                throw new InvalidInputException("`replicates` is " + replicates + ", but " + Text.quote(scenario.name())
                        + " has " + Text.count(available, "trial") + ": use at most that many.");
            }
        }
        Study study = new Study(scenarios, methods, settings, replicates, null, List.of());
        long outcomes = (long) study.cells.size() * replicates * methods.size();
        if (outcomes > MOST_OUTCOMES) {
            throw Limits.exceeded("The study", MOST_OUTCOMES, "result rows", "split it, or use fewer `replicates`");
        }
        Limits.requireMemory("The study", (BYTES_PER_OUTCOME + (study.hasHorizon() ? BYTES_PER_CURVES : 0)) * outcomes);
        return study;
    }

    /**
     * Returns a copy that also scores another program's estimates. The file has the columns {@code replicate}, {@code method},
     * {@code log_hr} and {@code se}. A replicate that it lacks counts as a failure. It may be added to a stored study.
     *
     * @throws InvalidInputException if a row is repeated, or is not of this study
     */
    public Study withEstimates(Path file) {
        return new Study(
                scenarios, methods, settings, replicates, new OthersEstimates(file, this), List.of(file.toString()));
    }

    /** Returns the names of all that is scored: the methods, and then those of {@link #withEstimates}. */
    public List<String> scored() {
        return Stream.concat(methods.stream().map(Estimator::name), others().keySet().stream())
                .toList();
    }

    /** Returns the SHA-256 of the file of others' estimates, if there is one. */
    public Optional<String> estimatesSha256() {
        return Optional.ofNullable(others).map(estimates -> estimates.sha256);
    }

    /** Returns whether the curves are scored too, as they are if there is a {@link Settings#HORIZON}. */
    public boolean hasHorizon() {
        return settings.find(Settings.HORIZON).isPresent();
    }

    Map<String, Scored[]> others() {
        return others == null ? Map.of() : others.byMethod;
    }

    List<String> inputs() {
        return inputs;
    }

    /** Returns the scenarios. */
    public List<Scenario> scenarios() {
        return scenarios;
    }

    /** Returns each scenario at each of its rates of switching. */
    public List<Cell> cells() {
        return cells;
    }

    /** Returns the methods. */
    public List<Estimator> methods() {
        return methods;
    }

    /** Returns the settings. */
    public Settings settings() {
        return settings;
    }

    /** Returns the number of replicates in each cell. */
    public int replicates() {
        return replicates;
    }

    /** Returns a replicate's trial. Replicates count from 1. */
    public Trial trial(Cell cell, int replicate) {
        return cell.scenario().simulate(cell.pi2(), settings.get(Settings.SEED), replicate);
    }

    /** Returns the settings that a replicate is analysed with: the study's, with a seed of its own. */
    public Settings settings(int replicate) {
        return settings.with(
                Settings.SEED, Streams.seed(settings.get(Settings.SEED), "analysis", replicate) & SEED_MASK);
    }

    /** Returns all that determines the result, as plain values. */
    public Map<String, Object> definition() {
        Map<String, Object> described = new LinkedHashMap<>();
        scenarios.forEach(scenario -> described.put(scenario.label(), scenario.values()));
        Map<String, Object> definition = Maps.ordered(
                "replicates",
                replicates,
                "scenario_order",
                List.copyOf(described.keySet()),
                "scenarios",
                described,
                "settings",
                SettingsRecord.of(methods, settings));
        definition.put("plugins", Plugins.hashes(methods, settings));
        Map<String, Object> reading = new LinkedHashMap<>();
        scenarios.forEach(scenario ->
                scenario.suppliedTrials().ifPresent(trials -> reading.put(scenario.label(), trials.options())));
        if (!reading.isEmpty()) {
            definition.put(READING, reading);
        }
        return definition;
    }

    /** Runs it all in memory. */
    public StudyResult run() {
        StudyTruths truths = new StudyTruths(this);
        Scored[][] outcomes = new Scored[cells.size() * replicates][];
        compute(IntStream.range(0, blocks()).toArray(), outcomes, method -> true, block -> {});
        return new StudyResult(this, truths, outcomes, List.of());
    }

    /**
     * Does what this folder does not yet hold, storing it block by block, and writes {@code replicates.csv}. After a
     * kill at any moment, the same call goes on from there.
     *
     * @throws InvalidInputException if the folder holds something else, or a {@code replicates.csv} that has been edited or
     *     is an input; it is then left untouched
     */
    public StudyResult run(Path folder) {
        StudyTruths truths = new StudyTruths(this);
        StudyFolder store = StudyFolder.open(folder, this);
        store.prepareToFinish();
        Scored[][] outcomes = new Scored[cells.size() * replicates][];
        compute(
                IntStream.range(0, blocks())
                        .filter(block -> !store.load(block, outcomes))
                        .toArray(),
                outcomes,
                store);
        StudyResult result = new StudyResult(this, truths, outcomes, store.warnings());
        List<String> notes = store.finish(result);
        return notes.isEmpty()
                ? result
                : new StudyResult(
                        this,
                        truths,
                        outcomes,
                        Stream.concat(store.warnings().stream(), notes.stream()).toList());
    }

    /** Does the missing part of one shard, counted from 1, into this folder, and returns how many trials that was. */
    public int runShard(Path folder, int shard, int shards) {
        if (shard < 1 || shard > shards) {
            throw new InvalidInputException("`shard` is " + shard + "/" + shards + ": use I/N with I from 1 to N.");
        }
        StudyFolder store = StudyFolder.open(folder, this);
        Scored[][] outcomes = new Scored[cells.size() * replicates][];
        return compute(
                IntStream.range(0, blocks())
                        .filter(block -> block % shards == shard - 1 && !store.has(block))
                        .toArray(),
                outcomes,
                store);
    }

    /** Blocks go round the cells, so that the time left is judged fairly from the start. */
    int blocks() {
        return cells.size() * ((replicates + BLOCK - 1) / BLOCK);
    }

    /** Returns a block's trials, each numbered cell · replicates + replicate − 1. */
    IntStream trials(int block) {
        int first = block / cells.size() * BLOCK;
        return IntStream.range(first, Math.min(replicates, first + BLOCK))
                .map(replicate -> block % cells.size() * replicates + replicate);
    }

    /** Runs the first trial of each scenario, so that settings that do not fit it are refused before anything is stored. */
    void rehearse() {
        IntStream.range(0, cells.size())
                .filter(c -> c == 0
                        || !cells.get(c).scenario().equals(cells.get(c - 1).scenario()))
                .forEach(c -> analyse(c * replicates, null, method -> true));
    }

    private int compute(int[] blocks, Scored[][] outcomes, StudyFolder store) {
        Arrays.stream(blocks).forEach(block -> store.loadEarlier(block, outcomes));
        return compute(blocks, outcomes, store::isCorrected, block -> store.save(block, outcomes));
    }

    /** Where a trial has outcomes already, only the methods that are {@code outdated} run again. */
    private int compute(int[] blocks, Scored[][] outcomes, Predicate<Estimator> outdated, IntConsumer finished) {
        int[] trials = Arrays.stream(blocks).flatMap(this::trials).toArray();
        int[] blockOf = Arrays.stream(blocks)
                .flatMap(block -> trials(block).map(unused -> block))
                .toArray();
        var left = new AtomicIntegerArray(blocks());
        Arrays.stream(blockOf).forEach(left::incrementAndGet);
        settings.execution().run("Simulating", trials.length, () -> task -> {
            outcomes[trials[task]] = analyse(trials[task], outcomes[trials[task]], outdated);
            if (left.decrementAndGet(blockOf[task]) == 0) {
                finished.accept(blockOf[task]);
            }
        });
        return trials.length;
    }

    Scored[] analyse(int number, Scored @Nullable [] earlier, Predicate<Estimator> outdated) {
        int replicate = number % replicates + 1;
        Trial trial = trial(cells.get(number / replicates), replicate).sorted();
        Settings own = settings(replicate).withExecution(Execution.serial());
        return IntStream.range(0, methods.size())
                .mapToObj(m -> earlier == null || outdated.test(methods.get(m))
                        ? Scored.of(
                                estimate(methods.get(m), cells.get(number / replicates), replicate, trial, own),
                                methods.get(m).applied(own))
                        : earlier[m])
                .toArray(Scored[]::new);
    }

    /**
     * A trial that lacks stayers by chance is a failure. Where everyone is meant to switch, it is the settings that are at fault.
     * Trials from a file have no rate of switching, and a refusal of one names its replicate.
     */
    private Result estimate(Estimator method, Cell cell, int replicate, Trial trial, Settings own) {
        try {
            return method.estimate(trial, SettingsRecord.forMethod(method, methods, own));
        } catch (InvalidInputException e) {
            return Result.builder()
                    .notEstimable(Reasons.ofTrial(e)
                            .filter(unused -> cell.pi2() != 1)
                            .orElseThrow(() -> Double.isNaN(cell.pi2()) ? Reasons.inReplicate(replicate, e) : e));
        }
    }
}
