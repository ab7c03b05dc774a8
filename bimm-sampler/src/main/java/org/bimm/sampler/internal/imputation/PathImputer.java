package org.bimm.sampler.internal.imputation;

import java.util.stream.Stream;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Times;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.PathDrawer;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.trial.Patient;

/**
 * The built-in rules where confounders change. A switcher's cumulative hazard comes from their observed path, and is spent along a path
 * that is drawn as it would have been without the switch.
 */
final class PathImputer implements GroupImputer {
    private final UnswitchedHazard hazard;
    private final int[] places;
    private final boolean completes;
    private final PathDrawer drawer;
    private final double[] state;
    private final RiskPath observed = new RiskPath();
    private final RiskPath[] drawn;
    private final double[] survived;
    private final double longestFollowUp;
    private PiecewiseHazard baseline = PiecewiseHazard.constant(1);

    PathImputer(UnswitchedHazard hazard, int[] places, boolean completes, PathDrawer drawer) {
        this.hazard = hazard;
        this.places = places;
        this.completes = completes;
        this.drawer = drawer;
        state = new double[hazard.draws().model().variables().size()];
        drawn = Stream.generate(RiskPath::new).limit(places.length).toArray(RiskPath[]::new);
        survived = new double[places.length];
        longestFollowUp = hazard.data().longestFollowUp();
    }

    @Override
    public void load(int draw, Variates variates) {
        drawer.load(hazard.draws().state(draw, state));
        baseline = hazard.data().hazardIn(state, Transition.DEATH_WITHOUT_SWITCH, 1);
        PiecewiseHazard switched = hazard.data().hazardIn(state, Transition.DEATH_AFTER_SWITCH, 1);
        for (int i = 0; i < places.length; i++) {
            Patient patient = hazard.data().patients().get(places[i]);
            drawer.observed(places[i], observed);
            survived[i] = observed.cumulative(switched, patient.time() - patient.crossoverTime())
                    + (completes && !patient.event() ? variates.exponential().sample() : 0);
            double until = Math.min(longestFollowUp, completes ? Completion.limit(patient) : Patient.NEVER);
            drawer.unswitched(places[i], until - patient.crossoverTime(), variates.uniform(), drawn[i]);
        }
    }

    @Override
    public void impute(double factor, double[] time, boolean[] event, int offset) {
        for (int i = 0; i < places.length; i++) {
            Patient patient = hazard.data().patients().get(places[i]);
            double death = patient.crossoverTime() + drawn[i].reach(baseline, survived[i] / factor);
            double limit = completes ? Completion.limit(patient) : Patient.NEVER;
            time[offset + i] = Math.min(death, limit);
            event[offset + i] = completes ? !Times.before(limit, death) : patient.event();
        }
    }
}
