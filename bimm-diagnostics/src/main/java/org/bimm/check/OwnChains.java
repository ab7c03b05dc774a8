package org.bimm.check;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.Execution;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
import org.bimm.estimate.Settings;
import org.bimm.internal.Streams;
import org.bimm.internal.Text;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.HazardDraws;

/** Ranks the truths among the draws of a model's own kernel. */
final class OwnChains {
    private static final int DRAWS = 99;
    private static final int FIRST_THINNING = 4;
    private static final int MOST_THINNING = 256;

    private final Settings settings;
    private final int[] thinning;

    private OwnChains(Simulations simulations) {
        settings = simulations.settings;
        thinning = new int[simulations.size()];
    }

    static Calibration calibrate(Simulations simulations) {
        PriorTrial first = simulations.trial(0);
        OwnChains chains = new OwnChains(simulations);
        int[][] rows = new int[simulations.size()][];
        simulations
                .settings
                .execution()
                .run("Calibrating", rows.length, () -> i -> rows[i] = chains.rank(simulations.trial(i), i));
        Map<String, int[]> ranks = new LinkedHashMap<>();
        Stream.concat(first.model.variables().stream().limit(first.truth.length), first.likelihoods.keySet().stream())
                .forEachOrdered(name -> ranks.put(
                        name,
                        Arrays.stream(rows).mapToInt(row -> row[ranks.size()]).toArray()));
        int slow = (int) Arrays.stream(chains.thinning)
                .filter(steps -> steps > MOST_THINNING)
                .count();
        return new Calibration(new Ranking(
                simulations.record(first.model.name()),
                ranks,
                new Calibration.Tally(rows.length, DRAWS, slow, Map.of(), List.of()),
                Arrays.stream(chains.thinning)
                        .map(steps -> Math.min(steps, MOST_THINNING))
                        .average()
                        .orElseThrow(),
                slow == 0
                        ? List.of()
                        : List.of("In " + Text.count(slow, "simulation")
                                + " the draws were still correlated after thinning by " + MOST_THINNING
                                + ". That alone can push ranks to the edges."),
                false));
    }

    /** Lengthens the chain until its smallest bulk ESS is twice the draws to be kept, and thins it to those. */
    private int[] rank(PriorTrial trial, int simulation) {
        long seed = Streams.seed(settings.get(Settings.SEED), "calibration chain", simulation);
        int steps = trial.model.isExact() ? 1 : FIRST_THINNING;
        double[][] columns;
        while (true) {
            HazardDraws draws = new Chains(1, steps * DRAWS, settings.get(BimmSettings.WARMUP), seed)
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
        int[] ranks = new int[chain.length + trial.likelihoods.size()];
        for (int v = 0; v < chain.length; v++) {
            double[] column = chain[v];
            ranks[v] = Ranking.rank(trial.truth[v], draw -> column[draw], column.length, DRAWS, ties);
        }
        int next = chain.length;
        for (ToDoubleFunction<IntToDoubleFunction> likelihood : trial.likelihoods.values()) {
            ranks[next++] = Ranking.rank(
                    likelihood.applyAsDouble(v -> trial.truth[v]),
                    draw -> likelihood.applyAsDouble(v -> chain[v][draw]),
                    chain[0].length,
                    DRAWS,
                    ties);
        }
        return ranks;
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
}
