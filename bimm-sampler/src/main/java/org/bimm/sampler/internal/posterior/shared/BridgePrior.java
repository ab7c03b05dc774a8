package org.bimm.sampler.internal.posterior.shared;

import org.bimm.sampler.internal.posterior.ModelData;
import org.bimm.stage.Bridge;

/**
 * The prior of one arm's switch effect γ, given the trial's log hazard ratio b. The bridge is to the causal effect. The effect that is
 * seen, against stayers who die at R times the switchers' own rate, is lower by log R.
 * It is the whole effect that is bridged: γ, plus any that is mediated by the confounders.
 *
 * @param bridge its density
 * @param slope what multiplies b to give the overall effect in this arm
 * @param scale the bridge's scale, if it has one; +∞ for no bridge
 * @param logStayersRisk log R
 */
public record BridgePrior(Bridge bridge, double slope, double scale, double logStayersRisk) {
    /** The SD of γ about 0 where there is no bridge, which allows ratios from 1/50 to 50. */
    static final double WEAK = 2;

    private static final double WIDEST_DRIFT = 0.5;

    /** A bridge whose width is proportional to the overall effect has no density at 0, so that effect is kept this far from 0. */
    private static final double LEAST_OVERALL = 1e-3;

    /** Returns whether there is a bridge, rather than a weak prior about no effect. */
    public boolean isPresent() {
        return !bridge.hasScale() || Double.isFinite(scale);
    }

    /** Returns whether the prior changes with b. */
    public boolean dependsOnEffect() {
        return isPresent() && slope != 0;
    }

    boolean isNormal() {
        return bridge.equals(Bridge.normal()) || !isPresent() || (bridge.hasScale() && scale == 0);
    }

    double centre(double b, double mediated) {
        return (isPresent() ? slope * b - mediated : 0) - logStayersRisk;
    }

    /** Returns the SD of a prior that {@link #isNormal}. */
    double sd() {
        return isPresent() ? scale : WEAK;
    }

    /** A switch's effect may drift by the bridge's scale, up to a half, so that a fixed effect is fixed throughout. */
    double driftSd() {
        return bridge.hasScale() ? Math.min(WIDEST_DRIFT, scale) : WIDEST_DRIFT;
    }

    /** States the priors of γ and its drift at this b. The density of a bridge that is not normal is its author's to supply. */
    void describe(ModelData into, double b) {
        if (isNormal()) {
            into.put("switch_effect_prior_mean", centre(b, 0));
            into.put("switch_effect_prior_sd", sd());
        } else {
            into.put("switch_effect_prior_overall", slope * b);
            into.put("switch_effect_prior_offset", logStayersRisk);
            if (bridge.hasScale()) {
                into.put("switch_effect_prior_scale", scale);
            }
        }
        into.put("switch_drift_prior_sd", driftSd());
    }

    double logDensity(double effect, double b, double mediated) {
        double overall = slope * b;
        boolean vanishes = !bridge.hasScale() && Math.abs(overall) < LEAST_OVERALL;
        return bridge.logDensity(
                effect + mediated + logStayersRisk, vanishes ? Math.copySign(LEAST_OVERALL, overall) : overall, scale);
    }
}
