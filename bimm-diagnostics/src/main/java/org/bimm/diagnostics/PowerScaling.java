package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * The sensitivity of each variable to the prior and to the likelihood, without a refit (Kallioinen, Paananen, Bürkner and Vehtari 2023). Each is
 * raised to the powers 0.99 and 1.01 by Pareto-smoothed importance weights. A sensitivity is the mean of the two cumulative Jensen-Shannon
 * distances from the unweighted draws, each divided by the absolute base-2 logarithm of its power.
 */
public final class PowerScaling {
    /** The variable that holds each draw's log prior density. */
    public static final String LOG_PRIOR = "lprior";

    /** The variable that holds each draw's log-likelihood. */
    public static final String LOG_LIKELIHOOD = "log_lik";

    /** A larger sensitivity is worth a look. */
    public static final double THRESHOLD = 0.05;

    private static final double[] POWERS = {0.99, 1.01};
    private static final double LARGEST_K = 0.7;

    private final List<Sensitivity> variables;
    private final List<String> unreliable = new ArrayList<>();

    /**
     * One variable's sensitivities, which are NaN unless its draws are finite.
     *
     * @param name the variable
     * @param prior to the prior
     * @param likelihood to the likelihood
     */
    public record Sensitivity(String name, double prior, double likelihood) {
        /** Returns whether both are over the threshold, which suggests that the prior and the data conflict. */
        public boolean suggestsConflict() {
            return prior > THRESHOLD && likelihood > THRESHOLD;
        }

        /** Returns whether only the prior's is, which suggests that the data say little. */
        public boolean suggestsWeakData() {
            return prior > THRESHOLD && likelihood <= THRESHOLD;
        }
    }

    private PowerScaling(Draws draws, List<String> names, Execution execution) {
        double[][] ofPrior = weights(total(draws, LOG_PRIOR, "log prior density"), "prior");
        double[][] ofLikelihood = weights(total(draws, LOG_LIKELIHOOD, "log-likelihood"), "likelihood");
        Sensitivity[] all = new Sensitivity[names.size()];
        execution.run("Power scaling", all.length, () -> v -> {
            double[] values = draws.values(names.get(v));
            boolean finite = Double.isFinite(Stats.sum(values));
            int[] order = finite ? IndexSort.of(values) : new int[0];
            all[v] = new Sensitivity(
                    names.get(v),
                    finite ? sensitivity(values, order, ofPrior) : Double.NaN,
                    finite ? sensitivity(values, order, ofLikelihood) : Double.NaN);
        });
        variables = List.of(all);
    }

    /**
     * Measures these variables of some draws, other than log densities. The draws must have {@code lprior} and {@code log_lik}. Either may be an
     * array, whose elements are added up.
     *
     * @throws InvalidInputException if one of the two is missing, or not finite
     */
    public static PowerScaling of(Draws draws, List<String> variables, Execution execution) {
        return new PowerScaling(
                draws,
                variables.stream()
                        .filter(name ->
                                !isPartOf(name, LOG_PRIOR) && !isPartOf(name, LOG_LIKELIHOOD) && !name.equals("lp__"))
                        .toList(),
                execution);
    }

    /** Returns the sensitivities, in the order asked for. */
    public List<Sensitivity> variables() {
        return variables;
    }

    /** Returns what the sensitivities suggest, and whether the weights were too uneven to trust. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(unreliable);
        named(Sensitivity::suggestsConflict)
                .ifPresent(
                        names -> warnings.add(
                                "Power scaling suggests that the prior and the data conflict for " + names
                                        + ": both sensitivities are over 0.05. Check that the prior is the one you meant, or widen it."));
        named(Sensitivity::suggestsWeakData)
                .ifPresent(names -> warnings.add("Power scaling suggests that the data say little about " + names
                        + ": only the sensitivity to the prior is over 0.05. The answer there is mostly the prior's."));
        return warnings;
    }

    private Optional<String> named(Predicate<Sensitivity> chosen) {
        List<String> names =
                variables.stream().filter(chosen).map(Sensitivity::name).toList();
        return names.isEmpty() ? Optional.empty() : Optional.of(Text.list(names));
    }

    private static boolean isPartOf(String variable, String array) {
        return variable.equals(array) || variable.startsWith(array + "[");
    }

    private static double[] total(Draws draws, String name, String meaning) {
        List<String> parts = draws.names().contains(name)
                ? List.of(name)
                : draws.names().stream()
                        .filter(variable -> isPartOf(variable, name))
                        .toList();
        if (parts.isEmpty()) {
            throw new InvalidInputException("The draws have no column " + name
                    + ", which power scaling needs: save each draw's " + meaning + " under that name.");
        }
        double[] total = new double[draws.size()];
        for (String part : parts) {
            double[] values = draws.values(part);
            if (!Double.isFinite(Stats.sum(values))) {
                throw new InvalidInputException(
                        "Variable " + Text.quote(part) + " is not finite in every draw: give each a " + meaning + ".");
            }
            Arrays.setAll(total, k -> total[k] + values[k]);
        }
        return total;
    }

    /** Returns, for each power, weights that add up to 1. */
    private double[][] weights(double[] logDensity, String component) {
        double[][] all = new double[POWERS.length][logDensity.length];
        boolean reliable = true;
        for (int p = 0; p < all.length; p++) {
            double exponent = POWERS[p] - 1;
            double[] falling =
                    Arrays.stream(logDensity).map(value -> -exponent * value).toArray();
            int[] order = IndexSort.of(falling);
            double[] sorted = Arrays.stream(order)
                    .mapToDouble(k -> Math.exp(falling[order[0]] - falling[k]))
                    .toArray();
            // Weights that all lie within a factor of two are safe, whatever the shape of their tail.
            boolean even = sorted[sorted.length - 1] > 0.5;
            reliable &= ParetoTail.smooth(sorted, ParetoTail.length(sorted.length, 1)) <= LARGEST_K || even;
            double sum = Stats.sum(sorted);
            for (int rank = 0; rank < order.length; rank++) {
                all[p][order[rank]] = sorted[rank] / sum;
            }
        }
        if (!reliable) {
            unreliable.add("The importance weights that scale the " + component
                    + " have a Pareto k over 0.7, so the sensitivities to it are unreliable. Refit with another "
                    + component + " instead.");
        }
        return all;
    }

    private static double sensitivity(double[] values, int[] order, double[][] weights) {
        double sum = 0;
        for (int p = 0; p < POWERS.length; p++) {
            double distance =
                    Math.max(distance(values, order, weights[p], false), distance(values, order, weights[p], true));
            sum += distance * Math.log(2) / Math.abs(Math.log(POWERS[p]));
        }
        return sum / POWERS.length;
    }

    /** The distance between two distribution functions, or between the two survival functions (Nguyen and Vreeken 2015). */
    private static double distance(double[] values, int[] order, double[] weights, boolean fromAbove) {
        int n = order.length;
        double weighted = 0;
        double divergence = 0;
        double bound = 0;
        for (int rank = 0; rank + 1 < n; rank++) {
            int draw = order[fromAbove ? n - 1 - rank : rank];
            double width = Math.abs(values[order[fromAbove ? n - 2 - rank : rank + 1]] - values[draw]);
            double plain = (rank + 1.0) / n;
            weighted += weights[draw];
            double middle = (plain + weighted) / 2;
            divergence += width
                    * (plain * Math.log(plain / middle) + (weighted > 0 ? weighted * Math.log(weighted / middle) : 0));
            bound += width * (plain + weighted);
        }
        return bound > 0 ? Math.sqrt(Math.max(0, divergence) / Math.log(2) / bound) : 0;
    }
}
