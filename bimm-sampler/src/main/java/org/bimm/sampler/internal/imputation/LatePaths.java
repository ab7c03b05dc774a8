package org.bimm.sampler.internal.imputation;

import org.bimm.hazard.PiecewiseHazard;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.PathDrawer;
import org.bimm.sampler.internal.posterior.RiskPath;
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
    private final RiskPath path = new RiskPath();
    private final double longestFollowUp;

    LatePaths(UnswitchedHazard hazard, int[] places, boolean completes, PathDrawer drawer) {
        this.hazard = hazard;
        this.places = places;
        this.completes = completes;
        this.drawer = drawer;
        state = new double[hazard.draws().model().variables().size()];
        longestFollowUp = hazard.data().longestFollowUp();
    }

    @Override
    public Courses draw(int draw, Variates variates) {
        drawer.load(hazard.draws().state(draw, state));
        Courses courses = new Courses(hazard.data().hazardIn(state, Transition.DEATH_WITHOUT_SWITCH, 1), places.length);
        PiecewiseHazard switched = hazard.data().hazardIn(state, Transition.DEATH_AFTER_SWITCH, 1);
        for (int place : places) {
            Patient patient = hazard.data().patients().get(place);
            drawer.observed(place, path);
            double survived = path.cumulative(switched, patient.time() - patient.crossoverTime())
                    + (completes && !patient.event() ? variates.exponential().sample() : 0);
            double until = Math.min(longestFollowUp, completes ? Completion.limit(patient) : Patient.NEVER);
            drawer.unswitched(place, until - patient.crossoverTime(), variates.uniform(), path);
            courses.add(patient.crossoverTime(), survived, path);
        }
        return courses;
    }
}
