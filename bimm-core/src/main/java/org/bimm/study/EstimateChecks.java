package org.bimm.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Estimate;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/** Finds signs that the columns of another program's estimates do not hold what their names say. */
final class EstimateChecks {
    /** Fewer rows than this show no pattern. */
    private static final int FEWEST = 3;

    /** Allows for numbers that were rounded to two decimals or three significant digits. */
    private static final double ROUNDING = 0.01;

    /** Multiples of the standard error count as the same within this share, which allows for rounding and t quantiles. */
    private static final double SAME_MULTIPLE = 0.05;

    private EstimateChecks() {}

    /** Returns whether a ratio is given, and differs from the exponential of its logarithm by more than rounding explains. */
    static boolean disagree(double ratio, double log) {
        double implied = Math.exp(log);
        return Math.abs(ratio - implied)
                        > ROUNDING * (1 + Math.min(ratio, implied) * Math.max(1, Math.min(Math.abs(log), 100)))
                || (Double.isInfinite(ratio) && Double.isFinite(implied));
    }

    /** An interval can miss its own estimate, as a bootstrap one may. If most do, a column is wrong. */
    static void requireConsistent(String source, String method, Scored[] rows) {
        List<Estimate> intervals = Arrays.stream(rows)
                .flatMap(row -> row.outcome().estimate().stream())
                .filter(e -> e.logLower() <= e.logUpper())
                .toList();
        List<Estimate> bounded = intervals.stream()
                .filter(e -> Double.isFinite(e.logUpper() - e.logLower()))
                .toList();
        if (!bounded.isEmpty()
                && holding(bounded, x -> x) == 0
                && Math.max(holding(bounded, Math::exp), holding(bounded, Math::log)) == bounded.size()) {
            throw new InvalidInputException(source + ": no interval of " + Text.quote(method)
                    + " holds its own estimate, but all would on the other scale. Put hazard ratios in hr, hr_lower and"
                    + " hr_upper, and their logarithms in log_hr, log_hr_lower and log_hr_upper.");
        }
        long outside = intervals.size() - holding(intervals, x -> x);
        if (outside >= FEWEST && 2 * outside > intervals.size()) {
            throw new InvalidInputException(source + ": " + outside + " of " + intervals.size() + " estimates of "
                    + Text.quote(method)
                    + " lie outside their own limits. Give the estimate and its limits for the same"
                    + " trial, on the scales that their columns name, and both as experimental against control.");
        }
    }

    /** Returns what is suspect in one method's estimates in one setting. */
    static List<String> warnings(Performance row, double level) {
        List<String> warnings = new ArrayList<>();
        long outside = row.intervals().size() - holding(row.intervals(), x -> x);
        if (outside > 0) {
            warnings.add("the estimate lies outside its own limits in " + outside + " of "
                    + Text.count(row.intervals().size(), "replicate") + ". Check those rows.");
        }
        double multiple = commonMultiple(row.intervals());
        if (Math.abs(multiple / Stats.criticalValue(level) - 1) > SAME_MULTIPLE) {
            warnings.add("the limits lie " + Text.fixed(multiple, 2) + " standard errors from the estimate, as "
                    + Text.fixed(100 * (1 - Stats.pValue(multiple)), 1) + "% Wald limits do, but the study's level is "
                    + Text.brief(100 * level) + "%. They are scored as given: correct them, or change `level`.");
        }
        double[] logs = row.estimates().stream()
                .mapToDouble(Estimate::logHazardRatio)
                .sorted()
                .toArray();
        double truth = row.trueHazardRatio();
        if (logs.length >= FEWEST && logs[0] > 0 && Stats.quantile(logs, 0.5) > (truth + Math.log(truth)) / 2) {
            warnings.add(
                    "every log hazard ratio is positive, and their median is nearer the true HR than its logarithm."
                            + " If log_hr holds hazard ratios, call the column hr. If the arms are reversed, change its sign.");
        }
        return warnings;
    }

    /** Returns how many standard errors nine in ten limits lie from their estimate, or NaN if they have no such distance. */
    private static double commonMultiple(List<Estimate> intervals) {
        double[] multiples = intervals.stream()
                .flatMapToDouble(
                        e -> DoubleStream.of(e.logHazardRatio() - e.logLower(), e.logUpper() - e.logHazardRatio())
                                .map(distance -> distance / e.standardError()))
                .filter(Double::isFinite)
                .sorted()
                .toArray();
        if (multiples.length < 2 * FEWEST) {
            return Double.NaN;
        }
        double median = Stats.quantile(multiples, 0.5);
        return Stats.quantile(multiples, 0.95) - Stats.quantile(multiples, 0.05) < 2 * SAME_MULTIPLE * median
                ? median
                : Double.NaN;
    }

    private static long holding(List<Estimate> intervals, DoubleUnaryOperator scale) {
        return intervals.stream()
                .filter(e -> e.logLower() <= scale.applyAsDouble(e.logHazardRatio())
                        && scale.applyAsDouble(e.logHazardRatio()) <= e.logUpper())
                .count();
    }
}
