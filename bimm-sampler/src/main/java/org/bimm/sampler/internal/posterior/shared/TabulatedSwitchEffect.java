package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Stats;
import org.bimm.sampler.internal.posterior.LaplaceProposal;
import org.bimm.sampler.internal.posterior.Proposal;
import org.bimm.survival.internal.Newton;
import org.jspecify.annotations.Nullable;

/**
 * The general path, for any bridge. The marginal posterior of the switch effect is tabulated, as the prior times the {@link
 * ProfileLikelihood}. That table is the Metropolis proposal, so the draws are exact although it is not. When the trial's log hazard
 * ratio changes, each draw keeps its quantile, so that a heavy-tailed bridge can give way to the stayers.
 */
final class TabulatedSwitchEffect implements SwitchEffect {
    /** The distance between the quartiles of the standard normal distribution. */
    private static final double NORMAL_IQR = 1.349;

    private final HazardRegression regression;
    private final BridgePrior prior;
    private final ProfileLikelihood likelihood;

    /** All the draws are imputed at one b before the next. The table depends on b alone, so it does not matter which thread made it. */
    private volatile @Nullable Table latest;

    private record Table(double b, double mediated, GridDistribution posterior) {}

    TabulatedSwitchEffect(HazardRegression regression, BridgePrior prior) {
        this.regression = regression;
        this.prior = prior;
        likelihood = new ProfileLikelihood(regression);
    }

    @Override
    public BridgePrior prior() {
        return prior;
    }

    @Override
    public CoefficientPrior priorAt(double b) {
        GridDistribution bridge = tabulatedPrior(b, 0);
        GridDistribution posterior = posterior(b, 0);
        Newton givenMedian =
                regression.withSwitchPrior(posterior.quantile(0.5), 0).mode();
        return new CoefficientPrior() {
            @Override
            public double logDensity(double[] coefficients) {
                return prior.logDensity(coefficients[0], b, 0) + regression.logPrior(coefficients, 1);
            }

            @Override
            public void draw(double[] coefficients, UniformRandomProvider random) {
                regression.drawPrior(coefficients, ZigguratSampler.NormalizedGaussian.of(random));
                coefficients[0] = bridge.quantile(random.nextDouble());
            }

            @Override
            public Proposal proposal(UniformRandomProvider random) {
                return new ByTable(posterior, givenMedian, random);
            }
        };
    }

    @Override
    public Shift shiftFrom(double b, double[] draws) {
        GridDistribution sampled = posterior(b, 0);
        // A draw's rank gives its quantile even if it was made elsewhere, with a sharp bridge centred a little off this
        // b.
        double[] sorted = Stats.sorted(draws);
        return (effect, other, mediated) -> {
            int place = Arrays.binarySearch(sorted, effect);
            double probability = (place >= 0 ? place + 0.5 : -place - 1) / sorted.length;
            return posterior(other, mediated).quantile(probability) - sampled.quantile(probability);
        };
    }

    @Override
    public BridgeFit fitAt(double b, double mediated) {
        GridDistribution bridge = tabulatedPrior(b, mediated);
        GridDistribution posterior = posterior(b, mediated);
        double median = posterior.quantile(0.5);
        return new BridgeFit(
                bridge.quantile(0.5),
                (bridge.quantile(0.75) - bridge.quantile(0.25)) / NORMAL_IQR,
                median,
                Math.max(0, Math.min(1, 1 - likelihood.information(median) * posterior.variance())));
    }

    @Override
    public double logPrior(double effect, double b, double mediated) {
        return prior.logDensity(effect, b, mediated);
    }

    private GridDistribution tabulatedPrior(double b, double mediated) {
        return new GridDistribution(effect -> prior.logDensity(effect, b, mediated), prior.centre(b, mediated));
    }

    private GridDistribution posterior(double b, double mediated) {
        Table table = latest;
        if (table == null || table.b() != b || table.mediated() != mediated) {
            table = new Table(
                    b,
                    mediated,
                    new GridDistribution(
                            effect -> prior.logDensity(effect, b, mediated) + likelihood.value(effect),
                            prior.centre(b, mediated)));
            latest = table;
        }
        return table.posterior();
    }

    /** Proposes the switch effect from its table, and the other coefficients about their mode given that effect. */
    private final class ByTable implements Proposal {
        private final GridDistribution effect;
        private final Newton givenMedian;
        private final LaplaceProposal others;
        private final UniformRandomProvider random;
        private final double[] atMedian = new double[regression.dimension()];

        ByTable(GridDistribution effect, Newton givenMedian, UniformRandomProvider random) {
            this.effect = effect;
            this.givenMedian = givenMedian;
            this.random = random;
            others = new LaplaceProposal(givenMedian, 1, random);
        }

        @Override
        public void draw(double[] proposal) {
            others.draw(proposal);
            proposal[0] = effect.quantile(random.nextDouble());
            for (int j = 1; j < proposal.length; j++) {
                proposal[j] += moved(j, proposal[0]);
            }
        }

        @Override
        public double logDensity(double[] coefficients) {
            for (int j = 1; j < coefficients.length; j++) {
                atMedian[j] = coefficients[j] - moved(j, coefficients[0]);
            }
            return effect.logDensity(coefficients[0]) + others.logDensity(atMedian);
        }

        private double moved(int coefficient, double switchEffect) {
            return likelihood.modeOf(coefficient, switchEffect) - givenMedian.coefficient(coefficient);
        }
    }
}
