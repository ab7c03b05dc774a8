package org.bimm.sampler.internal.imputation;

import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Stats;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.EarlyPathDrawer;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * The courses of one arm's patients who switched before progression. Each cumulative hazard that they lived through after the switch, completed by
 * an Exp(1) variate where its event was not seen, is spent on the hazard without a switch. So as the switch nears the progression, the
 * imputation becomes that of a switch at progression.
 *
 * <p>In the first state, the switch multiplies each hazard by a ratio that is drawn from its Gamma posterior under a Gamma(1, 1) prior.
 * Progressions soon after the switch, beyond the number that the later ones imply, are taken to have been foreseen. They keep their time,
 * and count towards the hazard of progression without a switch.
 */
final class EarlyPaths implements Courses.Source {
    private final UnswitchedHazard hazard;
    private final ArmData data;
    private final EarlyFollowUp seen;
    private final EarlyPathDrawer drawer;
    private final double[] limit;
    private final double[] state;
    private final double longestFollowUp;
    private final RiskPath ofProgression = new RiskPath();
    private final RiskPath ofDeath = new RiskPath();

    private final RiskPath later = new RiskPath();

    /**
     * The effect of a switch on progression in one draw.
     *
     * @param ratio its hazard ratio
     * @param foreseen the share of the quick progressions that were foreseen
     * @param correction what multiplies the sampled hazard without a switch, once those count towards it
     */
    private record Effect(double ratio, double foreseen, double correction) {}

    EarlyPaths(UnswitchedHazard hazard, Trial trial, double[] limit) {
        this.hazard = hazard;
        this.limit = limit;
        data = hazard.data();
        seen = new EarlyFollowUp(trial, data);
        drawer = hazard.draws().model().earlyPaths().orElseThrow();
        state = new double[hazard.draws().model().variables().size()];
        longestFollowUp = data.longestFollowUp();
    }

    @Override
    public void draw(int draw, Variates variates, double leastFactor, Courses courses) {
        drawer.load(hazard.draws().state(draw, state));
        seen.load(state, drawer);
        Effect effect = onProgression(variates);
        double onDeath = variates.gamma().next(1 + seen.deaths(), 1 + Stats.sum(seen.ofDeath) / hazard.stayersRisk());
        PiecewiseHazard progressing = data.hazardIn(state, Transition.PROGRESSION, effect.correction());
        PiecewiseHazard dying = data.hazardIn(state, Transition.DEATH_WITHOUT_PROGRESSION, 1 / hazard.stayersRisk());
        PiecewiseHazard switched = data.hazardIn(state, Transition.DEATH_AFTER_SWITCH, 1);
        // All share one stream of random numbers, so every course is drawn to its end.
        courses.clear(data.hazardIn(state, Transition.DEATH_WITHOUT_SWITCH, 1), 0);
        for (int i = 0; i < limit.length; i++) {
            int place = seen.places[i];
            double until = Math.min(limit[i], longestFollowUp);
            double foreseen = seen.progressed[i] && seen.ofProgression[i] <= EarlyFollowUp.SOON ? effect.foreseen() : 0;
            double toProgression =
                    (foreseen + (1 - foreseen) * effect.ratio()) * effect.correction() * seen.ofProgression[i];
            double toDeath = onDeath * seen.ofDeath[i] / hazard.stayersRisk();
            drawer.unswitched(place, until, variates.uniform(), ofProgression, ofDeath);
            double progression = ofProgression.reach(progressing, toProgression + unless(seen.progressed[i], variates));
            double death = ofDeath.reach(dying, toDeath + unless(seen.died[i], variates));
            if (progression < Math.min(death, limit[i])) {
                double outlives = afterProgression(i, switched, variates);
                drawer.unswitchedAfterProgression(place, progression, until - progression, variates.uniform(), later);
                courses.add(progression, outlives, later);
            } else {
                // One who progresses only after their limit is censored there.
                courses.addEnd(death < progression ? death : Patient.NEVER);
            }
        }
    }

    private Effect onProgression(Variates variates) {
        int soon = seen.progressionsWithin(EarlyFollowUp.SOON);
        double expectedSoon = seen.expectedWithin(EarlyFollowUp.SOON);
        int afterwards = seen.progressionsWithin(Double.POSITIVE_INFINITY) - soon;
        double expectedAfterwards = seen.expectedWithin(Double.POSITIVE_INFINITY) - expectedSoon;
        double excess = Math.max(0, soon - expectedSoon * (1 + afterwards) / (1 + expectedAfterwards));
        // Without any event, the hazard's default prior is centred on half of one.
        double unswitched = Math.max(0.5, data.events(Transition.PROGRESSION));
        double correction = 1 + excess / unswitched;
        double ratio = variates.gamma().next(1 + afterwards, 1 + correction * expectedAfterwards);
        return new Effect(Math.min(ratio, seen.largestRatio), soon > 0 ? excess / soon : 0, correction);
    }

    /** Returns the cumulative hazard that a patient outlives after progression. */
    private double afterProgression(int i, PiecewiseHazard switched, Variates variates) {
        Patient patient = data.observed(seen.places[i]);
        if (!seen.progressed[i]) {
            return variates.exponential().sample();
        }
        drawer.observedAfterProgression(seen.places[i], later);
        return later.cumulative(switched, patient.time() - patient.progressionTime())
                + unless(patient.event(), variates);
    }

    /** Returns what completes a cumulative hazard, unless its event happened. */
    private static double unless(boolean happened, Variates variates) {
        return happened ? 0 : variates.exponential().sample();
    }
}
