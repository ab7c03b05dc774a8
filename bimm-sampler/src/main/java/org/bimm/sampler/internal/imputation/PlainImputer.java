package org.bimm.sampler.internal.imputation;

import java.util.Arrays;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Streams;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.stage.FollowUp;
import org.bimm.stage.Imputation;
import org.bimm.stage.Switcher;
import org.jspecify.annotations.Nullable;

/** Asks any {@link Imputation} about each switcher in turn. */
final class PlainImputer implements GroupImputer {
    private final Imputation rule;
    private final UnswitchedHazard hazard;
    private final int[] places;
    private final double[] state;
    private final ArmModel.@Nullable RelativeRisks risks;

    /** Each switcher's stream starts afresh from this, so one whose rule takes more random numbers does not disturb the others. */
    private long seed;

    PlainImputer(Imputation rule, UnswitchedHazard hazard, int[] places) {
        this.rule = rule;
        this.hazard = hazard;
        this.places = places;
        state = new double[hazard.draws().model().variables().size()];
        risks = hazard.draws().model().risks().orElse(null);
    }

    @Override
    public void load(int draw, Variates variates) {
        hazard.draws().state(draw, state);
        if (risks != null) {
            risks.update(state, variates.gamma());
        }
        seed = variates.uniform().nextLong();
    }

    @Override
    public void impute(double factor, double[] time, boolean[] event, int offset) {
        for (int i = 0; i < places.length; i++) {
            double risk = risks == null ? 1 : risks.of(Transition.DEATH_AFTER_SWITCH, places[i]);
            Switcher switcher = new Switcher(
                    hazard.data().patients().get(places[i]),
                    scaled(hazard.source(), risk * factor),
                    scaled(Transition.DEATH_AFTER_SWITCH, risk));
            FollowUp imputed = rule.impute(switcher, Streams.of(seed, "switcher", i));
            time[offset + i] = imputed.time();
            event[offset + i] = imputed.event();
        }
    }

    private PiecewiseHazard scaled(Transition transition, double multiple) {
        double[] rates = new double[hazard.data().pieces()];
        Arrays.setAll(rates, j -> multiple * state[transition.index(j, rates.length)]);
        return PiecewiseHazard.of(hazard.data().cuts(), rates);
    }
}
