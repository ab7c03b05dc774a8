package org.bimm.sampler.internal;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Times;
import org.bimm.model.GammaVariates;
import org.bimm.trial.Patient;
import org.jspecify.annotations.Nullable;

/**
 * Completes censored switchers' times. Mapping a censored time shortens follow-up for progressors alone, which is
 * informative censoring. Instead each gets a death, an Exp(1) variate further along their own cumulative hazard, which
 * is censored where they were. A dead switcher's new time is censored at their cutoff.
 */
final class Completion {

    private final double[] limit;
    private final boolean[] censored;
    /** For each switcher, their arm's model, and their place among its patients. */
    private final int[] model;

    private final int[] place;
    private final @Nullable Multipliers[] multipliers;
    private final double[][] states;
    private ZigguratSampler.Exponential exponential;
    private GammaVariates gamma;

    Completion(Imputation plan, UniformRandomProvider random) {

        int count = plan.moving.length;
        limit = new double[count];
        censored = new boolean[count];
        model = new int[count];
        place = new int[count];
        int controls = plan.arms.get(0).patients().size();
        for (int slot = 0; slot < count; slot++) {
            Patient patient = plan.trial.patient(plan.moving[slot]);
            censored[slot] = !patient.event();
            limit[slot] = limit(plan, slot);
            model[slot] = patient.arm().indicator();
            // A sorted trial has its control patients first.
            place[slot] = plan.moving[slot] - model[slot] * controls;
        }
        multipliers = plan.arms.stream()
                .map(arm -> arm.hasMultipliers() ? new Multipliers(arm) : null)
                .toArray(Multipliers[]::new);
        states = plan.arms.stream()
                .map(arm -> new double[arm.variables().size()])
                .toArray(double[][]::new);
        exponential = ZigguratSampler.Exponential.of(random);
        gamma = new GammaVariates(random);
    }

    /** Returns the time at which a switcher's new time is censored. */
    static double limit(Imputation plan, int slot) {
        Patient patient = plan.trial.patient(plan.moving[slot]);
        return patient.event() ? patient.cutoffTime() : patient.time();
    }

    void useStream(UniformRandomProvider random) {
        exponential = ZigguratSampler.Exponential.of(random);
        gamma = new GammaVariates(random);
    }

    /** Draws what is added to each cumulative hazard. A patient's multiplier cancels in the mapping, but not here. */
    void draw(double[][][] hazards, int draw, double[] extra) {
        for (int a = 0; a < states.length; a++) {
            Multipliers own = multipliers[a];
            if (own != null) {
                for (int v = 0; v < states[a].length; v++) {
                    states[a][v] = hazards[a][v][draw];
                }
                own.update(states[a], gamma);
            }
        }
        for (int slot = 0; slot < extra.length; slot++) {
            if (censored[slot]) {
                Multipliers own = multipliers[model[slot]];
                extra[slot] =
                        own == null ? exponential.sample() : exponential.sample() / own.afterProgression[place[slot]];
            }
        }
    }

    void censor(double[] time, boolean[] event) {
        for (int slot = 0; slot < time.length; slot++) {
            event[slot] = !Times.before(limit[slot], time[slot]);
            time[slot] = Math.min(time[slot], limit[slot]);
        }
    }
}
