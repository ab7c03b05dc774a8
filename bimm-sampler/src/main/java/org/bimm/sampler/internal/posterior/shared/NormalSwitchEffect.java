package org.bimm.sampler.internal.posterior.shared;

import java.util.NavigableMap;
import java.util.TreeMap;
import org.bimm.internal.Interpolation;
import org.bimm.survival.internal.Newton;

/**
 * The tuned path, for a normal prior. Changing the trial's log hazard ratio shifts the posterior of the switch effect, and barely
 * changes its spread. So every draw moves as far as the mode does.
 *
 * @param reference the mode with the prior at a log hazard ratio of 0, from which every other search starts
 */
record NormalSwitchEffect(HazardRegression regression, BridgePrior prior, Newton reference) implements SwitchEffect {
    NormalSwitchEffect(HazardRegression regression, BridgePrior prior) {
        this(
                regression,
                prior,
                regression.withSwitchPrior(prior.centre(0, 0), prior.sd()).mode());
    }

    @Override
    public CoefficientPrior priorAt(double b) {
        return CoefficientPrior.normal(at(prior.centre(b, 0)), modeAt(prior.centre(b, 0)));
    }

    @Override
    public Shift shiftFrom(double b, double[] draws) {
        double sampled = prior.centre(b, 0);
        double reach = prior.dependsOnEffect() ? Math.abs(prior.slope()) : 1;
        NavigableMap<Double, Double> modes = new TreeMap<>();
        for (double centre : new double[] {sampled - reach, sampled, sampled + reach}) {
            modes.put(centre, modeAt(centre).coefficient(0));
        }
        Interpolation mode = Interpolation.of(modes);
        double sampledMode = mode.applyAsDouble(sampled);
        return (effect, other, mediated) -> mode.applyAsDouble(prior.centre(other, mediated)) - sampledMode;
    }

    @Override
    public BridgeFit fitAt(double b, double mediated) {
        double centre = prior.centre(b, mediated);
        Newton mode = modeAt(centre);
        return new BridgeFit(
                centre,
                prior.sd(),
                mode.coefficient(0),
                Math.min(1, mode.covariance(0, 0) / (prior.sd() * prior.sd())));
    }

    @Override
    public double logPrior(double effect, double b, double mediated) {
        double z = prior.sd() > 0 ? (effect - prior.centre(b, mediated)) / prior.sd() : 0;
        return -z * z / 2;
    }

    private Newton modeAt(double centre) {
        return at(centre).modeNear(reference, prior.centre(0, 0));
    }

    private HazardRegression at(double centre) {
        return regression.withSwitchPrior(centre, prior.sd());
    }
}
