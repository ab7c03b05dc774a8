package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.internal.Maps;

/** The Cox fit of every draw. A draw without one holds NaN. The arrays are shared, and only this stage writes to them. */
public final class DrawFits {
    private final double[] logHazardRatio;
    private final double[] variance;
    private final double[] imputedWith;
    private final String fault;
    private final int[] refits;
    private final boolean[] onJump;

    private DrawFits(double[] logHazardRatio, double[] imputedWith, String fault) {
        this.logHazardRatio = logHazardRatio;
        this.imputedWith = imputedWith;
        this.fault = fault;
        variance = new double[size()];
        refits = new int[size()];
        onJump = new boolean[size()];
    }

    /** Makes room for draws that are all imputed with one log hazard ratio. */
    static DrawFits imputedWith(double b, int draws) {
        double[] same = new double[draws];
        Arrays.fill(same, b);
        return new DrawFits(new double[draws], same, "the likelihood of the imputed trial is monotone");
    }

    /** Makes room for draws that are each imputed with their own estimate. */
    static DrawFits ofFixedPoints(int draws) {
        double[] roots = new double[draws];
        return new DrawFits(roots, roots, "the fixed point does not exist");
    }

    public int size() {
        return logHazardRatio.length;
    }

    /** Returns each draw's log hazard ratio. */
    public double[] logHazardRatio() {
        return logHazardRatio;
    }

    /** Returns each draw's model-based variance. */
    public double[] variance() {
        return variance;
    }

    /** Returns the log hazard ratio that each draw was imputed with. */
    public double[] imputedWith() {
        return imputedWith;
    }

    /** Returns the draws that have a fit. */
    public int[] fitted() {
        return IntStream.range(0, size())
                .filter(draw -> !Double.isNaN(logHazardRatio[draw]))
                .toArray();
    }

    /** Returns why a draw has no fit, where one has none. */
    public String fault() {
        return fault;
    }

    /** Pools the fits. */
    public Pooled pooled() {
        return Pooled.of(logHazardRatio, variance);
    }

    /** Pools the first so many. */
    Pooled pooled(int draws) {
        return Pooled.of(Arrays.copyOf(logHazardRatio, draws), variance);
    }

    Pooled requirePooled() {
        Pooled pooled = pooled();
        if (!pooled.speaksFor(size())) {
            throw new NotEstimableException("in more than 1% of the draws " + fault);
        }
        return pooled;
    }

    void record(int draw, FixedPoint search, double itsVariance) {
        logHazardRatio[draw] = search.root();
        variance[draw] = Double.isNaN(search.root()) ? Double.NaN : itsVariance;
        onJump[draw] = search.ending() == FixedPoint.Ending.ON_JUMP;
        refits[draw] = search.evaluations();
    }

    /** Returns how the searches for a fixed point went. */
    Map<String, Object> searchSummary() {
        int jumps = 0;
        for (boolean jump : onJump) {
            jumps += jump ? 1 : 0;
        }
        return Maps.ordered(
                "mean_refits", Arrays.stream(refits).average().orElse(0),
                "max_refits", Arrays.stream(refits).max().orElse(0),
                "ended_on_jump", jumps);
    }
}
