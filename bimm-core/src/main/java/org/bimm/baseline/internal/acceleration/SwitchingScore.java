package org.bimm.baseline.internal.acceleration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.baseline.internal.switching.DiscreteTimeSwitching;
import org.bimm.baseline.internal.switching.SwitchingModel;
import org.bimm.estimate.Result;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.survival.internal.Columns;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.SwitchTiming;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;
import org.bimm.warning.internal.SwitchWarnings;

/**
 * The test behind two-stage g-estimation. At the true ψ, a patient's counterfactual survival after progression does not
 * predict switching, given the confounders. This is the score test for adding the martingale residuals of those times
 * to the switching model. Under the null hypothesis that model does not depend on ψ, so it is fitted once. Each
 * instance serves one thread.
 */
public final class SwitchingScore {
    /** A ψ so small that its only effect is to break ties. */
    private static final double SLIGHT = 1e-4;

    private static final double LARGEST_JUMP = 1;

    private final Trial trial;
    private final Arm arm;
    private final DiscreteTimeSwitching.State state;
    private final List<Patient> patients;
    private final boolean recensors;

    /** For each patient, the fitted probability of switching at each time at which they were at risk of it. */
    private final double[][] chances;

    private final double[] excess;
    private final double[] time;
    private final boolean[] event;
    private final double[] residual;
    private final IndexSort sorter;

    public SwitchingScore(Trial trial, Arm arm, List<String> confounders, boolean recensors, Result.Builder result) {
        this.trial = trial;
        this.arm = arm;
        state = SwitchTiming.of(trial, arm).progressions() > 0
                ? DiscreteTimeSwitching.State.AFTER_PROGRESSION
                : DiscreteTimeSwitching.State.BEFORE_PROGRESSION;
        int[] rows = trial.rows(patient -> patient.arm() == arm && Times.before(state.origin(patient), patient.time()));
        patients = Arrays.stream(rows).mapToObj(trial::patient).toList();
        if (patients.stream().noneMatch(state::holdsSwitch)) {
            throw new NotEstimableException("no " + arm.label() + " patient switched after progression");
        }
        DiscreteTimeSwitching model = new DiscreteTimeSwitching(
                state, trial, rows, confounders, true, SwitchingModel.nameIn(arm), result::warn);
        chances = IntStream.range(0, rows.length).mapToObj(model::chancesOf).toArray(double[][]::new);
        if (Arrays.stream(chances).flatMapToDouble(Arrays::stream).allMatch(chance -> chance > 1 - 1e-9)) {
            throw new NotEstimableException(
                    "everyone who could switch did so at once, so there is nobody to compare them with");
        }
        excess = IntStream.range(0, rows.length)
                .mapToDouble(i -> (patients.get(i).switched() ? 1 : 0) - Stats.sum(chances[i]))
                .toArray();
        this.recensors = recensors;
        time = new double[rows.length];
        event = new boolean[rows.length];
        residual = new double[rows.length];
        sorter = new IndexSort(rows.length);
    }

    /** Warns of features of the data that make the test unreliable. */
    public void warn(Result.Builder result) {
        // Without deaths among the unswitched, every large psi passes the test.
        SwitchWarnings.fewStayers(arm, (int) patients.stream()
                        .filter(patient -> patient.event() && !patient.switched())
                        .count())
                .ifPresent(warning -> result.add(new Warning(Severity.GRAVE, warning.topic(), warning.text())));
        // Any psi but 0 moves every switcher out of a tie to the same side.
        double jump = Math.abs(z(SLIGHT) - z(-SLIGHT));
        if (jump > LARGEST_JUMP) {
            result.warn(
                    Severity.GRAVE,
                    "The " + arm.label() + " arm's times are so coarse that breaking their ties moves the test by "
                            + Text.fixed(jump, 1) + " standard deviations, so psi can be far off. Give finer times.");
        }
        int early = SwitchTiming.of(trial, arm).earlySwitches();
        if (state == DiscreteTimeSwitching.State.BEFORE_PROGRESSION) {
            result.warn(
                    Severity.GRAVE,
                    "No " + arm.label()
                            + " patient has a progression time, so switchers are compared with all who were unswitched. That holds only if `switch-covariates` say who was sicker.");
        } else if (early > 0) {
            result.warn(Text.count(early, arm.label() + " patient")
                    + " switched before progression. They say nothing of psi, but it is applied to them too.");
        }
    }

    /** Returns the score, which is positive while switchers' untreated times are too short. */
    public double score(double psi) {
        double factor = Math.exp(psi);
        for (int i = 0; i < time.length; i++) {
            Patient patient = patients.get(i);
            double origin = state.origin(patient);
            double pivot = Math.min(patient.switchTime(), patient.time());
            double untreated = pivot - origin + factor * (patient.time() - pivot);
            double limit = recensors ? (patient.cutoffTime() - origin) * Math.min(1, factor) : Patient.NEVER;
            time[i] = Math.min(untreated, limit);
            event[i] = patient.event() && !Times.before(limit, untreated);
        }
        int[] order = sorter.sort(time, time.length);
        double hazard = 0;
        for (int from = 0, to; from < time.length; from = to) {
            int deaths = 0;
            for (to = from; to < time.length && !Times.before(time[order[from]], time[order[to]]); to++) {
                deaths += event[order[to]] ? 1 : 0;
            }
            hazard += (double) deaths / (time.length - from);
            for (int k = from; k < to; k++) {
                residual[order[k]] = (event[order[k]] ? 1 : 0) - hazard;
            }
        }
        return Columns.dot(residual, excess);
    }

    /**
     * Returns the score divided by its standard deviation. The variance treats the confounders' coefficients as known,
     * so the test is conservative.
     */
    public double z(double psi) {
        double score = score(psi);
        int moments = Arrays.stream(chances).mapToInt(own -> own.length).max().orElse(0);
        double[] weight = new double[moments];
        double[] sum = new double[moments];
        double variance = 0;
        for (int i = 0; i < chances.length; i++) {
            for (int k = 0; k < chances[i].length; k++) {
                double own = chances[i][k] * (1 - chances[i][k]);
                weight[k] += own;
                sum[k] += own * residual[i];
                variance += own * residual[i] * residual[i];
            }
        }
        for (int k = 0; k < moments; k++) {
            variance -= weight[k] > 0 ? sum[k] * sum[k] / weight[k] : 0;
        }
        return variance > 1e-12 ? score / Math.sqrt(variance) : Double.NaN;
    }
}
