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
        Estimate estimate;
        try {
            estimate = model.apply(time, event);
        } catch (NotEstimableException e) {
            return Double.NaN;
        }
        if (Double.isNaN(estimate.standardError())) {
            throw new NotEstimableException("the refit gave no standard error, which pooling needs");
        }
        variance = estimate.standardError() * estimate.standardError();
        return Double.isFinite(variance) ? estimate.logHazardRatio() : Double.NaN;
    }

    @Override
    public double variance() {
        return variance;
    }
}
