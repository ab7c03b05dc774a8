package org.bimm.stage;

import org.bimm.estimate.Estimate;
import org.bimm.internal.Stats;

/** See {@link Pooling#rubin}. */
enum RubinPooling implements Pooling {
    INSTANCE;

    @Override
    public Estimate pool(double[] estimates, double[] variances, double level) {
        return Estimate.wald(
                Stats.mean(estimates),
                Math.sqrt(Stats.sum(variances) / variances.length + Stats.variance(estimates)),
                level);
    }
}
