package org.bimm.sampler.internal.imputation;

import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Streams;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.PathDrawer;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.stage.FollowUp;
import org.bimm.stage.Imputation;
import org.bimm.stage.Switcher;
import org.bimm.trial.Patient;
import org.jspecify.annotations.Nullable;

/** Asks any {@link Imputation} about each switcher in turn. */
final class PlainImputer implements GroupImputer {
    private final Imputation rule;
    private final UnswitchedHazard hazard;
    private final int[] places;
    private final double[] state;
    private final @Nullable PathDrawer paths;
    private final RiskPath path = new RiskPath();
    private final double longestFollowUp;
    private final ArmModel.@Nullable RelativeRisks risks;

    /** Each switcher's stream starts afresh from this, so one whose rule takes more random numbers does not disturb the others. */
    private long seed;

    PlainImputer(Imputation rule, UnswitchedHazard hazard, int[] places) {
        this.rule = rule;
        this.hazard = hazard;
        this.places = places;
        state = new double[hazard.draws().model().variables().size()];
        paths = hazard.draws().model().paths().orElse(null);
        longestFollowUp = hazard.data().longestFollowUp();
        risks = hazard.draws().model().risks().orElse(null);
    }

    @Override
    public void load(int draw, Variates variates) {
        hazard.draws().state(draw, state);
        if (risks != null) {
            risks.update(state, variates.gamma());
        }
        if (paths != null) {
            paths.load(state);
        }
        seed = variates.uniform().nextLong();
    }

    @Override
    public void impute(double factor, double[] time, boolean[] event, int offset) {
        for (int i = 0; i < places.length; i++) {
            UniformRandomProvider random = Streams.of(seed, "switcher", i);
            FollowUp imputed = rule.impute(switcher(places[i], factor, random), random);
            time[offset + i] = imputed.time();
            event[offset + i] = imputed.event();
        }
    }

    private Switcher switcher(int place, double factor, UniformRandomProvider random) {
        ArmData data = hazard.data();
        Patient patient = data.patients().get(place);
        double risk = risks == null || paths != null ? 1 : risks.of(Transition.DEATH_AFTER_SWITCH, place);
        PiecewiseHazard without = data.hazardIn(state, hazard.source(), risk * factor);
        PiecewiseHazard with = data.hazardIn(state, Transition.DEATH_AFTER_SWITCH, risk);
        if (paths != null) {
            paths.observed(place, path);
            with = path.times(with);
            path.clear();
            paths.unswitched(place, longestFollowUp - patient.crossoverTime(), random, path);
            without = path.times(without);
        }
        return new Switcher(patient, without, with);
    }
}
