package org.bimm.sampler.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.Stats;

/**
 * The fit at the posterior mean of the hazards. Every draw starts its search from here or from a {@link RootForecast},
 * so that none depends on which draw a thread happened to do before it.
 */
public final class Centre {
    private static final double SLOPE_SPAN = 0.1;

    private final Imputation plan;
    private final double[][][] means;
    private final DrawFitter fitter;
    private final double logHazardRatio;
    private final double slope;
    private final double grain;

    /** Fits at the mean of these draws, which have an array for each arm and variable. */
    public Centre(Imputation plan, double[][][] hazards) {
        this.plan = plan;
        means = new double[hazards.length][][];
        for (int a = 0; a < hazards.length; a++) {
            means[a] = new double[hazards[a].length][1];
            for (int v = 0; v < means[a].length; v++) {
                means[a][v][0] = Stats.sum(hazards[a][v]) / hazards[a][v].length;
            }
        }
        fitter = new DrawFitter(plan);
        fitter.load(means, 0);
        double estimate = fitter.imputeAndRefit(0);
        // One change of rank moves the score by about 0.25 / n, and n is about as large as the information.
        grain = Double.isNaN(estimate) ? 0 : 0.2 * fitter.variance() * fitter.variance();
        double climb = 0;
        if (plan.needsFixedPoint()) {
            FixedPoint search = new FixedPoint(fitter::imputeAndRefit);
            search.solve(0, 0, grain);
            estimate = search.root();
            climb = Double.isNaN(estimate)
                    ? 0
                    : (map(estimate + SLOPE_SPAN) - map(estimate - SLOPE_SPAN)) / (2 * SLOPE_SPAN);
        }
        logHazardRatio = Double.isNaN(estimate) ? 0 : estimate;
        slope = Double.isNaN(climb) ? 0 : climb;
    }

    /** Returns the log hazard ratio here, or 0 if there is none. */
    public double logHazardRatio() {
        return logHazardRatio;
    }

    /** Returns the slope of g here. */
    public double slope() {
        return slope;
    }

    /** Returns about how high one step of g is. */
    public double grain() {
        return grain;
    }

    /** Returns g around its fixed point. */
    public SearchCurve curve() {
        return SearchCurve.of(
                SearchCurve.Kind.FIXED_POINT,
                IntStream.rangeClosed(-100, 100)
                        .mapToDouble(k -> logHazardRatio + k / 100.0)
                        .toArray(),
                this::map,
                List.of(logHazardRatio));
    }

    private synchronized double map(double b) {
        return fitter.imputeAndRefit(b);
    }

    /** Returns the trial as imputed here, with this log hazard ratio where one is needed. */
    public AdjustedData data(double b) {
        DrawFitter own = new DrawFitter(plan).complete("example", 0);
        own.load(means, 0);
        own.impute(b);
        return own.data();
    }
}
