package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.Interpolation;
import org.bimm.internal.Stats;
import org.bimm.stage.IntervalRule;
import org.bimm.stage.Pooling;
import org.jspecify.annotations.Nullable;

/**
 * The way from the draws' refits to one estimate.
 *
 * @param rule how feedback of the hazard ratio into its own imputation is allowed for
 * @param pooling what makes one estimate of many fits
 * @param level the confidence level
 */
public record Inference(IntervalRule rule, Pooling pooling, double level) {
    /** The z at which another pooling's limits are taken, to give its posterior. */
    private static final double[] KNOTS = {0.5, 1, 1.5, 2.5, 3};

    /**
     * Runs the refits that it needs.
     *
     * @throws NotEstimableException if too many have no answer
     */
    public Inferred infer(Refitter refitter) {
        if (!refitter.imputation().usesEffect()) {
            double b = refitter.meanFit().logHazardRatio();
            return pooled(refitter, refitter.at(b, b), null);
        }
        return switch (rule) {
            case FIXED_POINTS -> pooled(refitter, refitter.fixedPoints(), refitter.meanFit()::curve);
            case INVERT_TEST -> new TestInversion(refitter, pooling, level).infer();
        };
    }

    /** Returns about where the log hazard ratio reproduces itself, without an interval. */
    public double roughRoot(Refitter refitter) {
        return new TestInversion(refitter, pooling, level).roughRoot();
    }

    /** Returns the pooled log hazard ratio when every draw is imputed with this one. */
    public double pooledAt(Refitter refitter, double b) {
        return refitter.at(b, b).requireEnough().pool(pooling, level).logHazardRatio();
    }

    private Inferred pooled(Refitter refitter, DrawFits fits, @Nullable Supplier<SearchCurve> curve) {
        Estimate estimate = fits.requireEnough().pool(pooling, level);
        return new Inferred(
                refitter,
                estimate,
                fits,
                false,
                1,
                true,
                curve,
                pooling.equals(Pooling.rubin()) ? null : () -> quantiles(fits, estimate));
    }

    /** Returns the log hazard ratio as a function of z, through the pooling's limits at several levels. */
    private DoubleUnaryOperator quantiles(DrawFits fits, Estimate estimate) {
        NavigableMap<Double, Double> points = new TreeMap<>(Map.of(0.0, estimate.logHazardRatio()));
        DoubleStream.concat(Arrays.stream(KNOTS), DoubleStream.of(Stats.criticalValue(level)))
                .forEach(z -> {
                    Estimate limits = fits.pool(pooling, 1 - Stats.pValue(z));
                    points.put(-z, limits.logLower());
                    points.put(z, limits.logUpper());
                });
        return Interpolation.of(points);
    }
}
