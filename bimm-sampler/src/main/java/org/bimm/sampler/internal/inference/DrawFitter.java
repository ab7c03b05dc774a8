package org.bimm.sampler.internal.inference;

import java.util.function.DoubleUnaryOperator;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.refit.RefitWorker;
import org.bimm.sampler.internal.refit.Refits;

/** The map g of one draw at a time: it imputes with a log hazard ratio, refits, and returns the new one. */
final class DrawFitter implements DoubleUnaryOperator {
    private final Imputer imputer;
    private final RefitWorker refit;
    private final double[] estimate = new double[1];
    private final double[] variance = new double[1];

    DrawFitter(ImputationPlan imputation, Refits refits) {
        imputer = imputation.imputer();
        refit = refits.oneByOne();
    }

    DrawFitter load(int draw) {
        imputer.load(draw);
        return this;
    }

    /** Returns NaN if the likelihood has no maximum. Where imputation does not use b, it is only the starting guess. */
    @Override
    public double applyAsDouble(double b) {
        imputer.impute(b);
        refit.add(imputer.times(), imputer.events(), b, false);
        refit.finish(estimate, variance, 0);
        return estimate[0];
    }

    /** Returns the model-based variance of the last refit. */
    double variance() {
        return variance[0];
    }
}
