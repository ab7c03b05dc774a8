package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimate;
import org.bimm.internal.Stats;
import org.bimm.stage.Pooling;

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
        return new DrawFits(
                new double[draws], same, "the likelihood of the imputed trial is monotone, or its refit failed");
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

    /** Returns at most so many of those, evenly spaced. */
    int[] evenlySpaced(int most) {
        return Stats.thinned(fitted(), most);
    }

    /** Returns why a draw has no fit, where one has none. */
    public String fault() {
        return fault;
    }

    /** Pools the fits. */
    public Pooled pooled() {
        return Pooled.of(logHazardRatio, variance);
    }

    /** Returns the first so many. */
    DrawFits first(int draws) {
        return withEstimates(Arrays.copyOf(logHazardRatio, draws));
    }

    /** Returns these fits with their estimates' mean moved by so many of their SDs, and their variance multiplied by a factor. */
    DrawFits adjusted(double shift, double varianceFactor) {
        Pooled now = pooled();
        double mean = now.estimate() + shift * Math.sqrt(now.between());
        double stretch = Math.sqrt(varianceFactor);
        return withEstimates(Arrays.stream(logHazardRatio)
                .map(own -> mean + stretch * (own - now.estimate()))
                .toArray());
    }

    private DrawFits withEstimates(double[] estimates) {
        DrawFits other = new DrawFits(estimates, imputedWith, fault);
        System.arraycopy(variance, 0, other.variance, 0, estimates.length);
        return other;
    }

    /** Pools the draws that have a fit by this rule. */
    Estimate pool(Pooling pooling, double level) {
        int[] fitted = fitted();
        return pooling.pool(
                Arrays.stream(fitted).mapToDouble(draw -> logHazardRatio[draw]).toArray(),
                Arrays.stream(fitted).mapToDouble(draw -> variance[draw]).toArray(),
                level);
    }

    /** Returns these fits, unless too few draws have one. */
    DrawFits requireEnough() {
        if (!pooled().speaksFor(size())) {
            throw new NotEstimableException("in more than 1% of the draws " + fault);
        }
        return this;
    }

    void record(int draw, FixedPoint search, double itsVariance) {
        logHazardRatio[draw] = search.root();
        variance[draw] = Double.isNaN(search.root()) ? Double.NaN : itsVariance;
        onJump[draw] = search.ending() == FixedPoint.Ending.ON_JUMP;
        refits[draw] = search.evaluations();
    }

    /** Returns how the searches for a fixed point went, if there were any. */
    public Optional<FixedPointSearches> searches() {
        int jumps = 0;
        for (boolean jump : onJump) {
            jumps += jump ? 1 : 0;
        }
        IntSummaryStatistics counts = Arrays.stream(refits).summaryStatistics();
        return counts.getMax() == 0
                ? Optional.empty()
                : Optional.of(new FixedPointSearches(counts.getAverage(), counts.getMax(), jumps));
    }
}
