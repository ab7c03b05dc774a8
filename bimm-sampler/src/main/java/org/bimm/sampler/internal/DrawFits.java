package org.bimm.sampler.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.bimm.Execution;
import org.bimm.internal.Maps;

/** The Cox fit of every draw, made in parallel blocks. A draw without one holds NaN. */
public final class DrawFits {
    /** Each draw's log hazard ratio. */
    public final double[] logHazardRatio;
    /** Each draw's model-based variance. */
    public final double[] variance;

    private final int[] refits;
    private final boolean[] onJump;

    /** Makes room for this many draws. */
    public DrawFits(int draws) {
        logHazardRatio = new double[draws];
        variance = new double[draws];
        refits = new int[draws];
        onJump = new boolean[draws];
    }

    /** Finds each draw's own fixed point, as the paper does where everyone switched. */
    public static DrawFits fixedPoints(Imputation plan, double[][][] hazards, Centre centre, Execution execution) {
        RootForecast forecast = new RootForecast(plan, hazards, centre);
        List<ScoreTable> tables = ScoreTable.of(plan, centre.logHazardRatio(), 3L * hazards[0][0].length);
        return each(
                plan, tables, hazards, execution, (fitter, block) -> fitter.findFixedPoints(block, forecast, centre));
    }

    /**
     * Fits each draw once, imputing with this log hazard ratio where everyone switched. A draw's random numbers are the
     * same at every call.
     */
    public static DrawFits at(double b, Imputation plan, double[][][] hazards, Centre centre, Execution execution) {
        double guess = centre.logHazardRatio() + centre.slope() * (b - centre.logHazardRatio());
        List<ScoreTable> tables = ScoreTable.of(plan, guess, hazards[0][0].length);
        return each(plan, tables, hazards, execution, (fitter, block) -> fitter.fitAt(block, b, guess));
    }

    private static DrawFits each(
            Imputation plan,
            List<ScoreTable> tables,
            double[][][] hazards,
            Execution execution,
            ObjIntConsumer<BlockFitter> method) {
        int draws = hazards[0][0].length;
        DrawFits fits = new DrawFits(draws);
        execution.run("Refitting", (draws - 1) / BlockFitter.size(tables) + 1, () -> {
            BlockFitter fitter = new BlockFitter(plan, tables, hazards, fits);
            return block -> method.accept(fitter, block);
        });
        return fits;
    }

    void record(int draw, double estimate, double itsVariance) {
        logHazardRatio[draw] = estimate;
        variance[draw] = Double.isNaN(estimate) ? Double.NaN : itsVariance;
    }

    void record(int draw, FixedPoint search, double itsVariance) {
        record(draw, search.root(), itsVariance);
        onJump[draw] = search.ending() == FixedPoint.Ending.ON_JUMP;
        refits[draw] = search.evaluations();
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
