package org.bimm.sampler.internal.posterior;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.model.GammaVariates;
import org.bimm.survival.internal.Newton;

/**
 * A Metropolis proposal from Laplace's approximation at the mode that a search last found. It has Student tails, so that a
 * chain that starts far out is not stuck there.
 */
public final class LaplaceProposal implements Proposal {
    private static final double USUAL_DEGREES_OF_FREEDOM = 20;

    private final Newton mode;
    private final int first;
    private final double degreesOfFreedom;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final GammaVariates gamma;

    /** Proposes the coefficients from this one on, and leaves out any before it. */
    public LaplaceProposal(Newton mode, int first, UniformRandomProvider random) {
        this(mode, first, USUAL_DEGREES_OF_FREEDOM, random);
    }

    /** Does the same with other tails, which are heavier for fewer degrees of freedom. */
    public LaplaceProposal(Newton mode, int first, double degreesOfFreedom, UniformRandomProvider random) {
        this.degreesOfFreedom = degreesOfFreedom;
        this.first = first;
        this.mode = mode;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        gamma = new GammaVariates(random);
    }

    @Override
    public void draw(double[] proposal) {
        drawNormal(proposal, 1 / Math.sqrt(gamma.next(degreesOfFreedom / 2, degreesOfFreedom / 2)));
    }

    /** Fills the array with a draw from Laplace's normal approximation, with its standard deviations multiplied by this spread. */
    public void drawNormal(double[] proposal, double spread) {
        for (int a = proposal.length - 1; a >= first; a--) {
            double value = spread * normal.sample();
            for (int b = a + 1; b < proposal.length; b++) {
                value -= mode.cholesky(b, a) * (proposal[b] - mode.coefficient(b));
            }
            proposal[a] = mode.coefficient(a) + value / mode.cholesky(a, a);
        }
    }

    @Override
    public double logDensity(double[] coefficients) {
        double squares = 0;
        for (int a = first; a < coefficients.length; a++) {
            double value = 0;
            for (int b = a; b < coefficients.length; b++) {
                value += mode.cholesky(b, a) * (coefficients[b] - mode.coefficient(b));
            }
            squares += value * value;
        }
        return -(degreesOfFreedom + coefficients.length - first) / 2 * Math.log1p(squares / degreesOfFreedom);
    }
}
