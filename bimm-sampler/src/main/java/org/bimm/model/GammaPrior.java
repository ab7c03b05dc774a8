package org.bimm.model;

import org.apache.commons.numbers.gamma.LogGamma;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * A Gamma distribution with density proportional to λ^(shape − 1) · exp(−rate · λ). As a prior on a hazard it is worth
 * {@code shape} events in {@code rate} units of time at risk.
 *
 * @param shape positive and finite
 * @param rate positive and finite
 */
public record GammaPrior(double shape, double rate) {
    /** Throws {@link InvalidInputException} unless both are positive and finite. */
    public GammaPrior {
        if (!(shape > 0 && rate > 0 && Double.isFinite(shape + rate))) {
            throw new InvalidInputException("`prior` is " + Text.exact(shape) + "," + Text.exact(rate)
                    + ": use a positive, finite shape and rate, such as 1,2.");
        }
    }

    /** Returns the log density of log λ, at this λ. */
    double logDensityOfLog(double value) {
        return shape * Math.log(rate * value) - rate * value - LogGamma.value(shape);
    }

    /** Returns shape / rate. */
    public double mean() {
        return shape / rate;
    }
}
