package org.bimm.model;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/**
 * The Markov Gamma process of Nieto-Barajas and Walker (2002), for each hazard: a link uⱼ ~ Poisson(c·λⱼ), then
 * λⱼ₊₁ ~ Gamma(shape + uⱼ, rate + c). Every piece keeps the prior Gamma(shape, rate). We set c so that a link is worth
 * four events at the prior mean, which makes neighbours' correlation 4 / (4 + shape).
 */
final class SmoothKernel implements Kernel {
    private static final double LINK_EVENTS = 4;
    private static final double NEGLIGIBLE = 1e-17;
    private static final Transition[] TRANSITIONS = Transition.values();

    private final HazardPrior prior;
    private final UniformRandomProvider random;
    private final GammaVariates gamma;
    private final int pieces;

    SmoothKernel(HazardPrior prior, UniformRandomProvider random) {
        this.prior = prior;
        this.random = random;
        gamma = new GammaVariates(random);
        pieces = prior.pieces();
    }

    static List<String> links(Transition hazard, int pieces) {
        return IntStream.range(1, pieces)
                .mapToObj(j -> hazard.symbol() + "_link[" + j + "]")
                .toList();
    }

    @Override
    public Optional<HazardPrior> prior() {
        return Optional.of(prior);
    }

    /** The links are summed out, since they are only a means of sampling. */
    @Override
    public Optional<ToDoubleFunction<double[]>> logPrior(Transition hazard) {
        GammaPrior own = prior.get(hazard);
        int first = hazard.index(0, pieces);
        return Optional.of(state -> own.logDensityOfLog(state[first])
                + IntStream.range(first + 1, first + pieces)
                        .mapToDouble(at -> logTransition(own, state[at - 1], state[at]))
                        .sum());
    }

    @Override
    public void init(double[] state) {
        for (Transition transition : TRANSITIONS) {
            GammaPrior own = prior.get(transition);
            double c = LINK_EVENTS / own.mean();
            int at = transition.index(0, pieces);
            state[at] = gamma.next(own.shape(), own.rate());
            for (int j = 1; j < pieces; j++) {
                int link = PoissonSampler.of(random, c * state[at + j - 1]).sample();
                state[link(transition, j - 1)] = link;
                state[at + j] = gamma.next(own.shape() + link, own.rate() + c);
            }
        }
    }

    @Override
    public void step(double[] state, SufficientStatistics data) {
        for (Transition transition : TRANSITIONS) {
            GammaPrior own = prior.get(transition);
            double c = LINK_EVENTS / own.mean();
            int at = transition.index(0, pieces);
            for (int j = 0; j < pieces; j++) {
                double linked = (j > 0 ? state[link(transition, j - 1)] : 0)
                        + (j + 1 < pieces ? state[link(transition, j)] : 0);
                int neighbours = (j > 0 ? 1 : 0) + (j + 1 < pieces ? 1 : 0);
                state[at + j] = gamma.next(
                        own.shape() + linked + data.weightedEvents(transition, j),
                        own.rate() + neighbours * c + data.exposure(transition, j));
            }
            for (int j = 0; j + 1 < pieces; j++) {
                state[link(transition, j)] =
                        drawLink(own.shape(), c * (own.rate() + c) * state[at + j] * state[at + j + 1]);
            }
        }
    }

    /** Returns the log density of a piece's log rate given the rate before it. The sum over the link runs outwards from its largest term. */
    private static double logTransition(GammaPrior own, double from, double to) {
        double c = LINK_EVENTS / own.mean();
        double x = c * (own.rate() + c) * from * to;
        int mode = linkMode(own.shape(), x);
        double total = 1;
        double weight = 1;
        for (int u = mode; u > 0 && weight > NEGLIGIBLE; u--) {
            weight *= u * (own.shape() + u - 1) / x;
            total += weight;
        }
        weight = 1;
        for (int u = mode; weight > NEGLIGIBLE; u++) {
            weight *= x / ((u + 1) * (own.shape() + u));
            total += weight;
        }
        double poisson = mode * Math.log(c * from) - c * from - LogGamma.value(mode + 1.0);
        return poisson + new GammaPrior(own.shape() + mode, own.rate() + c).logDensityOfLog(to) + Math.log(total);
    }

    private static int linkMode(double shape, double x) {
        return (int) Math.max(0, (Math.sqrt((shape - 1) * (shape - 1) + 4 * x) - (shape - 1)) / 2);
    }

    private int link(Transition transition, int after) {
        return 4 * pieces + transition.index(after, pieces - 1);
    }

    /** Draws u with probability proportional to xᵘ / (u! Γ(shape + u)), by inversion outwards from the mode. */
    private int drawLink(double shape, double x) {
        int mode = linkMode(shape, x);
        int first = mode;
        double firstWeight = 1;
        while (first > 0 && firstWeight > NEGLIGIBLE) {
            firstWeight *= first * (shape + first - 1) / x;
            first--;
        }
        double total = 0;
        int last = first;
        for (double weight = firstWeight; last <= mode || weight > NEGLIGIBLE; last++) {
            total += weight;
            weight *= x / ((last + 1) * (shape + last));
        }
        double left = total * random.nextDouble() - firstWeight;
        int u = first;
        for (double weight = firstWeight; left > 0 && u + 1 < last; u++) {
            weight *= x / ((u + 1) * (shape + u));
            left -= weight;
        }
        return u;
    }
}
