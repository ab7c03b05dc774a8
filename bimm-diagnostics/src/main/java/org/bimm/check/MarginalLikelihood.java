package org.bimm.check;

import java.util.Arrays;
import org.apache.commons.numbers.gamma.LogGamma;
import org.bimm.model.HazardPrior;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;

/**
 * The log marginal likelihood of the independent model, in closed form. Each piece with d events in exposure E under a
 * Gamma(a, b) prior adds a·log b − log Γ(a) + log Γ(a + d) − (a + d)·log(b + E).
 *
 * <p>Compare values for one trial in one unit of time. The default prior is centred on the data, which flatters it
 * against a prior fixed in advance.
 */
public final class MarginalLikelihood {
    private MarginalLikelihood() {}

    /** Returns one hazard's part. */
    public static double of(SufficientStatistics data, HazardPrior prior, Transition transition) {
        double shape = prior.get(transition).shape();
        double rate = prior.get(transition).rate();
        double sum = 0;
        for (int j = 0; j < data.pieces(); j++) {
            double after = shape + data.events(transition, j);
            sum += shape * Math.log(rate)
                    - LogGamma.value(shape)
                    + LogGamma.value(after)
                    - after * Math.log(rate + data.exposure(transition, j));
        }
        return sum;
    }

    /** Returns the sum over the four hazards. */
    public static double of(SufficientStatistics data, HazardPrior prior) {
        return Arrays.stream(Transition.values())
                .mapToDouble(transition -> of(data, prior, transition))
                .sum();
    }
}
