package org.bimm.sampler.internal.refit;

import java.util.function.BiFunction;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimate;

/** Hands each trial to any outcome model. */
final class PlainRefit implements SingleRefit {
    private final BiFunction<double[], boolean[], Estimate> model;
    private double variance;

    PlainRefit(BiFunction<double[], boolean[], Estimate> model) {
        this.model = model;
    }

    @Override
    public double fit(double[] time, boolean[] event, double guess) {
        try {
            Estimate estimate = model.apply(time, event);
            variance = estimate.standardError() * estimate.standardError();
            return Double.isFinite(variance) ? estimate.logHazardRatio() : Double.NaN;
        } catch (NotEstimableException e) {
            return Double.NaN;
        }
    }

    @Override
    public double variance() {
        return variance;
    }
}
