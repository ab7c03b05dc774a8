package org.bimm.estimate.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/**
 * Finds a confounder that records the switch itself, such as the name of the second drug. It looks for a set of values that most
 * of an arm's switchers have, and that next to none of its other patients ever has. A real confounder, however strong, leaves
 * some patients unswitched at the switchers' values, if only those who die first.
 *
 * <p>A switcher's visits count only at the switch and at the next one, since the drug may later move a real confounder a long way.
 */
public final class SwitchLeakage {
    // The set must hold this share of the switchers, at most this share of the others, and have this odds ratio.
    private static final double LEAST_OF_SWITCHERS = 0.5;
    private static final double MOST_OF_OTHERS = 0.1;
    private static final double LEAST_ODDS_RATIO = 100;

    /** The log-likelihood ratio that the set must reach, beyond the log of the number of sets that were searched. */
    private static final double LEAST_EVIDENCE = Math.log(1000);

    /** A number with no more distinct values than this may be a code for categories. */
    private static final int MOST_CODES = 20;

    // Each patient's known values. Patients with none are left out.
    private final List<double[]> switchers = new ArrayList<>();
    private final List<double[]> others = new ArrayList<>();
    private final boolean numeric;

    /** How many switchers, and how many other patients, have a value in a set. */
    private record Counts(int switchers, int others) {}

    private SwitchLeakage(Trial trial, Arm arm, String name) {
        Optional<Covariate> changing = trial.visits().covariate(name);
        Covariate column = changing.orElseGet(() -> trial.covariate(name));
        numeric = column.isNumeric();
        for (int row : trial.rows(patient -> patient.arm() == arm)) {
            Patient patient = trial.patient(row);
            int[] rows = changing.isPresent() ? visitRows(trial.visits(), patient) : new int[] {row};
            double[] values = knownValues(column, rows);
            if (values.length > 0) {
                (patient.switched() ? switchers : others).add(values);
            }
        }
    }

    /** Returns a warning if this column, of the visits or else of the baseline, gives away who switched in this arm. */
    public static Optional<Warning> warning(Trial trial, Arm arm, String name) {
        SwitchLeakage column = new SwitchLeakage(trial, arm, name);
        return column.search()
                .map(
                        found -> new Warning(
                                Severity.GRAVE,
                                "gives away the switch " + arm + " " + name,
                                "The confounder " + Text.quote(name) + " gives away who switched in the " + arm.label()
                                        + " arm: " + found.switchers() + " of " + column.switchers.size()
                                        + " switchers have values that are seen in " + found.others() + " of the "
                                        + column.others.size()
                                        + " other patients. The effect of a switch cannot be told from that of this column, so the estimate may be far off. If the column records the switch or follows from it, leave it out of `switch-covariates`."));
    }

    private static double[] knownValues(Covariate column, int[] rows) {
        double[] values = new double[rows.length];
        int known = 0;
        for (int row : rows) {
            if (!Double.isNaN(column.value(row))) {
                // Adding zero makes −0 and 0 one value.
                values[known++] = column.value(row) + 0.0;
            }
        }
        return Arrays.copyOf(values, known);
    }

    private static int[] visitRows(Visits visits, Patient patient) {
        int[] rows = visits.rows(patient.id());
        int last = indexOf(rows, visits.rowAt(patient.id(), Math.min(patient.switchTime(), patient.time())));
        return patient.switched()
                ? Arrays.copyOfRange(rows, last, Math.min(rows.length, last + 2))
                : Arrays.copyOf(rows, last + 1);
    }

    private static int indexOf(int[] rows, int row) {
        int index = 0;
        while (rows[index] != row) {
            index++;
        }
        return index;
    }

    /** Tries sets of categories; and of a number, the high values, the low ones, and those far from the other patients' median. */
    private Optional<Counts> search() {
        if (switchers.isEmpty() || others.isEmpty()) {
            return Optional.empty();
        }
        if (!numeric) {
            return searchCategories(CovariateChecks.MAX_LEVELS);
        }
        double median = Stats.quantile(highest(others, value -> value), 0.5);
        double logSets = Math.log(3.0 * switchers.size());
        return searchCutoffs(value -> value, logSets)
                .or(() -> searchCutoffs(value -> -value, logSets))
                .or(() -> searchCutoffs(value -> Math.abs(value - median), logSets))
                .or(() -> searchCategories(MOST_CODES));
    }

    /** Ranks the categories by the share of their values that are switchers'. */
    private Optional<Counts> searchCategories(int most) {
        Map<Double, int[]> counts = new HashMap<>();
        for (int group = 0; group < 2; group++) {
            for (double[] values : group == 0 ? switchers : others) {
                for (double value : values) {
                    counts.computeIfAbsent(value, unused -> new int[2])[group]++;
                }
                if (counts.size() > most) {
                    return Optional.empty();
                }
            }
        }
        Map<Double, Double> shares = new HashMap<>();
        counts.forEach((value, count) -> shares.put(value, count[0] / (double) (count[0] + count[1])));
        return searchCutoffs(value -> shares.getOrDefault(value, 0.0), counts.size() * Math.log(2));
    }

    /** Returns the counts of the most telling set of the form "score at least c", if any is telling enough. */
    private Optional<Counts> searchCutoffs(DoubleUnaryOperator score, double logSets) {
        double[] switched = highest(switchers, score);
        double[] unswitched = highest(others, score);
        Optional<Counts> best = Optional.empty();
        double evidence = LEAST_EVIDENCE + logSets;
        int below = 0;
        for (int k = 0; switched.length - k >= LEAST_OF_SWITCHERS * switched.length; k++) {
            while (below < unswitched.length && unswitched[below] < switched[k]) {
                below++;
            }
            int with = switched.length - k;
            int othersWith = unswitched.length - below;
            // Half a patient in each cell keeps the odds ratio finite.
            double oddsRatio = (with + 0.5) * (below + 0.5) / ((k + 0.5) * (othersWith + 0.5));
            if ((k == 0 || switched[k] > switched[k - 1])
                    && othersWith <= MOST_OF_OTHERS * unswitched.length
                    && oddsRatio >= LEAST_ODDS_RATIO) {
                double gain = logLikelihood(with, othersWith)
                        + logLikelihood(k, below)
                        - logLikelihood(switched.length, unswitched.length);
                if (gain > evidence) {
                    evidence = gain;
                    best = Optional.of(new Counts(with, othersWith));
                }
            }
        }
        return best;
    }

    /** Returns each patient's highest score, in ascending order. */
    private static double[] highest(List<double[]> patients, DoubleUnaryOperator score) {
        double[] highest = new double[patients.size()];
        Arrays.fill(highest, Double.NEGATIVE_INFINITY);
        for (int i = 0; i < highest.length; i++) {
            for (double value : patients.get(i)) {
                highest[i] = Math.max(highest[i], score.applyAsDouble(value));
            }
        }
        return Stats.sorted(highest);
    }

    /** Returns the maximised Bernoulli log-likelihood of so many successes and failures. */
    private static double logLikelihood(int yes, int no) {
        double all = (double) yes + no;
        return yes == 0 || no == 0 ? 0 : yes * Math.log(yes / all) + no * Math.log(no / all);
    }
}
