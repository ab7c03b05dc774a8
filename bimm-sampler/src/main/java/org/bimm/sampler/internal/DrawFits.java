package org.bimm.sampler.internal;

import java.util.Arrays;
import java.util.Map;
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

    /** Fits as the paper does: once per draw, or to a fixed point where everyone switched. */
    public static DrawFits of(Imputation plan, double[][][] hazards, Centre centre, Execution execution) {
        int draws = hazards[0][0].length;
        DrawFits fits = new DrawFits(draws);
        boolean searches = plan.needsFixedPoint();
        execution.run("Refitting", (draws + BLOCK - 1) / BLOCK, () -> {
            DrawFitter fitter = new DrawFitter(plan);
            FixedPoint search = new FixedPoint(fitter::imputeAndRefit);
            return block -> {
                for (int draw = block * BLOCK; draw < Math.min(draws, (block + 1) * BLOCK); draw++) {
                    fitter.load(hazards, draw);
                    if (searches) {
                        fits.onJump[draw] = search.solve(centre.logHazardRatio(), centre.slope(), centre.grain())
                                == FixedPoint.Ending.ON_JUMP;
                        fits.refits[draw] = search.evaluations();
                    }
                    fits.logHazardRatio[draw] =
                            searches ? search.root() : fitter.imputeAndRefit(centre.logHazardRatio());
                    fits.variance[draw] = Double.isNaN(fits.logHazardRatio[draw]) ? Double.NaN : fitter.variance();
                }
            };
        });
        return fits;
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
