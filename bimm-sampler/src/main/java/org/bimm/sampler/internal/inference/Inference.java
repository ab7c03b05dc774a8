package org.bimm.sampler.internal.inference;

import java.util.Map;
import org.bimm.NotEstimableException;

/** A way from the draws' refits to one estimate. */
@FunctionalInterface
public interface Inference {
    /**
     * Runs the refits that it needs.
     *
     * @throws NotEstimableException if too many have no answer
     */
    Inferred infer(Refitter refitter, double level);

    /** Pools one fit per draw, which is enough where imputation does not use the hazard ratio. */
    static Inference pooling() {
        return (refitter, level) -> {
            double b = refitter.centre().logHazardRatio();
            DrawFits fits = refitter.at(b, b);
            return Inferred.pooled(fits, level, Map.of(), null);
        };
    }

    /** Pools each draw's own fixed point, as the paper does where everyone switched. */
    static Inference fixedPoints() {
        return (refitter, level) -> {
            DrawFits fits = refitter.fixedPoints();
            return Inferred.pooled(fits, level, Map.of("fixed_point", fits.searchSummary()), refitter.centre()::curve);
        };
    }

    /** Allows for the feedback of the hazard ratio into its own imputation, by {@link TestInversion}. */
    static Inference testInversion() {
        return TestInversion::infer;
    }

    /** Returns about where test inversion would put the log hazard ratio, without an interval. */
    static double roughly(Refitter refitter) {
        return TestInversion.roughly(refitter);
    }
}
