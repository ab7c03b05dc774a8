package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.math3.analysis.interpolation.SplineInterpolator;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.bimm.NotEstimableException;
import org.bimm.internal.Interpolation;
import org.bimm.survival.internal.Newton;

/**
 * The log posterior of a {@link HazardRegression} without the prior of its switch effect γ, maximised over the other coefficients. It
 * is a cubic spline through fits at fixed γ, and goes on straight beyond them. Immutable.
 */
final class ProfileLikelihood {
    private static final double STEP = 0.5;
    private static final int STEPS_EACH_WAY = 12;

    private final PolynomialSplineFunction spline;
    private final PolynomialSplineFunction slope;
    private final double lowest;
    private final double highest;

    /** The maximising value of each coefficient, as a function of γ. */
    private final List<Interpolation> modes = new ArrayList<>();

    ProfileLikelihood(HazardRegression regression) {
        NavigableMap<Double, Newton> fits = new TreeMap<>();
        for (int k = -STEPS_EACH_WAY; k <= STEPS_EACH_WAY; k++) {
            double effect = k * STEP;
            regression.withSwitchPrior(effect, 0).findMode().ifPresent(fit -> fits.put(effect, fit));
        }
        if (fits.size() < STEPS_EACH_WAY) {
            throw new NotEstimableException(
                    "the likelihood of a switch's effect cannot be maximised over the other coefficients");
        }
        lowest = fits.firstKey();
        highest = fits.lastKey();
        spline = new SplineInterpolator()
                .interpolate(
                        fits.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                        fits.values().stream()
                                .mapToDouble(Newton::logLikelihood)
                                .toArray());
        slope = spline.polynomialSplineDerivative();
        for (int j = 0; j < regression.dimension(); j++) {
            NavigableMap<Double, Double> points = new TreeMap<>();
            for (Map.Entry<Double, Newton> fit : fits.entrySet()) {
                points.put(fit.getKey(), fit.getValue().coefficient(j));
            }
            modes.add(Interpolation.of(points));
        }
    }

    double value(double effect) {
        double within = clamp(effect);
        return spline.value(within) + (effect == within ? 0 : slope.value(within) * (effect - within));
    }

    /** Returns minus the second derivative. */
    double information(double effect) {
        return -slope.derivative().value(clamp(effect));
    }

    double modeOf(int coefficient, double effect) {
        return modes.get(coefficient).applyAsDouble(clamp(effect));
    }

    private double clamp(double effect) {
        return Math.max(lowest, Math.min(highest, effect));
    }
}
