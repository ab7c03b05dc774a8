package org.bimm.baseline;

import java.util.Set;
import java.util.stream.IntStream;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.internal.Times;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * Inverse probability of censoring weighting (Robins and Finkelstein 2000). Switchers are censored, and at each death
 * those still at risk are weighted by their stabilised inverse chance of not having switched before it.
 */
final class Ipcw implements Estimator {
    /** Rows grow with patients times deaths. Past this many, the weights are updated at fewer times. */
    private static final int MOST_ROWS = 1_000_000;

    private static final int FEWEST_UPDATES = 4;

    @Override
    public String name() {
        return "ipcw";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Inverse probability of censoring weighting",
                "none",
                "No unmeasured confounding; some of every kind do not switch.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(Settings.ADJUST, Settings.SWITCH_COVARIATES, BaselineSettings.WEIGHT_CAP);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        Weights weights = new Weights(settings);
        AdjustedData data = weighted(trial, settings, weights, result);
        weights.report(result);
        return OutcomeModel.fit(data, settings, result);
    }

    @Override
    public double computeResample(Trial resample, Settings settings) {
        Result.Builder unread = Result.builder();
        return OutcomeModel.fit(weighted(resample, settings, new Weights(settings), unread), settings, unread)
                .logHazardRatio();
    }

    private static AdjustedData weighted(Trial trial, Settings settings, Weights weights, Result.Builder result) {
        Adjust adjust = settings.get(Settings.ADJUST);
        double[] updates = updateTimes(trial, adjust, result);
        AdjustedData.Builder data = AdjustedData.builder(trial);
        for (Arm arm : Arm.values()) {
            int[] rows = trial.rows(patient -> patient.arm() == arm);
            if (!adjust.covers(arm) || trial.summary(arm).switches() == 0) {
                for (int row : rows) {
                    data.add(row, trial.patient(row).time(), trial.patient(row).event());
                }
                continue;
            }
            Weights.warnOfPositivity(trial.summary(arm), result);
            String name = "the " + arm.label() + " arm's switching model";
            SwitchingModel numerator = SwitchingModel.marginal(trial, rows, settings, name, result);
            SwitchingModel denominator = SwitchingModel.conditional(trial, rows, settings, name, result);
            for (int i = 0; i < rows.length; i++) {
                Patient patient = trial.patient(rows[i]);
                double end = patient.switched() ? patient.switchTime() : patient.time();
                // A weight that jumps at progression must not reach back to the deaths before it.
                double jump = Times.before(patient.crossoverTime(), end) ? patient.crossoverTime() : end;
                double from = AdjustedData.FROM_ENTRY;
                for (int k = 0; from < end; ) {
                    while (k < updates.length && !Times.before(from, updates[k])) {
                        k++;
                    }
                    double to = Math.min(k < updates.length ? updates[k] : end, Times.before(from, jump) ? jump : end);
                    boolean last = !Times.before(to, end);
                    to = last ? end : to;
                    double weight =
                            weights.admit(Math.exp(denominator.hazardBefore(i, to) - numerator.hazardBefore(i, to)));
                    data.addWeighted(rows[i], from, to, last && patient.event() && !patient.switched(), weight);
                    from = to;
                }
            }
        }
        return data.build();
    }

    /** Returns the distinct times of the deaths that remain after censoring, thinned evenly in a very large trial. */
    private static double[] updateTimes(Trial trial, Adjust adjust, Result.Builder result) {
        double[] deaths = trial.patients().stream()
                .filter(patient -> patient.event() && !adjust.adjusts(patient))
                .mapToDouble(Patient::time)
                .sorted()
                .toArray();
        double[] distinct = IntStream.range(0, deaths.length)
                .filter(k -> k == 0 || Times.before(deaths[k - 1], deaths[k]))
                .mapToDouble(k -> deaths[k])
                .toArray();
        int most = Math.max(FEWEST_UPDATES, 2 * MOST_ROWS / trial.rows(patient -> adjust.covers(patient.arm())).length);
        if (distinct.length <= most) {
            return distinct;
        }
        result.warn("In a trial this large the weights are updated at " + most + " times, not at each of the "
                + distinct.length + " times of death, so the estimate is an approximation.");
        return IntStream.rangeClosed(1, most)
                .mapToDouble(k -> distinct[(int) ((long) k * distinct.length / most) - 1])
                .toArray();
    }
}
