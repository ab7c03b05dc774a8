package org.bimm.diagnostics;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * A variable whose spread depends strongly on another's value, as group effects depend on their scale.
 *
 * @param scale the variable that governs the spread
 * @param governed the variable whose spread changes, or two elements of an array whose difference's does
 * @param ratio the interquartile range at the wide end, over that at the narrow end
 * @param narrowAtLow whether the neck is at low values of the scale
 */
record Funnel(String scale, List<String> governed, double ratio, boolean narrowAtLow) {
    /** The share of the draws at each end of the scale. */
    private static final double END = 0.15;

    private static final double LEAST_RATIO = 4;
    private static final double LEAST_STEP_RATIO = 2;
    private static final int FEWEST_AT_END = 30;

    /** Returns the steepest funnel that has this scale. */
    static Optional<Funnel> of(Draws draws, String scale) {
        int[] order = IndexSort.of(Parameters.thinned(draws, scale));
        if (END * order.length < FEWEST_AT_END) {
            return Optional.empty();
        }
        Funnel steepest = new Funnel(scale, List.of(), LEAST_RATIO, true);
        String before = "";
        double[] valuesBefore = {};
        double[] stepsBefore = {};
        for (String name : Parameters.of(draws)) {
            if (name.equals(scale)) {
                continue;
            }
            double[] values = Parameters.thinned(draws, name);
            double[] steps = Parameters.steps(draws, name);
            steepest = steepest.orSteeper(List.of(name), values, steps, order);
            // Effects that share an uncertain mean keep its spread in the neck, and their differences do not.
            if (name.contains("[") && before.startsWith(name.substring(0, name.indexOf('[') + 1))) {
                steepest = steepest.orSteeper(
                        List.of(before, name), minus(valuesBefore, values), minus(stepsBefore, steps), order);
            }
            before = name;
            valuesBefore = values;
            stepsBefore = steps;
        }
        return steepest.governed.isEmpty() ? Optional.empty() : Optional.of(steepest);
    }

    List<String> variables() {
        return List.of(scale, governed.get(0));
    }

    String advice() {
        return "The posterior has a funnel: the spread of " + String.join(" - ", governed) + " is "
                + Text.fixed(ratio, 0) + " times as large at " + (narrowAtLow ? "high" : "low") + " values of " + scale
                + " as at " + (narrowAtLow ? "low" : "high")
                + " ones, so no one step size suits both. More draws help only slowly. Use a non-centred parameterisation, which samples standardised effects and multiplies them by their scale.";
    }

    private Funnel orSteeper(List<String> names, double[] values, double[] steps, int[] order) {
        int count = (int) (END * order.length);
        double[] low = sorted(values, order, 0, count);
        double[] high = sorted(values, order, order.length - count, order.length);
        boolean atLow = spread(low) < spread(high);
        double[] narrow = atLow ? low : high;
        double[] wide = atLow ? high : low;
        double own = spread(wide) / spread(narrow);
        // The neck must point into the mouth. Otherwise any convex function of the scale would count.
        double neck = Stats.quantile(narrow, 0.5);
        boolean inside = Stats.quantile(wide, 0.1) < neck && neck < Stats.quantile(wide, 0.9);
        // A sticky chain may by chance cover less ground at one end, but only a funnel shortens its steps there.
        double stepRatio =
                distance(steps, order, order.length - count, order.length) / distance(steps, order, 0, count);
        boolean slowed = (atLow ? stepRatio : 1 / stepRatio) > LEAST_STEP_RATIO;
        return inside && slowed && own > ratio && Double.isFinite(own) ? new Funnel(scale, names, own, atLow) : this;
    }

    private static double[] sorted(double[] values, int[] order, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(k -> values[order[k]])
                .sorted()
                .toArray();
    }

    private static double distance(double[] steps, int[] order, int from, int to) {
        return IntStream.range(from, to)
                .mapToDouble(k -> Math.abs(steps[order[k]]))
                .sum();
    }

    private static double[] minus(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(k -> a[k] - b[k]).toArray();
    }

    private static double spread(double[] sorted) {
        return Stats.quantile(sorted, 0.75) - Stats.quantile(sorted, 0.25);
    }
}
