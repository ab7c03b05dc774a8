package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Maps;
import org.bimm.internal.Streams;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.stage.Model;

/**
 * Simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman 2018). If a kernel samples its model's
 * posterior, then parameters drawn from the prior rank uniformly among the draws given data drawn from them.
 */
public final class Calibration {
    /** The chance that a right kernel fails on some variable, by Bonferroni's bound. */
    public static final double FALSE_ALARM_RATE = 0.01;
    /** The number of simulated trials. */
    public static final Setting<Integer> SIMULATIONS =
            Setting.of("simulations", 500).requiring(n -> n >= 20 && n <= 20_000, "use a number from 20 to 20000");
    /** The number of patients in each. */
    public static final Setting<Integer> PATIENTS =
            Setting.of("patients", 100).requiring(n -> n >= 2 && n <= 100_000, "use a number from 2 to 100000");
    /** The number of standard normal covariates on the hazards after progression. */
    public static final Setting<Integer> COVARIATES =
            Setting.of("covariates", 0).requiring(n -> n >= 0 && n <= 20, "use a number from 0 to 20");
    /** Whether the trials have visits, at which a number, a flag and a category change. The parameters of their paths are then ranked too. */
    public static final Setting<Boolean> CHANGING_CONFOUNDERS = Setting.of("changing-confounders", false);

    private static final int DRAWS = 99;
    private static final int FIRST_THINNING = 4;
    private static final int MOST_THINNING = 256;

    private final Map<String, Object> settings;
    private final int[] thinning;
    private final List<Ranks> variables = new ArrayList<>();
    private final List<Double> lower;
    private final List<Double> upper;

    /**
     * One variable's ranks.
     *
     * @param name the variable
     * @param pValue the chance that uniform ranks would stray as far
     * @param passed whether that is above the false-alarm rate divided by the number of variables
     * @param difference the empirical distribution function less the uniform one, at 1%, 2%, … 99%
     */
    public record Ranks(String name, double pValue, boolean passed, List<Double> difference) {}

    Calibration(Settings given, PriorTrial.Family family) {
        if (!given.get(BimmSettings.HAZARD_PRIORS).isEmpty()) {
            throw new InvalidInputException(
                    "Calibration draws every hazard from one prior: give `prior` as SHAPE,RATE alone.");
        }
        GammaPrior prior = given.find(BimmSettings.PRIOR).orElse(new GammaPrior(2, 4));
        Cuts cuts = given.find(BimmSettings.CUTS).orElseGet(() -> Cuts.of(0.4 / prior.mean(), 0.8 / prior.mean()));
        int simulations = given.get(SIMULATIONS);
        long seed = given.get(Settings.SEED);
        PriorTrial.Design design = new PriorTrial.Design(
                family, cuts, prior, given.get(PATIENTS), given.get(COVARIATES), given.get(CHANGING_CONFOUNDERS));
        IntFunction<PriorTrial> trials = i -> PriorTrial.draw(design, Streams.of(seed, "calibration trial", i));
        PriorTrial first = trials.apply(0);
        settings = Maps.ordered(
                "model",
                first.model.name(),
                "simulations",
                simulations,
                "patients",
                given.get(PATIENTS),
                "covariates",
                given.get(COVARIATES),
                "changing-confounders",
                design.changing(),
                "cuts",
                Arrays.stream(cuts.inner()).boxed().toList(),
                "prior",
                List.of(prior.shape(), prior.rate()),
                "warmup",
                given.get(BimmSettings.WARMUP),
                "seed",
                seed);
        int[][] ranks = new int[simulations][];
        thinning = new int[simulations];
        given.execution().run("Calibrating", simulations, () -> i -> ranks[i] = rank(trials.apply(i), i, given));

        List<String> names = Stream.concat(
                        first.model.variables().stream().limit(first.truth.length), first.likelihoods.keySet().stream())
                .toList();
        Uniformity test = new Uniformity(simulations, DRAWS + 1);
        double level = FALSE_ALARM_RATE / names.size();
        for (String variable : names) {
            int[] own =
                    Arrays.stream(ranks).mapToInt(row -> row[variables.size()]).toArray();
            double p = test.pValue(own);
            variables.add(new Ranks(variable, p, p > level, difference(test.counts(own))));
        }
        int[][] band = test.band(level);
        lower = difference(Arrays.stream(band).mapToInt(limits -> limits[0]).toArray());
        upper = difference(Arrays.stream(band).mapToInt(limits -> limits[1]).toArray());
    }

    /**
     * Calibrates {@link BimmSettings#MODEL}. It also reads this class's settings, the seed, the warm-up, the prior
     * (by default Gamma(2, 4)) and the cuts (by default two, at 0.4 and 0.8 of the prior's mean time).
     */
    public static Calibration of(Settings settings) {
        return of(Pipeline.published(), settings);
    }

