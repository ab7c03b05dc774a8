package org.bimm.sampler.internal.posterior;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.model.internal.Acceptance;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.Likelihood;
import org.bimm.survival.internal.Newton;

/** A Metropolis step for γ given the hazards and frailties, with a {@link LaplaceProposal} at the conditional mode. */
final class CoefficientStep implements Likelihood {
    final Acceptance acceptance = new Acceptance();

    private final SeparateHazards model;
    private final Multipliers patients;
    private final double[][] columns;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final LaplaceProposal proposals;
    private final Newton newton;
    private final double[] expected;
    private final double[] residual;
    private final double[] proposal;

    CoefficientStep(SeparateHazards model, Multipliers patients, UniformRandomProvider random) {
        this.model = model;
        this.patients = patients;
        this.random = random;
        columns = model.confounders().columns;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        expected = new double[patients.frailty.length];
        residual = new double[expected.length];
        proposal = new double[columns.length];
        newton = new Newton(this);
        proposals = new LaplaceProposal(newton, 0, random);
    }

    void init(double[] state) {
        for (int j = 0; j < proposal.length; j++) {
            proposal[j] = normal.sample();
        }
        accept(state);
    }

    /** The mode is found to rounding error, so starting its search from the current γ does not make it depend on γ. */
    void step(double[] state) {
        double[] current = patients.standardised;
        if (columns.length == 0 || newton.maximise(current) != Newton.Ending.CONVERGED) {
            return;
        }
        proposals.draw(proposal);
        double logRatio = logPosterior(proposal)
                - proposals.logDensity(proposal)
                - logPosterior(current)
                + proposals.logDensity(current);
        if (acceptance.count(Math.log(random.nextDouble()) < logRatio)) {
            accept(state);
        }
    }

    @Override
    public int dimension() {
        return columns.length;
    }

    @Override
    public double evaluate(double[] coefficients, double[] score, double[] information) {
        double value = logPosterior(coefficients);
        Columns.score(residual, columns, score);
        Arrays.fill(information, 0);
        Columns.addGram(information, expected, columns, expected.length);
        for (int j = 0; j < score.length; j++) {
            score[j] -= coefficients[j];
            information[j * score.length + j] += 1;
        }
        return value;
    }

    private double logPosterior(double[] coefficients) {
        Columns.predict(coefficients, columns, expected);
        double sum = -Columns.dot(coefficients, coefficients) / 2;
        for (int i = 0; i < expected.length; i++) {
            int dies = patients.transitions[i] == 2 ? 1 : 0;
            double predictor = expected[i];
            expected[i] = patients.hazardAfter[i] > 0
                    ? patients.frailty[i] * patients.hazardAfter[i] * Math.exp(predictor)
                    : 0;
            residual[i] = dies - expected[i];
            sum += dies * predictor - expected[i];
        }
        return sum;
    }

    private void accept(double[] state) {
        for (int j = 0; j < proposal.length; j++) {
            state[model.coefficientIndex() + j] = proposal[j] / model.confounders().scale[j];
        }
        patients.setCoefficients(state);
    }
}
