package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;

/** One transition's events in short intervals, drawn again under evenly spaced draws, for one {@link PredictiveCheck}. */
final class Replicates {
    private static final int INTERVALS = 60;
    private static final int MOST_DRAWS = 400;

    private final HazardFit fit;
    private final Transition transition;
    private final RiskTime risk;
    private final Draws draws;
    private final UniformRandomProvider random;
    private final IntFunction<double[]> multipliers;
    private final double[] observed;
    /** By draw, and then by interval. */
    private final double[][] events;

    Replicates(HazardFit fit, Transition transition, Draws draws, long seed) {
        this.fit = fit;
        this.transition = transition;
        this.draws = draws;
        risk = new RiskTime(fit.patients(transition), transition, fit.cuts(), INTERVALS);
        random = Streams.of(seed, "predictive " + transition.symbol(), 0);
        multipliers = fit.multipliers(transition, random);
        observed = risk.events();
        events = new double[Math.min(MOST_DRAWS, draws.size())][];
    }

    /** Replicates until the p-value is known, or is sure to reach this much, and returns it as it then stands. */
    double pValueUpTo(double enough) {
        List<String> names = IntStream.range(0, fit.cuts().pieces())
                .mapToObj(j -> fit.variable(transition, j))
                .toList();
        double[] rates = new double[names.size()];
        int further = 0;
        for (int k = 0; k < events.length && (double) further / events.length < enough; k++) {
            int draw = (int) ((long) k * draws.size() / events.length);
            Arrays.setAll(rates, j -> draws.value(names.get(j), draw));
            double[] expected = risk.integrate(rates, multipliers.apply(draw));
            events[k] = poisson(expected, random);
            further += discrepancy(events[k], expected) >= discrepancy(observed, expected) ? 1 : 0;
        }
        return (double) further / events.length;
    }

    /** Replicates in full, and adds the survival curves that the replicates imply. */
    PredictiveCheck check() {
        double pValue = pValueUpTo(1);
        double[] exposure =
                risk.integrate(ones(fit.cuts().pieces()), ones(fit.patients().size()));
        double[] cumulative = new double[events.length];
        double[] survival = new double[events.length];
        List<PredictiveCheck.Point> points = new ArrayList<>(List.of(new PredictiveCheck.Point(0, 1, 1, 1)));
        for (int i = 0; i < INTERVALS; i++) {
            for (int k = 0; k < events.length; k++) {
                cumulative[k] += events[k][i] > 0 && exposure[i] > 0 ? events[k][i] / exposure[i] * risk.width() : 0;
                survival[k] = Math.exp(-cumulative[k]);
            }
            Arrays.sort(survival);
            points.add(new PredictiveCheck.Point(
                    (i + 1) * risk.width(),
                    Stats.quantile(survival, 0.025),
                    Stats.quantile(survival, 0.5),
                    Stats.quantile(survival, 0.975)));
        }
        return new PredictiveCheck(transition, risk.kaplanMeier(), List.copyOf(points), pValue);
    }

    private static double[] poisson(double[] means, UniformRandomProvider random) {
        double[] counts = new double[means.length];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = means[i] > 1e-12
                    ? PoissonSampler.of(random, Math.min(means[i], 1e9)).sample()
                    : 0;
        }
        return counts;
    }

    private static double discrepancy(double[] events, double[] expected) {
        // Scaling to the total removes the draw's own error of level, which would drown a misfit of shape.
        double scale = Stats.sum(events) / Stats.sum(expected);
        double excess = 0;
        double largest = 0;
        for (int i = 0; i < events.length; i++) {
            excess += events[i] - scale * expected[i];
            largest = Math.max(largest, Math.abs(excess));
        }
        return largest;
    }

    private static double[] ones(int count) {
        double[] ones = new double[count];
        Arrays.fill(ones, 1);
        return ones;
    }
}
