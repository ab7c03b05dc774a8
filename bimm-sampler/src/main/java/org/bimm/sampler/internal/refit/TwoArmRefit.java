package org.bimm.sampler.internal.refit;

import java.util.List;
import java.util.function.Supplier;

/**
 * The Cox fit with the arm as its only regressor, allowing for strata and ties. It runs for every draw, so it allocates
 * nothing per fit.
 */
final class TwoArmRefit implements SingleRefit {
    private final RiskSets[] strata;
    private final TwoArmScore score;
    private boolean found;

    private TwoArmRefit(RiskSets[] strata, int patients) {
        this.strata = strata;
        score = new TwoArmScore(patients);
    }

    /** Returns a source of refits that share these strata, of this many patients in all. */
    static Supplier<SingleRefit> prepare(List<Stratum> strata, int patients) {
        return () -> {
            RiskSets[] sets = new RiskSets[strata.size()];
            for (int s = 0; s < sets.length; s++) {
                Stratum own = strata.get(s);
                RiskSets general = new MergedRiskSets(own.fixed, own.slots, own.treated, own.efron);
                sets[s] = own.movesControlsAlone()
                        ? new CountedRiskSets(own.fixed, own.slots, own.efron, general)
                        : general;
            }
            return new TwoArmRefit(sets, patients);
        };
    }

    @Override
    public double fit(double[] time, boolean[] event, double guess) {
        score.clear(guess);
        for (RiskSets stratum : strata) {
            stratum.addTerms(time, event, score);
        }
        double estimate = score.solve();
        found = !Double.isNaN(estimate);
        return estimate;
    }

    @Override
    public double fitNearby(double[] time, boolean[] event, double guess) {
        boolean followed = found;
        for (int s = 0; followed && s < strata.length; s++) {
            followed = strata[s].follow(time, score);
        }
        double estimate = followed ? score.solveNearby() : Double.NaN;
        return Double.isNaN(estimate) ? fit(time, event, guess) : estimate;
    }

    @Override
    public double variance() {
        return score.variance();
    }
}
