package org.bimm.sampler.internal.summary;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.sampler.internal.inference.Pooled;

/**
 * How the variance of the estimate divides, and what its Monte Carlo error is scaled by.
 *
 * @param pooled the means and variances of the draws' fits
 * @param warmup the steps discarded from each chain
 * @param feedback how many times the pooled standard error the answer's is
 * @param invertsTest whether a test was inverted, without which the feedback is not allowed for
 */
public record PoolingSummary(Pooled pooled, int warmup, double feedback, boolean invertsTest) implements Output {
    @Override
    public Map<String, Object> details() {
        Map<String, Object> details = Maps.ordered(
                "draws",
                pooled.used(),
                "warmup",
                warmup,
                "within",
                pooled.within(),
                "between",
                pooled.between(),
                "imputation_share",
                imputationShare());
        if (invertsTest) {
            details.put("feedback", feedback);
        }
        return details;
    }

    @Override
    public List<String> diagnostics() {
        return List.of(Text.percent(imputationShare()) + " of the variance is due to imputation.");
    }

    private double imputationShare() {
        return pooled.between() / (pooled.within() + pooled.between());
    }
}
