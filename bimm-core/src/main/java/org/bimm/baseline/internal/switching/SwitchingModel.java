package org.bimm.baseline.internal.switching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.survival.Ties;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** A fitted model of the time to switching in one arm. Patients are numbered by their position among the arm's rows. */
public interface SwitchingModel {
    /** A state with fewer switches than this, and fewer than the other state, is fitted without the confounders. */
    int FEW_SWITCHES = 10;

    /**
     * Returns a patient's cumulative hazard of switching, −log P(no switch before t), as a function of t. After the
     * patient's own switch, their confounders are carried forward. The function serves one thread.
     */
    DoubleUnaryOperator hazardOf(int patient);

    /** Returns the times at which a patient's cumulative hazard can change, if the model has a short list of them. */
    default Optional<double[]> changesOf(int patient) {
        return Optional.empty();
    }

    /** Returns what messages call this arm's model. */
    static String nameIn(Arm arm) {
        return "the " + arm.label() + " arm's switching model";
    }

    /** Returns the numerator of stabilised weights: a Cox model on these baseline covariates. */
    static SwitchingModel marginal(
            Trial trial, int[] rows, List<String> covariates, Ties ties, String name, Consumer<String> warnings) {
        return CoxSwitching.fit(
                trial,
                rows,
                patient -> new double[0],
                (owners, starts) -> Regressors.design(trial, covariates, owners, name, warnings),
                ties,
                name,
                warnings);
    }

    /** Returns the {@code progression} model: a model of its own for each state in which somebody switched. */
    static SwitchingModel byState(
            Trial trial, int[] rows, List<String> confounders, String name, Consumer<String> warnings) {
        List<Patient> switchers = Arrays.stream(rows)
                .mapToObj(trial::patient)
                .filter(Patient::switched)
                .toList();
        List<SwitchingModel> states = new ArrayList<>();
        for (DiscreteTimeSwitching.State state : DiscreteTimeSwitching.State.values()) {
            long own = switchers.stream().filter(state::holdsSwitch).count();
            boolean few = own < FEW_SWITCHES && 2 * own < switchers.size();
            if (own > 0) {
                states.add(new DiscreteTimeSwitching(
                        state, trial, rows, few ? List.of() : confounders, false, name, warnings));
            }
        }
        return patient -> states.stream()
                .map(state -> state.hazardOf(patient))
                .reduce((before, after) -> time -> before.applyAsDouble(time) + after.applyAsDouble(time))
                .orElseThrow();
    }

    /** Returns the {@code cox} model: on the confounders at their current values, or without any on progression. */
    static SwitchingModel sinceEntry(
            Trial trial, int[] rows, List<String> confounders, Ties ties, String name, Consumer<String> warnings) {
        if (confounders.isEmpty()) {
            return onProgression(trial, rows, ties, name);
        }
        Visits visits = trial.visits();
        return CoxSwitching.fit(
                trial,
                rows,
                patient -> Arrays.stream(visits.rows(patient.id()))
                        .mapToDouble(visits::start)
                        .toArray(),
                (owners, starts) ->
                        Regressors.designAt(trial, confounders, owners, i -> Math.max(0, starts[i]), name, warnings),
                ties,
                name,
                warnings);
    }

    /** If only progressors switch, the coefficient of progression is infinite. That is expected, and its limit is right. */
    private static SwitchingModel onProgression(Trial trial, int[] rows, Ties ties, String name) {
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
                    return Stats.variance(progressed) > 0 ? Design.of("progression", progressed) : Design.empty();
                },
                ties,
                name,
                warning -> {});
    }
}
