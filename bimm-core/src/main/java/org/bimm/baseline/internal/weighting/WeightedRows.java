package org.bimm.baseline.internal.weighting;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.bimm.baseline.internal.switching.SwitchingModel;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Result;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * Splits follow-up wherever a weight may change between deaths, so that every row carries the weight that holds at its end.
 * Switchers are censored, or else followed on with the weight that they had on switching.
 */
public final class WeightedRows {
    /** Rows grow with patients times deaths. Past this many, the weights are updated at fewer times. */
    private static final int MOST_ROWS = 1_000_000;

    private static final int FEWEST_UPDATES = 4;

    /**
     * A bootstrap resample updates its weights at this many times. The error from that is far below the bootstrap's
     * Monte Carlo error.
     */
    public static final int RESAMPLE_UPDATES = 32;

    private final Trial trial;
    private final boolean followsOn;
    private final DeathTimes deaths;
    private final double[] updates;

    public WeightedRows(Trial trial, Adjust adjust, boolean followsOn, int mostUpdates, Result.Builder result) {
        this.trial = trial;
        this.followsOn = followsOn;
        deaths = new DeathTimes(Stats.sorted(trial.patients().stream()
                .filter(patient -> patient.event() && (followsOn || !adjust.adjusts(patient)))
                .mapToDouble(Patient::time)
                .toArray()));
        int most = Math.max(FEWEST_UPDATES, 2 * MOST_ROWS / trial.rows(patient -> adjust.covers(patient.arm())).length);
        updates = Times.thinned(deaths.times, Math.min(most, mostUpdates));
        if (deaths.times.length > most) {
            result.warn("In a trial this large the weights are updated at " + most + " times, not at each of the "
                    + deaths.times.length + " times of death, so the estimate is an approximation.");
        }
    }

    /** Returns the rows. An arm without a denominator is left as it was observed. */
    public AdjustedData of(
            Map<Arm, SwitchingModel> denominators, Map<Arm, SwitchingModel> numerators, Weights weights) {
        AdjustedData.Builder data = AdjustedData.builder(trial);
        for (Arm arm : Arm.values()) {
            int[] rows = trial.rows(patient -> patient.arm() == arm);
            SwitchingModel denominator = denominators.get(arm);
            for (int i = 0; i < rows.length; i++) {
                Patient patient = trial.patient(rows[i]);
                if (denominator == null) {
                    data.add(rows[i], patient.time(), patient.event());
                    continue;
                }
                DoubleUnaryOperator own = denominator.hazardOf(i);
                DoubleUnaryOperator usual =
                        Objects.requireNonNull(numerators.get(arm)).hazardOf(i);
                DoubleUnaryOperator staying = time -> Math.exp(own.applyAsDouble(time) - usual.applyAsDouble(time));
                split(rows[i], denominator.changesOf(i), staying, weights, data);
                if (followsOn && patient.switched()) {
                    double at = patient.switchTime();
                    double ratio = chanceAt(usual, at) / chanceAt(own, at);
                    // Where moments have been merged, a switch may be at none of them.
                    data.addAfterSwitch(
                            rows[i],
                            weights.admit(
                                    staying.applyAsDouble(at) * (ratio > 0 && Double.isFinite(ratio) ? ratio : 1)));
                }
            }
        }
        return data.build();
    }

    /** Returns the chance of switching at a time, for one who has not yet. */
    private static double chanceAt(DoubleUnaryOperator hazard, double time) {
        return -Math.expm1(hazard.applyAsDouble(time)
                - hazard.applyAsDouble(time * (1 + 4 * Times.TOLERANCE) + Double.MIN_NORMAL));
    }

    private void split(
            int row,
            Optional<double[]> ownChanges,
            DoubleUnaryOperator staying,
            Weights weights,
            AdjustedData.Builder data) {
        double[] changes = ownChanges.orElse(updates);
        Patient patient = trial.patient(row);
        double end = patient.switched() ? patient.switchTime() : patient.time();
        // A weight that jumps at progression must not reach back to the deaths before it.
        double jump = Times.before(patient.crossoverTime(), end) ? patient.crossoverTime() : end;
        boolean dies = patient.event() && !patient.switched();
        boolean coarse = ownChanges.isEmpty() && updates.length < deaths.times.length;
        // A death always has its exact weight, and so a row of its own.
        double last = coarse && dies ? deaths.before(end) : end;
        double from = AdjustedData.FROM_ENTRY;
        double begun = from;
        double held = Double.NaN;
        for (int k = 0; from < end; ) {
            while (k < changes.length && !Times.before(from, changes[k])) {
                k++;
            }
            double next = Math.min(k < changes.length ? changes[k] : end, Times.before(from, jump) ? jump : end);
            next = Times.before(from, last) ? Math.min(next, last) : next;
            double to = Times.before(next, end) ? next : end;
            double now = weights.admit(coarse ? deaths.mean(staying, from, to) : staying.applyAsDouble(to));
            // Consecutive intervals with the same weight are merged into one row.
            if (now != held && from > begun) {
                data.addWeighted(row, begun, from, false, held);
                begun = from;
            }
            held = now;
            from = to;
        }
        data.addWeighted(row, begun, end, dies, held);
    }
}
