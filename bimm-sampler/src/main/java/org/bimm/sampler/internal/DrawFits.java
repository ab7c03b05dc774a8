package org.bimm.sampler.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import org.bimm.Execution;
import org.bimm.internal.Maps;

/** The Cox fit of every draw, made in parallel blocks. A draw without one holds NaN. */
public final class DrawFits {
    /** Draws in one task. It is fixed, so that results do not depend on the number of threads. */
    static final int BLOCK = 250;

    /** Each draw's log hazard ratio. */
    public final double[] logHazardRatio;
    /** Each draw's model-based variance. */
    public final double[] variance;

    private final int[] refits;
    private final boolean[] onJump;

    private DrawFits(int draws) {
        logHazardRatio = new double[draws];
        variance = new double[draws];
        refits = new int[draws];
        onJump = new boolean[draws];
    }

    /** Finds each draw's own fixed point, as the paper does where everyone switched. */
    public static DrawFits fixedPoints(Imputation plan, double[][][] hazards, Centre centre, Execution execution) {
        RootForecast forecast = new RootForecast(plan, hazards, centre);
        return each(plan, hazards, execution, (fitter, fits) -> {
            fitter.expect(centre.logHazardRatio(), 2 * fits.variance.length);
            FixedPoint search = new FixedPoint(fitter::imputeAndRefit);
            return draw -> {
                fits.onJump[draw] = search.solve(forecast.start(hazards, draw), centre.slope(), centre.grain())
                        == FixedPoint.Ending.ON_JUMP;
                fits.refits[draw] = search.evaluations();
                return search.root();
            };
        });
    }

    /**
     * Fits each draw once, imputing with this log hazard ratio where everyone switched. A draw's random numbers are the
     * same at every call.
     */
    public static DrawFits at(double b, Imputation plan, double[][][] hazards, Centre centre, Execution execution) {
        double guess = centre.logHazardRatio() + centre.slope() * (b - centre.logHazardRatio());
        return each(plan, hazards, execution, (fitter, fits) -> {
            fitter.expect(guess, fits.variance.length);
            return draw -> {
                fitter.impute(b);
                return fitter.refit(guess);
            };
        });
    }

    private static DrawFits each(
            Imputation plan,
            double[][][] hazards,
            Execution execution,
            BiFunction<DrawFitter, DrawFits, IntToDoubleFunction> method) {
        int draws = hazards[0][0].length;
        DrawFits fits = new DrawFits(draws);
        execution.run("Refitting", (draws + BLOCK - 1) / BLOCK, () -> {
            DrawFitter fitter = new DrawFitter(plan);
            IntToDoubleFunction fit = method.apply(fitter, fits);
            return block -> {
                fitter.complete("completion", block);
                for (int draw = block * BLOCK; draw < Math.min(draws, (block + 1) * BLOCK); draw++) {
                    fitter.load(hazards, draw);
                    fits.logHazardRatio[draw] = fit.applyAsDouble(draw);
                    fits.variance[draw] = Double.isNaN(fits.logHazardRatio[draw]) ? Double.NaN : fitter.variance();
                }
            };
        });
        return fits;
    }

    /** Pools the fits. */
    public Pooled pooled() {
        return Pooled.of(logHazardRatio, variance);
    }

    /** Returns how the searches for a fixed point went. */
    public Map<String, Object> searchSummary() {
        int jumps = 0;
        for (boolean jump : onJump) {
            jumps += jump ? 1 : 0;
        }
        return Maps.ordered(
                "mean_refits",
                Arrays.stream(refits).average().orElse(0),
                "max_refits",
                Arrays.stream(refits).max().orElse(0),
                "ended_on_jump",
                jumps);
    }
}
