package org.bimm.sampler.internal.imputation;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.PathDrawer;
import org.bimm.trial.Patient;

/**
 * The courses of those who switched at or after progression, where confounders change. A switcher's cumulative hazard comes from their observed
 * path, and is spent along a path that is drawn as it would have been without the switch.
 */
final class LatePaths implements Courses.Source {
    private final UnswitchedHazard hazard;
    private final int[] places;
    private final boolean completes;
    private final PathDrawer drawer;
    private final double[] state;
    private final double[] observed;
    private final double longestFollowUp;

    LatePaths(UnswitchedHazard hazard, int[] places, boolean completes, PathDrawer drawer) {
        this.hazard = hazard;
        this.places = places;
        this.completes = completes;
        this.drawer = drawer;
        state = new double[hazard.draws().model().variables().size()];
        observed = new double[hazard.data().patients().size()];
        longestFollowUp = hazard.data().longestFollowUp();
    }

    @Override
    public void draw(int draw, Variates variates, double leastFactor, Courses courses) {
        drawer.load(hazard.draws().state(draw, state));
        drawer.observedHazards(observed);
        courses.clear(hazard.data().hazardIn(state, Transition.DEATH_WITHOUT_SWITCH, 1), leastFactor);
        for (int place : places) {
            Patient patient = hazard.data().patients().get(place);
            double completion =
                    completes && !patient.event() ? variates.exponential().sample() : 0;
            courses.begin(patient.crossoverTime(), observed[place] + completion);
            double until = Math.min(longestFollowUp, completes ? Completion.limit(patient) : Patient.NEVER);
            // With a stream of its own, a path does not depend on how far the others were drawn.
            drawer.unswitched(
                    place,
                    until - patient.crossoverTime(),
                    new SplitMix64(variates.uniform().nextLong()),
                    courses);
        }
    }
}
