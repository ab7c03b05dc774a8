package org.bimm.analysis.internal;

import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.estimate.Result;
import org.bimm.internal.Text;

/**
 * The log marginal likelihood of a conjugate hazard model.
 *
 * @param logMarginalLikelihood summed over the adjusted arms
 */
public record ModelEvidence(double logMarginalLikelihood) implements Output {
    /** Returns that of a result; NaN if it has none. */
    public static double of(Result result) {
        return result.output(ModelEvidence.class)
                .map(ModelEvidence::logMarginalLikelihood)
                .orElse(Double.NaN);
    }

    @Override
    public Map<String, Object> details() {
        return Map.of("log_marginal_likelihood", logMarginalLikelihood);
    }

    @Override
    public Map<String, String> checks() {
        return Map.of("Log marginal likelihood", Text.fixed(logMarginalLikelihood, 1));
    }
}
