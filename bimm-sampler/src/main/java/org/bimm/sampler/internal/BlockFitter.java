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
    private final @Nullable BatchFitter batch;
    private final double[][][] hazards;
    private final DrawFits fits;
    private final int size;
    private final FixedPoint[] searches;
    /** The draws whose searches go on together. */
    private final int[] open;

    /** Reads from an array for each arm and variable, and writes into {@code fits}. */
    public BlockFitter(Imputation plan, List<ScoreTable> tables, double[][][] hazards, DrawFits fits) {
        this.hazards = hazards;
        this.fits = fits;
        size = size(tables);
        single = new DrawFitter(plan);
        DoubleUnaryOperator map = single::imputeAndRefit;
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
        if (batch == null) {
            single.complete("completion", block);
            fitAlone(from, lanes, b, guess);
            return;
        }
        for (int first = 0; first < lanes; first += STREAM) {
            single.complete("completion", (from + first) / STREAM);
            load(batch, from, first, Math.min(lanes, first + STREAM), b);
        }
        batch.run(lanes);
        for (int lane = collect(batch, from, 0, lanes); lane < lanes; lane = collect(batch, from, lane + 1, lanes)) {
            batch.unload(lane, hazards, from + lane);
            refit(from + lane, b, guess);
        }
    }

    /** Finds the fixed point of each draw of a block. */
    public void findFixedPoints(int block, RootForecast forecast, Centre centre) {
        int from = block * size;
        int draws = Math.min(size, fits.variance.length - from);
        int lanes = begin(from, draws, forecast, centre);
        while (batch != null && lanes >= FEWEST_LANES) {
            loadOpen(batch, from, lanes);
            batch.run(lanes);
            lanes = advance(batch, from, lanes);
        }
        finishAlone(from, draws);
    }

    // Each loop over lanes has a method of its own. One that held them all would be compiled as a whole, slowly.

    private void fitAlone(int from, int draws, double b, double guess) {
        for (int draw = from; draw < from + draws; draw++) {
            single.load(hazards, draw);
            refit(draw, b, guess);
        }
    }

    private void refit(int draw, double b, double guess) {
        single.impute(b);
        fits.record(draw, single.refit(guess), single.variance());
    }

    private void load(BatchFitter together, int from, int first, int end, double b) {
        for (int lane = first; lane < end; lane++) {
            together.load(lane, hazards, from + lane, b);
        }
    }

    /** Records the lanes' fits until one has none, and returns where it stopped. */
    private int collect(BatchFitter together, int from, int first, int lanes) {
        for (int lane = first; lane < lanes; lane++) {
            double estimate = together.solve(lane);
            if (Double.isNaN(estimate)) {
                return lane;
            }
            fits.record(from + lane, estimate, together.variance());
        }
        return lanes;
    }

    /** Returns how many searches are open. */
    private int begin(int from, int draws, RootForecast forecast, Centre centre) {
        int lanes = 0;
        for (int k = 0; k < draws; k++) {
            searches[k].begin(forecast.start(hazards, from + k), centre.slope(), centre.grain());
            if (searches[k].isOver()) {
                fits.record(from + k, searches[k], Double.NaN);
            } else {
                open[lanes++] = from + k;
            }
        }
        return lanes;
    }

    private void loadOpen(BatchFitter together, int from, int lanes) {
        for (int lane = 0; lane < lanes; lane++) {
            together.load(lane, hazards, open[lane], searches[open[lane] - from].point());
        }
    }

    /** Takes one step of each open search, and returns how many can go on together. */
    private int advance(BatchFitter together, int from, int lanes) {
        int left = 0;
        for (int lane = 0; lane < lanes; lane++) {
            int draw = open[lane];
            FixedPoint search = searches[draw - from];
            double g = together.solve(lane);
            if (Double.isNaN(g)) {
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

    private void finishAlone(int from, int draws) {
        for (int k = 0; k < draws; k++) {
            if (!searches[k].isOver()) {
                single.load(hazards, from + k);
                searches[k].finish();
                fits.record(from + k, searches[k], single.variance());
            }
        }
    }
}
