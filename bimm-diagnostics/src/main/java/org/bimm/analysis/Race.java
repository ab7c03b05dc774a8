package org.bimm.analysis;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.analysis.internal.ConvergenceSummary;
import org.bimm.bench.internal.SamplerRun;
import org.bimm.bench.internal.Timing;
import org.bimm.diagnostics.Agreement;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.HazardModel;
import org.bimm.sampler.internal.posterior.Sampling;
import org.bimm.trial.Trial;

/**
 * A BIMM method's samplers, timed on 1, 2, 4, … threads once Java has compiled them, beside other programs' draws of the same posterior.
 *
 * @param entries the method's rows, by model and then by threads
 * @param rivals the other programs' rows
 */
public record Race(List<Entry> entries, List<Challenge> rivals) {
    /**
     * A time over several repeats, in seconds. All three are NaN if nothing was timed.
     *
     * @param median their median
     * @param shortest the shortest
     * @param longest the longest
     */
    public record Time(double median, double shortest, double longest) {
        /** What was not timed. */
        public static final Time UNKNOWN = new Time(Double.NaN, Double.NaN, Double.NaN);

        static Time of(double[] repeats) {
            double[] sorted = Stats.sorted(repeats);
            return new Time(Stats.quantile(sorted, 0.5), sorted[0], sorted[sorted.length - 1]);
        }
    }

    /**
     * One hazard model on some number of threads.
     *
     * @param whole the whole analysis
     * @param wholeTime its time
     * @param samplingTime that of warm-up and sampling alone, without set-up, imputation or refits
     * @param samplerEss the smallest bulk ESS of any variable that is sampled
     */
    public record Entry(Throughput whole, Time wholeTime, Time samplingTime, double samplerEss) {}

    /**
     * A rival, set against the method's first model.
     *
     * @param rival the program
     * @param model the name of that model
     * @param agreement the comparison of the variables that both have
     * @param convergence the diagnostics of those variables in the rival's draws
     * @param missing the variables that the model samples and the rival lacks
     */
    public record Challenge(
            Rival rival, String model, Agreement agreement, Convergence convergence, List<String> missing) {
        /** Returns the smallest bulk ESS of the variables that were compared. */
        public double smallestEss() {
            return Race.smallestEss(convergence.variables().stream());
        }
    }

    /** Copies the lists. */
    public Race {
        entries = List.copyOf(entries);
        rivals = List.copyOf(rivals);
    }

    /**
     * Measures each of these models that the method takes, on up to the threads of the settings.
     *
     * @param each how long to time each row's whole analysis for, and its sampling, after running them for at least as long untimed
     * @throws org.bimm.NotEstimableException if the trial gives no estimate
     * @throws InvalidInputException if the method has no sampler or takes none of the models, or a rival has no variable of the first
     */
    public static Race of(
            Trial trial,
            Estimator method,
            List<HazardModel> offered,
            Settings settings,
            Duration each,
            List<Rival> rivals) {
        Trial sorted = trial.sorted();
        List<SamplerRun> runs = SamplerRun.of(sorted, method, offered, settings);
        Set<String> labels = runs.stream().map(SamplerRun::model).collect(Collectors.toCollection(HashSet::new));
        List<Challenge> challenges = new ArrayList<>();
        for (Rival rival : rivals) {
            if (!labels.add(rival.label())) {
                throw new InvalidInputException("Two rows would be called " + Text.quote(rival.label())
                        + ": give each rival a label of its own.");
            }
            challenges.add(challenge(rival, runs.get(0)));
        }
        int most = settings.execution().threads();
        int[] threads = IntStream.concat(IntStream.iterate(1, n -> n < most, n -> 2 * n), IntStream.of(most))
                .toArray();
        List<Supplier<?>> jobs = new ArrayList<>();
        for (SamplerRun run : runs) {
            for (int count : threads) {
                Settings own = run.settings().withExecution(Execution.onThreads(count));
                jobs.add(() -> method.estimate(sorted, own));
                run.sampling().ifPresent(sampling -> jobs.add(() -> sampling.run(own.execution())));
            }
        }
        Iterator<double[]> times =
                Arrays.asList(Timing.inTurns(jobs, each, settings.execution())).iterator();
        List<Entry> entries = new ArrayList<>();
        for (SamplerRun run : runs) {
            Convergence convergence = Convergence.of(run.posterior().identifiedDraws());
            ConvergenceSummary summary = ConvergenceSummary.of(convergence);
            List<String> sampled = sampled(run);
            double samplerEss =
                    smallestEss(convergence.variables().stream().filter(variable -> sampled.contains(variable.name())));
            for (int count : threads) {
                Time whole = Time.of(times.next());
                entries.add(new Entry(
                        new Throughput(
                                run.model(),
                                count,
                                whole.median(),
                                summary.draws(),
                                summary.logHazardRatio().essBulk(),
                                summary.smallestBulkEss(),
                                summary.largestRhat()),
                        whole,
                        run.sampling().isPresent() ? Time.of(times.next()) : Time.UNKNOWN,
                        samplerEss));
            }
        }
        return new Race(entries, challenges);
    }

    private static Challenge challenge(Rival rival, SamplerRun run) {
        Execution execution = run.settings().execution();
        try {
            Agreement agreement = Agreement.of(rival.draws().draws(), run.comparable(), execution);
            List<String> missing = new ArrayList<>(sampled(run));
            missing.removeAll(agreement.referenceNames().values());
            return new Challenge(rival, run.model(), agreement, agreement.convergence(), missing);
        } catch (InvalidInputException e) {
            throw new InvalidInputException("The rival " + Text.quote(rival.label()) + " cannot be compared with "
                    + run.model() + ". " + e.getMessage());
        }
    }

    private static List<String> sampled(SamplerRun run) {
        List<String> names =
                new ArrayList<>(run.sampling().map(Sampling::variables).orElse(List.of()));
        names.retainAll(run.comparable().names());
        return names;
    }

    private static double smallestEss(Stream<Variable> variables) {
        return variables
                .mapToDouble(Variable::essBulk)
                .filter(ess -> !Double.isNaN(ess))
                .min()
                .orElse(Double.NaN);
    }
}
