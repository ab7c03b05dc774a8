package org.bimm.sampler.internal.inference;

import java.util.stream.Stream;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.refit.RefitWorker;

/** One thread's work on blocks of draws. It hands the refit as many trials at a time as that takes. */
final class BlockFitter {
    /** Draws in a block. */
    static final int BLOCK = 1000;

    /** Draws that share a stream of random numbers. */
    static final int STREAM = 250;

    /** The variance is about 4 / deaths, so a step of this many variances changes only a small share of the ranks. */
    private static final double NEARBY = 0.2;

    private final Imputer imputer;
    private final boolean random;
    private final RefitWorker refit;
    private final DrawFits fits;
    private final int capacity;

    // The searches that go on together: each one's draw, and its latest fit.
    private final FixedPoint[] searches;
    private final int[] open;
    private final double[] estimate;
    private final double[] variance;
    private int loaded = -1;

    BlockFitter(ImputationPlan plan, RefitWorker refit, DrawFits fits) {
        imputer = plan.imputer();
        random = plan.isRandom();
        this.refit = refit;
        this.fits = fits;
        capacity = refit.capacity();
        searches = Stream.generate(FixedPoint::new).limit(capacity).toArray(FixedPoint[]::new);
        open = new int[capacity];
        estimate = new double[capacity];
        variance = new double[capacity];
    }

    /** Fits these draws from a guess, after imputing with {@code b}. The first must begin a stream. */
    void fitAt(int first, int end, double b, double guess) {
        for (int from = first; from < end; from += capacity) {
            add(from, Math.min(end, from + capacity), b, guess);
            refit.finish(fits.logHazardRatio(), fits.variance(), from);
        }
    }

    /** Finds the fixed point of each of these draws. */
    void findFixedPoints(int first, int end, RootForecast forecast, PosteriorMeanFit meanFit) {
        for (int from = first; from < end; from += capacity) {
            int count = begin(from, Math.min(end, from + capacity), forecast, meanFit);
            while (count > 0) {
                addOpen(count);
                refit.finish(estimate, variance, 0);
                count = advance(count);
            }
        }
    }

    // Each loop over draws has a method of its own. One that held them all would be compiled as a whole, slowly.

    private void add(int from, int to, double b, double guess) {
        for (int draw = from; draw < to; draw++) {
            if (draw % STREAM == 0) {
                imputer.useStream("completion", draw / STREAM);
            }
            imputer.load(draw);
            imputer.impute(b);
            refit.add(imputer.times(), imputer.events(), guess, false);
        }
    }

    /** Returns how many searches are open. */
    private int begin(int from, int to, RootForecast forecast, PosteriorMeanFit meanFit) {
        int count = 0;
        for (int draw = from; draw < to; draw++) {
            searches[count].begin(forecast.start(draw), meanFit.slope(), meanFit.stepHeight());
            if (searches[count].isOver()) {
                fits.record(draw, searches[count], Double.NaN);
            } else {
                open[count++] = draw;
            }
        }
        return count;
    }

    private void addOpen(int count) {
        for (int k = 0; k < count; k++) {
            boolean nearby = !random && open[k] == loaded && searches[k].stride() < NEARBY * variance[k];
            if (open[k] != loaded) {
                loaded = open[k];
                if (random) {
                    // A draw's search must see the same random numbers each time that it comes back to it.
                    imputer.useStream("fixed point", loaded);
                }
                imputer.load(loaded);
            }
            imputer.impute(searches[k].point());
            refit.add(imputer.times(), imputer.events(), searches[k].point(), nearby);
        }
    }

    /** Takes one step of each open search, and returns how many are still open. */
    private int advance(int count) {
        int left = 0;
        for (int k = 0; k < count; k++) {
            FixedPoint search = searches[k];
            search.advance(estimate[k]);
            if (search.isOver()) {
                fits.record(open[k], search, variance[k]);
            } else {
                searches[k] = searches[left];
                searches[left] = search;
                open[left++] = open[k];
            }
        }
        return left;
    }
}
