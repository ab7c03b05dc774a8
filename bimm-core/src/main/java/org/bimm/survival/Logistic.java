package org.bimm.survival;

import java.util.Arrays;
import org.bimm.survival.internal.Likelihood;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.Standardised;

/** Logistic regression with an intercept, and its fitted probabilities. */
public final class Logistic {
    private final RegressionFit fit;
    private final double[] probabilities;

    private Logistic(RegressionFit fit, double[] probabilities) {
        this.fit = fit;
        this.probabilities = probabilities;
    }

    /** Fits logit P(outcome) = μ + x·β. Under separation the probabilities are their limits, 0 or 1, to rounding. */
    public static Logistic of(boolean[] outcome, Design design) {
        Standardised x = design.standardise(outcome.length);
        double[] probabilities = new double[outcome.length];
        Newton newton = new Newton(new Bernoulli(outcome, x, probabilities));
        Newton.Ending ending = newton.maximise(new double[x.width]);
        return new Logistic(
                ending == Newton.Ending.CONVERGED
                        ? RegressionFit.of(
                                design,
                                x,
                                newton,
                                1,
                                j -> newton.coefficient(j + 1),
                                j -> newton.covariance(j + 1, j + 1))
                        : RegressionFit.failed(design, newton, ending, 1),
                probabilities);
    }

    /** Returns the coefficients, or the reason that there are none. */
    public RegressionFit fit() {
        return fit;
    }

    /** Returns a row's fitted probability; NaN if the fit failed. */
    public double probability(int row) {
        return fit.failure().isEmpty() ? probabilities[row] : Double.NaN;
    }

    private static final class Bernoulli implements Likelihood {
        private final boolean[] outcome;
        private final Standardised x;
        private final double[] probabilities;

        Bernoulli(boolean[] outcome, Standardised x, double[] probabilities) {
            this.outcome = outcome;
            this.x = x;
            this.probabilities = probabilities;
        }

        @Override
        public int dimension() {
            return x.width;
        }

        @Override
        public double evaluate(double[] coefficients, double[] score, double[] information) {
            Arrays.fill(score, 0);
            Arrays.fill(information, 0);
            double sum = 0;
            for (int i = 0; i < outcome.length; i++) {
                double predictor = Likelihood.dot(coefficients, x.rows, i * x.width);
                double odds = Math.exp(-Math.abs(predictor));
                double rarer = odds / (1 + odds);
                probabilities[i] = predictor < 0 ? rarer : 1 - rarer;
                boolean expected = outcome[i] == (predictor >= 0);
                sum -= Math.log1p(odds) + (expected ? 0 : Math.abs(predictor));
                double residual = (outcome[i] ? 1 : -1) * (expected ? rarer : 1 - rarer);
                for (int j = 0; j < x.width; j++) {
                    score[j] += residual * x.rows[i * x.width + j];
                }
                Likelihood.addOuter(information, x.width, rarer * (1 - rarer), x.rows, i * x.width);
            }
            return sum;
        }
    }
}
