package org.bimm.sampler.internal.inference;

import java.util.List;
import java.util.stream.IntStream;
import org.bimm.estimate.SearchCurve;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.refit.Refits;

/**
 * The fit at the posterior mean of the hazards. Every draw starts its search from here or from a {@link RootForecast},
 * so that none depends on which draw a thread happened to do before it.
 */
final class PosteriorMeanFit {
    private static final double SLOPE_SPAN = 0.1;
    private static final double CHORD_SPAN = 1;

    private final DrawFitter fitter;
    private final double logHazardRatio;
    private final double slope;
    private final double stepHeight;

    /** Takes an imputation of one draw, without random numbers. */
    PosteriorMeanFit(ImputationPlan atMean, Refits refits) {
        fitter = new DrawFitter(atMean, refits).load(0);
        double estimate = map(0);
        // A Cox estimate depends on ranks alone, so it moves in steps. One change of rank moves the score by about 0.25
        // / n
        // for n patients at risk, and n is about as large as the information.
        stepHeight = Double.isNaN(estimate) ? 0 : 0.2 * fitter.variance() * fitter.variance();
        double climb = 0;
        if (atMean.usesEffect()) {
            FixedPoint search = new FixedPoint();
            search.solve(fitter, 0, 0, stepHeight);
            estimate = search.root();
            climb = Double.isNaN(estimate)
                    ? 0
                    : (map(estimate + SLOPE_SPAN) - map(estimate - SLOPE_SPAN)) / (2 * SLOPE_SPAN);
        }
        logHazardRatio = Double.isNaN(estimate) ? 0 : estimate;
        slope = Double.isNaN(climb) ? 0 : climb;
    }

    /** Returns the log hazard ratio here, or 0 if there is none. */
    double logHazardRatio() {
        return logHazardRatio;
    }

    /** Returns the slope of g here. */
    double slope() {
        return slope;
    }

    /** Returns 1 / (1 − s), up to 100, for the slope s of a long chord of g. The slope at one point is too noisy for this. */
    double amplification() {
        double chord = (map(logHazardRatio + CHORD_SPAN) - map(logHazardRatio - CHORD_SPAN)) / (2 * CHORD_SPAN);
        return 1 / (1 - Math.min(0.99, Double.isNaN(chord) ? slope : chord));
    }

    /** Returns about how high one step of g is. */
    double stepHeight() {
        return stepHeight;
    }

    /** Returns g around its fixed point. */
    SearchCurve curve() {
        return SearchCurve.of(
                SearchCurve.Kind.FIXED_POINT,
                IntStream.rangeClosed(-100, 100)
                        .mapToDouble(k -> logHazardRatio + k / 100.0)
                        .toArray(),
                this::map,
                List.of(logHazardRatio));
    }

    private synchronized double map(double b) {
        return fitter.applyAsDouble(b);
    }
}
