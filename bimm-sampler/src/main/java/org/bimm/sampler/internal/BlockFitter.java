package org.bimm.sampler.internal;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One thread's work on blocks of draws. Given tables, it fits them all at once with a {@link BatchFitter}; the draws that
 * this leaves, or else all, it fits one by one. Blocks are fixed, so that results do not depend on the number of threads.
 */
public final class BlockFitter {
    /** Draws that share a stream of random numbers. */
    private static final int STREAM = 250;
    /** With fewer lanes than this, a batch is slower than its draws one by one. */
    private static final int FEWEST_LANES = 48;

    private final DrawFitter single;
    private final DoubleUnaryOperator map;
    private final @Nullable BatchFitter batch;
    private final double[][][] hazards;
    private final DrawFits fits;
    private final int size;
    private final FixedPoint[] searches;
    /** The draws whose searches are not over. */
    private final int[] open;

    /** Reads from an array for each arm and variable, and writes into {@code fits}. */
    public BlockFitter(Imputation plan, List<ScoreTable> tables, double[][][] hazards, DrawFits fits) {
        this.hazards = hazards;
        this.fits = fits;
        size = size(tables);
        single = new DrawFitter(plan);
        map = single::imputeAndRefit;
        batch = tables.isEmpty() ? null : new BatchFitter(plan, single, tables, size);
        open = new int[size];
        searches = new FixedPoint[plan.needsFixedPoint() ? size : 0];
        for (int k = 0; k < searches.length; k++) {
            searches[k] = new FixedPoint(map);
        }
    }

    /** Returns the number of draws in a block. */
    public static int size(List<ScoreTable> tables) {
        return tables.isEmpty() ? STREAM : 4 * STREAM;
    }

    /** Fits each draw of a block from a guess, after imputing with {@code b} where everyone switched. */
    public void fitAt(int block, double b, double guess) {
        int from = block * size;
        int lanes = Math.min(size, fits.variance.length - from);
        for (int lane = 0; lane < lanes; lane++) {
            if (lane % STREAM == 0) {
                single.complete("completion", (from + lane) / STREAM);
            }
            if (batch == null) {
                single.load(hazards, from + lane);
                fitAlone(from + lane, b, guess);
            } else {
                batch.load(lane, hazards, from + lane, b);
            }
        }
        if (batch != null) {
            batch.run(lanes);
            for (int lane = 0; lane < lanes; lane++) {
                double estimate = batch.solve(lane);
                if (Double.isNaN(estimate)) {
                    batch.unload(lane, hazards, from + lane);
                    fitAlone(from + lane, b, guess);
                } else {
                    fits.record(from + lane, estimate, batch.variance());
                }
            }
        }
    }

    /** Finds the fixed point of each draw of a block. */
    public void findFixedPoints(int block, RootForecast forecast, Centre centre) {
        int from = block * size;
        int lanes = Math.min(size, fits.variance.length - from);
        for (int lane = 0; lane < lanes; lane++) {
            open[lane] = from + lane;
            searches[lane].begin(forecast.start(hazards, from + lane), centre.slope(), centre.grain());
        }
        while (batch != null && lanes >= FEWEST_LANES) {
            lanes = stepTogether(batch, from, lanes);
        }
        for (int lane = 0; lane < lanes; lane++) {
            finishAlone(open[lane], searches[open[lane] - from]);
        }
    }

    private void fitAlone(int draw, double b, double guess) {
        single.impute(b);
        fits.record(draw, single.refit(guess), single.variance());
    }

    /** Takes one step of each open search, and returns how many are still open. */
    private int stepTogether(BatchFitter together, int from, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            together.load(lane, hazards, open[lane], searches[open[lane] - from].point());
        }
        together.run(lanes);
        int left = 0;
        for (int lane = 0; lane < lanes; lane++) {
            int draw = open[lane];
            FixedPoint search = searches[draw - from];
            double g = together.solve(lane);
            if (Double.isNaN(g) || search.isOver()) {
                finishAlone(draw, search);
                continue;
            }
            search.advance(g);
            if (search.isOver()) {
                fits.record(draw, search, together.variance());
            } else {
                open[left++] = draw;
            }
        }
        return left;
    }

    private void finishAlone(int draw, FixedPoint search) {
        single.load(hazards, draw);
        search.finish();
        fits.record(draw, search, single.variance());
    }
}
