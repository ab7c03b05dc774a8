package org.bimm.baseline;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.survival.Logistic;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** One arm's fitted chance of not yet having switched. Patients are numbered by their place among the arm's rows. */
interface SwitchingModel {
    /** Returns minus the log of a patient's chance of not switching before this time. */
    double hazardBefore(int patient, double time);

    /** Returns the numerator of stabilised weights: a Cox model on the outcome model's covariates. */
    static SwitchingModel marginal(Trial trial, int[] rows, Settings settings, String name, Result.Builder result) {
        return CoxSwitching.fit(
                trial,
                rows,
                patient -> new double[0],
                (owners, starts) ->
                        Regressors.design(trial, settings.get(Settings.COVARIATES), owners, name, result::warn),
                settings,
                name,
                result::warn);
    }

    /** Returns the denominator: logistic if every switch is at progression, and otherwise a Cox model. */
    static SwitchingModel conditional(Trial trial, int[] rows, Settings settings, String name, Result.Builder result) {
        List<String> confounders = settings.get(Settings.SWITCH_COVARIATES);
        if (Arrays.stream(rows)
                .mapToObj(trial::patient)
                .filter(Patient::switched)
                .allMatch(SwitchingModel::switchesAtProgression)) {
            return atProgression(trial, rows, confounders, name, result);
        }
        if (confounders.isEmpty()) {
            return onProgression(trial, rows, settings, name, result);
        }
        Visits visits = trial.visits();
        return CoxSwitching.fit(
                trial,
                rows,
                patient -> Arrays.stream(visits.rows(patient.id()))
                        .mapToDouble(visits::start)
                        .toArray(),
                (owners, starts) -> Regressors.designAt(
                        trial, confounders, owners, i -> Math.max(0, starts[i]), name, result::warn),
                settings,
                name,
                result::warn);
    }

    private static boolean switchesAtProgression(Patient patient) {
        return !Times.before(patient.progressionTime(), patient.switchTime())
                && !Times.before(patient.switchTime(), patient.progressionTime());
    }

    private static SwitchingModel atProgression(
            Trial trial, int[] rows, List<String> confounders, String name, Result.Builder result) {
        int[] places = IntStream.range(0, rows.length)
                .filter(i -> trial.patient(rows[i]).progressed())
                .toArray();
        int[] progressors = Arrays.stream(places).map(i -> rows[i]).toArray();
        boolean[] switched = new boolean[places.length];
        for (int k = 0; k < places.length; k++) {
            switched[k] = trial.patient(progressors[k]).switched();
        }
        Logistic model = Logistic.of(
                switched,
                Regressors.designAt(
                        trial,
                        confounders,
                        progressors,
                        k -> trial.patient(progressors[k]).crossoverTime(),
                        name,
                        result::warn));
        Regressors.requireConverged(model.fit(), name, result::warn);
        double[] jump = new double[rows.length];
        for (int k = 0; k < places.length; k++) {
            jump[places[k]] = -Math.log1p(-model.probability(k));
        }
        return (patient, time) -> Times.before(trial.patient(rows[patient]).crossoverTime(), time) ? jump[patient] : 0;
    }

    /** If only progressors switch, the coefficient of progression is infinite. That is expected, and its limit is right. */
    private static SwitchingModel onProgression(
            Trial trial, int[] rows, Settings settings, String name, Result.Builder result) {
        // Progression counts from just before its time, so that it can explain a switch on the same day.
        ToDoubleFunction<Patient> onset = patient -> patient.progressionTime() * (1 - 4 * Times.TOLERANCE);
        return CoxSwitching.fit(
                trial,
                rows,
                patient -> new double[] {onset.applyAsDouble(patient)},
                (owners, starts) -> {
                    double[] progressed = new double[owners.length];
                    Arrays.setAll(
                            progressed,
                            i -> Math.max(0, starts[i]) >= onset.applyAsDouble(trial.patient(owners[i])) ? 1 : 0);
                    if (Stats.variance(progressed) > 0) {
                        return Design.of("progression", progressed);
                    }
                    result.warn(
                            "Nothing explains who switches, so the weights change little and this is close to cas. Give progression times or --switch-covariates.");
                    return Design.empty();
                },
                settings,
                name,
                warning -> {});
    }
}
