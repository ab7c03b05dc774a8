package org.bimm.sampler.internal.imputation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.internal.Times;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.trial.Patient;
import org.jspecify.annotations.Nullable;

/**
 * Completes one arm's censored switchers' times. Mapping a censored time shortens follow-up for progressors alone, which
 * is informative censoring. Instead each gets a death, an Exp(1) variate further along their own cumulative hazard, which
 * is censored where they were. A dead switcher's new time is censored at their cutoff.
 */
final class Completion {
    private final HazardDraws draws;

    /** Each switcher's place in the arm. */
    private final int[] place;

    private final int[] censored;
    private final double[] limit;
    private final double[] extra;
    private final double[] state;
    private final ArmModel.@Nullable RelativeRisks risks;

    Completion(HazardDraws draws, int[] place) {
        this.draws = draws;
        this.place = place;
        List<Patient> patients = draws.model().data().patients();
        censored = IntStream.range(0, place.length)
                .filter(i -> !patients.get(place[i]).event())
                .toArray();
        limit = Arrays.stream(place).mapToDouble(i -> limit(patients.get(i))).toArray();
        extra = new double[place.length];
        state = new double[draws.model().variables().size()];
        risks = draws.model().risks().orElse(null);
    }

    /** Returns the time at which a switcher's new time is censored. */
    static double limit(Patient patient) {
        return patient.event() ? patient.cutoffTime() : patient.time();
    }

    /** Takes the patients' multipliers under a draw. They cancel in the mapping, but not here. */
    void load(int draw, Variates variates) {
        if (risks != null) {
            risks.update(draws.state(draw, state), variates.gamma());
        }
    }

    /** Draws what is added to each cumulative hazard. */
    void draw(Variates variates) {
        for (int i : censored) {
            extra[i] = variates.exponential().sample()
                    / (risks == null ? 1 : risks.of(Transition.DEATH_AFTER_SWITCH, place[i]));
        }
    }

    double[] extra() {
        return extra;
    }

    void censor(double[] time, boolean[] event, int offset) {
        for (int i = 0; i < limit.length; i++) {
            double death = time[offset + i];
            event[offset + i] = !Times.before(limit[i], death);
            time[offset + i] = death < limit[i] ? death : limit[i];
        }
    }
}