    /**
     * Calibrates the sampler that a BIMM method uses with these settings.
     *
     * @throws InvalidInputException if the method has none, does not take the hazard model that is given, or has no paths to calibrate
     */
    public static Calibration of(Estimator method, Settings settings) {
        if (!method.settings().contains(BimmSettings.MODEL)) {
            throw new InvalidInputException(method.name() + " has no sampler to calibrate: choose a BIMM method.");
        }
        Settings applied = method.applied(settings);
        SettingsRecord.requireAccepted(method, applied);
        Model model = Pipeline.behind(method).orElseGet(Pipeline::published).model(applied);
        if (applied.get(CHANGING_CONFOUNDERS) && model.bridge().isEmpty()) {
            throw new InvalidInputException(
                    method.name()
                            + " does not model the paths of confounders: leave out `changing-confounders`, or choose bimm-robust with `methods`.");
        }
        return new Calibration(applied, Families.of(model, applied.get(BimmSettings.BRIDGE_SD)));
    }

    /** Returns whether every variable's ranks look uniform. */
    public boolean passed() {
        return variables.stream().allMatch(Ranks::passed);
    }

    /** Returns the ranks of each parameter, and of the log-likelihood. */
    public List<Ranks> variables() {
        return Collections.unmodifiableList(variables);
    }

    /** Returns the lower edge of the band that {@link Ranks#difference} must keep within. */
    public List<Double> lowerBand() {
        return lower;
    }

    /** Returns its upper edge. */
    public List<Double> upperBand() {
        return upper;
    }

    /** Returns the mean number of steps per draw kept. */
    public double meanThinning() {
        return Arrays.stream(thinning)
                .map(steps -> Math.min(steps, MOST_THINNING))
                .average()
                .orElseThrow();
    }

    /** Returns the resolved settings, as plain values. */
    public Map<String, Object> settings() {
        return Collections.unmodifiableMap(settings);
    }

    /** Returns a warning if some chains mixed too slowly to be thinned to independence. */
    public List<String> warnings() {
        long slow =
                Arrays.stream(thinning).filter(steps -> steps > MOST_THINNING).count();
        return slow == 0
                ? List.of()
                : List.of("In " + Text.count(slow, "simulation") + " the draws were still correlated after thinning by "
                        + MOST_THINNING + ". That alone can push ranks to the edges.");
    }

    /** Lengthens the chain until its smallest bulk ESS is twice the draws to be kept, and thins it to those. */
    private int[] rank(PriorTrial trial, int simulation, Settings given) {
        long seed = Streams.seed(given.get(Settings.SEED), "calibration chain", simulation);
        int steps = trial.model.isExact() ? 1 : FIRST_THINNING;
        double[][] columns;
        while (true) {
            HazardDraws draws = new Chains(1, steps * DRAWS, given.get(BimmSettings.WARMUP), seed)
                    .run(trial.model, Execution.serial());
            columns = IntStream.range(0, trial.truth.length)
                    .mapToObj(draws::column)
                    .toArray(double[][]::new);
            boolean enough = trial.model.isExact() || smallestEss(columns) >= 2 * DRAWS;
            if (enough || steps == MOST_THINNING) {
                thinning[simulation] = enough ? steps : 2 * steps;
                break;
            }
            steps *= 2;
        }
        UniformRandomProvider ties = Streams.of(seed, "rank ties", 0);
        double[][] chain = columns;
        int[] kept = IntStream.rangeClosed(1, DRAWS)
                .map(k -> k * (chain[0].length / DRAWS) - 1)
                .toArray();
        int[] ranks = new int[chain.length + trial.likelihoods.size()];
        for (int v = 0; v < chain.length; v++) {
            double[] column = chain[v];
            ranks[v] = rankOf(
                    trial.truth[v],
                    Arrays.stream(kept).mapToDouble(draw -> column[draw]).toArray(),
                    ties);
        }
        int next = chain.length;
        for (ToDoubleFunction<IntToDoubleFunction> likelihood : trial.likelihoods.values()) {
            ranks[next++] = rankOf(
                    likelihood.applyAsDouble(v -> trial.truth[v]),
                    Arrays.stream(kept)
                            .mapToDouble(draw -> likelihood.applyAsDouble(v -> chain[v][draw]))
                            .toArray(),
                    ties);
        }
        return ranks;
    }

    private static int rankOf(double truth, double[] draws, UniformRandomProvider ties) {
        return (int) Arrays.stream(draws).filter(draw -> draw < truth).count()
                + ties.nextInt(1
                        + (int) Arrays.stream(draws)
                                .filter(draw -> draw == truth)
                                .count());
    }

    private static double smallestEss(double[][] columns) {
        Map<String, double[]> named = new LinkedHashMap<>();
        for (double[] column : columns) {
            named.put("v" + named.size(), column);
        }
        return Convergence.of(Draws.of(1, named)).variables().stream()
                .mapToDouble(Variable::essBulk)
                .filter(ess -> !Double.isNaN(ess))
                .min()
                .orElse(0);
    }

    private List<Double> difference(int[] counts) {
        return IntStream.range(0, counts.length)
                .mapToObj(k -> (double) counts[k] / thinning.length - (k + 1.0) / (DRAWS + 1))
                .toList();
    }
}
