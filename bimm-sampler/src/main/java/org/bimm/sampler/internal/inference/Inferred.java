package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Stats;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Inference} found.
 *
 * @param refitter what imputed and refitted the draws
 * @param estimate the answer
 * @param fits each draw's fit, at that answer
 * @param invertsTest whether the interval is that of an inverted test, rather than the pooled one
 * @param feedback how many times the pooled standard error the answer's is
 * @param firmLimits false if an inverted test is nearly flat, or turns back, near a limit
 * @param curve the function that was searched, if any was
 * @param quantiles the log hazard ratio's quantile at each standard normal one, unless the interval is by Rubin's rules
 */
public record Inferred(
        Refitter refitter,
        Estimate estimate,
        DrawFits fits,
        boolean invertsTest,
        double feedback,
        boolean firmLimits,
        @Nullable Supplier<SearchCurve> curve,
        @Nullable Supplier<DoubleUnaryOperator> quantiles) {

    /**
     * Returns 1 / (1 − slope), for the slope at which the refit follows the log hazard ratio that it was imputed with. An inverted
     * test has measured it across its interval, if that is bounded. Otherwise it is measured at the posterior mean of the hazards.
     */
    public double amplification() {
        if (!refitter.imputation().usesEffect()) {
            return 1;
        }
        return invertsTest && !Double.isNaN(estimate.standardError())
                ? feedback
                : refitter.meanFit().amplification();
    }

    /**
     * Returns a draw from the posterior of the log hazard ratio for each draw of the hazards: its estimate plus its own sampling error.
     * Where there are quantiles, each takes the one that its rank stands for, and so keeps its dependence on the hazards.
     */
    public double[] posterior(UniformRandomProvider random) {
        double[] errors = samplingErrors(random);
        double[] draws = new double[fits.size()];
        Arrays.setAll(draws, k -> fits.logHazardRatio()[k] + Math.sqrt(fits.variance()[k]) * errors[k]);
        if (quantiles != null) {
            DoubleUnaryOperator quantile = quantiles.get();
            int[] fitted = fits.fitted();
            int[] order = IndexSort.of(
                    Arrays.stream(fitted).mapToDouble(k -> draws[k]).toArray());
            for (int rank = 0; rank < order.length; rank++) {
                double b = quantile.applyAsDouble(Stats.normalQuantile((rank + 0.5) / order.length));
                draws[fitted[order[rank]]] = Math.max(-FallingCurve.FARTHEST, Math.min(FallingCurve.FARTHEST, b));
            }
        }
        return draws;
    }

    /** Returns each draw's sampling error in the {@link #posterior} from the same stream, in its own standard errors. */
    public double[] samplingErrors(UniformRandomProvider random) {
        return ZigguratSampler.NormalizedGaussian.of(random)
                .samples(fits.size())
                .toArray();
    }
}
