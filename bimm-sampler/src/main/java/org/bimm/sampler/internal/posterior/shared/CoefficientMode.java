package org.bimm.sampler.internal.posterior.shared;

import org.bimm.NotEstimableException;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.Likelihood;
import org.bimm.survival.internal.Newton;

/** Finds the posterior mode of coefficients that have standard normal priors. */
final class CoefficientMode {
    private CoefficientMode() {}

    /** Returns the log posterior, given the likelihood. */
    static Likelihood posterior(Likelihood likelihood) {
        int p = likelihood.dimension();
        return new Likelihood() {
            @Override
            public int dimension() {
                return p;
            }

            @Override
            public double evaluate(double[] coefficients, double[] score, double[] information) {
                double value = likelihood.evaluate(coefficients, score, information);
                for (int j = 0; j < p; j++) {
                    score[j] -= coefficients[j];
                    information[j * p + j] += 1;
                }
                return value - Columns.dot(coefficients, coefficients) / 2;
            }
        };
    }

    /** Returns a search that has found that posterior's mode. */
    static Newton of(Likelihood likelihood) {
        Newton newton = new Newton(posterior(likelihood));
        if (newton.maximise(new double[likelihood.dimension()]) != Newton.Ending.CONVERGED) {
            throw new NotEstimableException(
                    "the model of a confounder's path has no mode that can be found; `observed-confounders` does without it");
        }
        return newton;
    }
}
