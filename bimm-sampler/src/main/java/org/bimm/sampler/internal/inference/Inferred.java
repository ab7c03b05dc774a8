package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.SearchCurve;
import org.jspecify.annotations.Nullable;

/**
 * What an {@link Inference} found.
 *
 * @param estimate the answer
 * @param fits each draw's fit, at that answer
 * @param feedback how many times the pooled standard error the answer's is
 * @param firmLimits false if an inverted test is nearly flat, or turns back, near a limit
 * @param details the figures of this kind of inference
 * @param curve the function that was searched, if any was
 * @param toPosterior where a test was inverted, what turns the draws' noisy estimates into draws of the answer
 */
public record Inferred(
        Estimate estimate,
        DrawFits fits,
        double feedback,
        boolean firmLimits,
        Map<String, Object> details,
        @Nullable Supplier<SearchCurve> curve,
        @Nullable UnaryOperator<double[]> toPosterior) {
    static Inferred pooled(
            DrawFits fits, double level, Map<String, Object> details, @Nullable Supplier<SearchCurve> curve) {
        Pooled pooled = fits.requirePooled();
        return new Inferred(
                Estimate.wald(pooled.estimate(), pooled.standardError(), level), fits, 1, true, details, curve, null);
    }

    /** Returns whether the interval is that of an inverted test, rather than the pooled one. */
    public boolean invertsTest() {
        return toPosterior != null;
    }

    /** Returns a draw from the posterior of the log hazard ratio for each draw of the hazards. */
    public double[] posterior(UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[] noisy = new double[fits.size()];
        Arrays.setAll(noisy, k -> fits.logHazardRatio()[k] + Math.sqrt(fits.variance()[k]) * normal.sample());
        return toPosterior == null ? noisy : toPosterior.apply(noisy);
    }
}
