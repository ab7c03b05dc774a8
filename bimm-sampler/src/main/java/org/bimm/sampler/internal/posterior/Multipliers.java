package org.bimm.sampler.internal.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.bimm.hazard.internal.Spans;
import org.bimm.model.GammaVariates;
import org.bimm.model.Transition;
import org.bimm.survival.internal.Columns;
import org.bimm.trial.Patient;

/** Each patient's frailty and covariate effect under one state of a chain. Each instance serves one thread. */
final class Multipliers implements ArmModel.RelativeRisks {
    /** Each patient's frailty, which multiplies the hazards before progression. */
    final double[] frailty;
    /** Their frailty times exp(x·γ), which multiplies those after it. */
    final double[] afterProgression;

    final double[] relativeRisk;
    /** Each patient's cumulative hazards, without multipliers. */
    final double[] hazardBefore;

    final double[] hazardAfter;
    final int[] transitions;
    final double[] standardised;

    private final SeparateHazards model;
    private final int pieces;
    private final Spans first;
    private final Spans unswitched;
    private final Spans waiting;
    private final Spans switched;

    /** Makes room for this arm. */
    Multipliers(SeparateHazards model) {
        this.model = model;
        List<Patient> patients = model.data().patients();
        int n = patients.size();
        pieces = model.data().cuts().pieces();
        first = spans(Transition.PROGRESSION::exit);
        unswitched = spans(patient -> patient.progressed() ? Transition.DEATH_WITHOUT_SWITCH.exit(patient) : 0);
        waiting = spans(patient -> patient.switched() ? Transition.DEATH_AFTER_SWITCH.entry(patient) : 0);
        switched = spans(patient -> patient.switched() ? Transition.DEATH_AFTER_SWITCH.exit(patient) : 0);
        transitions = patients.stream()
                .mapToInt(patient -> (patient.event() ? 1 : 0) + (patient.progressed() ? 1 : 0))
                .toArray();
        frailty = new double[n];
        Arrays.fill(frailty, 1);
        afterProgression = frailty.clone();
        relativeRisk = frailty.clone();
        hazardBefore = new double[n];
        hazardAfter = new double[n];
        standardised = new double[model.confounders().scale.length];
    }

    private Spans spans(ToDoubleFunction<Patient> end) {
        return new Spans(
                model.data().patients().stream().mapToDouble(end).toArray(),
                model.data().cuts());
    }

    @Override
    public double of(Transition transition, int patient) {
        return transition.followsProgression() ? afterProgression[patient] : frailty[patient];
    }

    /** Draws the frailties from their conditional posterior. */
    @Override
    public void update(double[] state, GammaVariates gamma) {
        setCoefficients(state);
        if (model.model().hasFrailty()) {
            setHazards(state);
            drawFrailties(state[model.varianceIndex()], gamma);
        }
        combine();
    }

    /** Writes each patient's log-likelihood. A frailty is integrated out: d transitions give (1 + v)^[d = 2] · (1 + vH)^−(1/v + d). */
    void logLikelihood(int[][] cells, double[] state, double[] into) {
        setCoefficients(state);
        setHazards(state);
        double variance = model.model().hasFrailty() ? state[model.varianceIndex()] : 0;
        double[] logs = Arrays.stream(state, 0, 4 * pieces).map(Math::log).toArray();
        for (int i = 0; i < into.length; i++) {
            into[i] = variance > 0
                    ? -(1 / variance + transitions[i]) * Math.log1p(variance * totalHazard(i))
                    : -totalHazard(i);
            into[i] += transitions[i] == 2 ? Math.log((1 + variance) * relativeRisk[i]) : 0;
            for (int cell : cells[i]) {
                into[i] += logs[cell];
            }
        }
    }

    void setCoefficients(double[] state) {
        if (standardised.length > 0) {
            for (int j = 0; j < standardised.length; j++) {
                standardised[j] = state[model.coefficientIndex() + j] * model.confounders().scale[j];
            }
            Columns.predict(standardised, model.confounders().columns, relativeRisk);
            for (int i = 0; i < relativeRisk.length; i++) {
                relativeRisk[i] = Math.exp(relativeRisk[i]);
            }
        }
    }

    void setHazards(double[] state) {
        Arrays.fill(hazardBefore, 0);
        Arrays.fill(hazardAfter, 0);
        first.addHazard(state, Transition.DEATH_WITHOUT_PROGRESSION.index(0, pieces), 1, hazardBefore);
        first.addHazard(state, Transition.PROGRESSION.index(0, pieces), 1, hazardBefore);
        switched.addHazard(state, Transition.DEATH_AFTER_SWITCH.index(0, pieces), 1, hazardAfter);
        waiting.addHazard(state, Transition.DEATH_AFTER_SWITCH.index(0, pieces), -1, hazardAfter);
        unswitched.addHazard(state, Transition.DEATH_WITHOUT_SWITCH.index(0, pieces), 1, hazardAfter);
    }

    double totalHazard(int patient) {
        return hazardBefore[patient] + relativeRisk[patient] * hazardAfter[patient];
    }

    void drawFrailties(double variance, GammaVariates gamma) {
        for (int i = 0; i < frailty.length; i++) {
            frailty[i] = gamma.next(1 / variance + transitions[i], 1 / variance + totalHazard(i));
        }
    }

    void combine() {
        for (int i = 0; i < frailty.length; i++) {
            afterProgression[i] = frailty[i] * relativeRisk[i];
        }
    }

    /** Sets the exposure of each piece to the patients' time at risk, weighted by their multipliers. */
    void weigh(double[] exposure) {
        Arrays.fill(exposure, 0);
        first.addExposure(frailty, 1, exposure, Transition.DEATH_WITHOUT_PROGRESSION.index(0, pieces));
        System.arraycopy(
                exposure,
                Transition.DEATH_WITHOUT_PROGRESSION.index(0, pieces),
                exposure,
                Transition.PROGRESSION.index(0, pieces),
                pieces);
        unswitched.addExposure(afterProgression, 1, exposure, Transition.DEATH_WITHOUT_SWITCH.index(0, pieces));
        switched.addExposure(afterProgression, 1, exposure, Transition.DEATH_AFTER_SWITCH.index(0, pieces));
        waiting.addExposure(afterProgression, -1, exposure, Transition.DEATH_AFTER_SWITCH.index(0, pieces));
        for (int cell = 0; cell < exposure.length; cell++) {
            exposure[cell] = Math.max(0, exposure[cell]);
        }
    }
}
