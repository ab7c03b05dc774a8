package org.bimm.model;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.NotEstimableException;

/** Calls a user's prior for one hazard, and turns each of its faults into a message that names the model and hazard. */
record CheckedPrior(String model, Transition hazard, LogHazardPrior prior, double centre) {
    /** Returns a finite log density or −∞. The prior sees a copy in {@code scratch}, so it cannot change the point. */
    double logDensity(double[] point, double[] scratch) {
        System.arraycopy(point, 0, scratch, 0, point.length);
        double value;
        try {
            value = prior.logDensity(scratch, centre);
        } catch (RuntimeException e) {
            throw thrown("logDensity at " + Arrays.toString(point), e);
        }
        if (!(value < Double.POSITIVE_INFINITY)) {
            throw fault("has the log density " + value + " at " + Arrays.toString(point)
                    + ": return a finite number, or negative infinity outside the support");
        }
        return value;
    }

    /** Fills the point with a draw, and returns its log density, which is finite. */
    double draw(double[] point, double[] scratch, UniformRandomProvider random) {
        Arrays.fill(point, Double.NaN);
        try {
            prior.draw(point, centre, random);
        } catch (RuntimeException e) {
            throw thrown("draw", e);
        }
        for (double value : point) {
            if (!Double.isFinite(value)) {
                throw fault("drew " + Arrays.toString(point)
                        + ": give every log rate and every hyperparameter a finite value");
            }
        }
        double logDensity = logDensity(point, scratch);
        if (logDensity == Double.NEGATIVE_INFINITY) {
            throw fault(
                    "drew " + Arrays.toString(point)
                            + ", which is outside the support of its density: make draw and logDensity describe the same distribution");
        }
        return logDensity;
    }

    private NotEstimableException thrown(String where, RuntimeException cause) {
        NotEstimableException fault = fault("threw " + cause + " in " + where + ": correct that method");
        fault.initCause(cause);
        return fault;
    }

    private NotEstimableException fault(String what) {
        return new NotEstimableException(
                "the prior of " + hazard.symbol() + " in the hazard model " + model + " " + what);
    }
}
