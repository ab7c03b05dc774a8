package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * Leave-one-out cross-validation by Pareto-smoothed importance sampling (Vehtari, Gelman and Gabry 2017). The smoothed tail is longer
 * where the draws are correlated.
 */
public final class Loo {

    private final int draws;
    private final int chains;
    private final Optional<String> assumed;
    private final double[] elpd;
    private final double[] lpd;
    private final double[] k;

    private Loo(Draws all, LogLikelihoodColumns columns, Execution execution) {
        List<String> names = columns.names();
        assumed = columns.assumed();
        draws = all.size();
        chains = all.chains();
        elpd = new double[names.size()];
        lpd = new double[elpd.length];
        k = new double[elpd.length];
        execution.run("Cross-validating", elpd.length, () -> i -> leaveOut(i, names.get(i), all.values(names.get(i))));
    }

    /**
     * Cross-validates the variables {@code log_lik[i]}, in their order. They may have several indices, be ArviZ's group
     * {@code log_likelihood}, or be all the columns of a matrix without names or of the only variable, a vector.
     *
     * @throws InvalidInputException if there are none, or one is not finite
     */
    public static Loo of(Draws draws, Execution execution) {
        return new Loo(draws, LogLikelihoodColumns.among(draws.names()), execution);
    }

    /** Returns the expected log predictive density: higher is better. */
    public double elpd() {
        return Stats.sum(elpd);
    }

    /** Returns its standard error. */
    public double standardError() {
        return errorOfSum(elpd);
    }

    /** Returns the effective number of parameters. */
    public double parameters() {
        return Stats.sum(lpd) - elpd();
    }

    /** Returns each observation's Pareto k: +∞ if no tail could be fitted, and NaN if its likelihood does not vary. */
    public double[] paretoK() {
        return k.clone();
    }

    /** Returns the standard error of the difference in {@link #elpd} from another model of the same observations. */
    public double differenceError(Loo other) {
        if (other.elpd.length != elpd.length) {
            throw new InvalidInputException("The models have " + elpd.length + " and " + other.elpd.length
                    + " observations: compare models of the same data.");
        }
        return errorOfSum(IntStream.range(0, elpd.length)
                .mapToDouble(i -> elpd[i] - other.elpd[i])
                .toArray());
    }

    /** Returns how many observations have a k too large for this many draws (Vehtari and others 2024). */
    public int unreliable() {
        return (int) Arrays.stream(k)
                .filter(value -> value > ParetoTail.largestReliableShape(draws))
                .count();
    }

    /** Returns a warning if there are any, and one if the columns were only assumed to be log-likelihoods. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (assumed.isPresent()) {
            warnings.add(assumed.get() + ", so they are taken for the log-likelihoods of "
                    + Text.count(k.length, "observation") + ", and the rows for " + Text.count(draws, "draw") + ".");
        }
        if (unreliable() > 0) {
            warnings.add("Pareto k is too large for " + Text.count(unreliable(), "observation") + " of " + k.length
                    + ", so the cross-validation may flatter the model.");
        }
        return List.copyOf(warnings);
    }

    /** Returns the figures under their keys in JSON. */
    public Map<String, Object> summary() {
        return Maps.ordered(
                "elpd_loo",
                elpd(),
                "se_elpd_loo",
                standardError(),
                "p_loo",
                parameters(),
                "unreliable",
                unreliable(),
                "pareto_k",
                paretoK());
    }

    private void leaveOut(int i, String name, double[] logLikelihood) {
        if (!Double.isFinite(Stats.sum(logLikelihood))) {
            throw new InvalidInputException(
                    "Variable " + Text.quote(name) + " is not finite in every draw: give each a log-likelihood.");
        }
        int[] order = IndexSort.of(logLikelihood);
        double least = logLikelihood[order[0]];
        double most = logLikelihood[order[draws - 1]];
        // Both are scaled so that the largest is 1. The raw weights are the inverse of the likelihood.
        double[] scaled = new double[draws];
        for (int s = 0; s < draws; s++) {
            scaled[s] = Math.exp(logLikelihood[s] - most);
        }
        double smallest = scaled[order[0]];
        double[] weights = new double[draws];
        for (int s = 0; s < draws; s++) {
            weights[s] = smallest >= Double.MIN_NORMAL
                    ? smallest / scaled[order[s]]
                    : Math.exp(least - logLikelihood[order[s]]);
        }
        lpd[i] = most + Math.log(Stats.mean(scaled));
        double time = SplitChains.unsplit(scaled, chains).autocorrelationTime();
        int tail = ParetoTail.length(draws, time);
        k[i] = least == most ? Double.NaN : ParetoTail.smooth(weights, tail);
        // Where a weight was not smoothed, it times its likelihood is the least likelihood.
        int smoothed = Double.isFinite(k[i]) ? tail : 0;
        double[] products = new double[smoothed + 1];
        Arrays.setAll(
                products,
                s -> s < smoothed
                        ? Math.log(weights[s]) + logLikelihood[order[s]]
                        : Math.log(draws - smoothed) + least);
        elpd[i] = logSumExp(products) - Math.log(Stats.sum(weights));
    }

    static double logSumExp(double[] logs) {
        double top = Double.NEGATIVE_INFINITY;
        for (double log : logs) {
            top = Math.max(top, log);
        }
        double sum = 0;
        for (double log : logs) {
            sum += Math.exp(log - top);
        }
        return top + Math.log(sum);
    }

    private static double errorOfSum(double[] terms) {
        return Math.sqrt(terms.length * Stats.variance(terms));
    }
}
