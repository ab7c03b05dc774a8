package org.bimm.sampler.internal.posterior.shared;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import org.bimm.internal.Interpolation;
import org.bimm.survival.internal.Newton;

/**
 * The tuned path, for a normal prior. Changing the trial's log hazard ratio shifts the posterior of the switch effect, and barely
 * changes its spread. So every draw moves as far as the mode does.
 */
record NormalSwitchEffect(HazardRegression regression, BridgePrior prior) implements SwitchEffect {
    @Override
    public CoefficientPrior priorAt(double b) {
        return CoefficientPrior.normal(at(b));
    }

    @Override
    public DoubleBinaryOperator shiftFrom(double b, double[] draws) {
        NavigableMap<Double, Double> modes = new TreeMap<>();
        for (double other : new double[] {b - 1, b, b + 1}) {
            modes.put(other, at(other).mode().coefficient(0));
        }
        Interpolation mode = Interpolation.of(modes);
        double sampledAt = mode.applyAsDouble(b);
        return (effect, other) -> mode.applyAsDouble(other) - sampledAt;
    }

    @Override
    public BridgeFit fitAt(double b) {
        Newton mode = at(b).mode();
        return new BridgeFit(
                prior.centre(b),
                prior.sd(),
                mode.coefficient(0),
                Math.min(1, mode.covariance(0, 0) / (prior.sd() * prior.sd())));
    }

    private HazardRegression at(double b) {
        return regression.withSwitchPrior(prior.centre(b), prior.sd());
    }
}
