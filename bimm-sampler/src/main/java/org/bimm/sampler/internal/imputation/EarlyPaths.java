package org.bimm.sampler.internal.imputation;

import org.bimm.hazard.Cuts;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;

/**
 * Imputes one arm's patients who switched before progression. From the switch on, their course is drawn afresh from the
 * hazards of those who had neither progressed nor switched by then, and is censored where they could no longer be seen.
 */
final class EarlyPaths implements GroupImputer {
    private final UnswitchedHazard hazard;
    private final Cuts cuts;
    private final int[] place;
    private final double[] limit;
    private final double[] state;
    private final ArmModel.RelativeRisks risks;

    /** When each one leaves the first state, and the cumulative hazard that they outlive after that: 0 if they die there. */
    private final double[] leaves;

    private final double[] outlives;

    EarlyPaths(UnswitchedHazard hazard, int[] place, double[] limit) {
        this.hazard = hazard;
        this.place = place;
        this.limit = limit;
        cuts = hazard.data().cuts();
        state = new double[hazard.draws().model().variables().size()];
        risks = hazard.draws().model().risks().orElseThrow();
        leaves = new double[place.length];
        outlives = new double[place.length];
    }

    @Override
    public void load(int draw, Variates variates) {
        risks.update(hazard.draws().state(draw, state), variates.gamma());
        for (int i = 0; i < place.length; i++) {
            double switchTime = hazard.data().patients().get(place[i]).time();
            double death = reach(
                    Transition.DEATH_WITHOUT_PROGRESSION,
                    switchTime,
                    hazard.stayersRisk()
                            * variates.exponential().sample()
                            / risks.of(Transition.DEATH_WITHOUT_PROGRESSION, place[i]));
            double progression = reach(
                    Transition.PROGRESSION,
                    switchTime,
                    variates.exponential().sample() / risks.of(Transition.PROGRESSION, place[i]));
            double after = variates.exponential().sample();
            leaves[i] = Math.min(death, progression);
            outlives[i] = progression < Math.min(death, limit[i])
                    ? after / risks.afterProgressionAt(progression, place[i])
                    : 0;
        }
    }

    @Override
    public void impute(double factor, double[] time, boolean[] event, int offset) {
        for (int i = 0; i < place.length; i++) {
            double death = leaves[i] + reach(Transition.DEATH_WITHOUT_SWITCH, 0, outlives[i] / factor);
            event[offset + i] = death <= limit[i];
            time[offset + i] = Math.min(death, limit[i]);
        }
    }

    /** Returns when a hazard, from this time on, adds up to this much. */
    private double reach(Transition transition, double from, double amount) {
        double left = amount;
        double at = from;
        for (int j = cuts.pieceOf(from); ; j++) {
            double rate = state[transition.index(j, cuts.pieces())];
            if (j + 1 == cuts.pieces() || left <= rate * (cuts.end(j) - at)) {
                return at + left / rate;
            }
            left -= rate * (cuts.end(j) - at);
            at = cuts.end(j);
        }
    }
}
