package org.bimm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Means are held to 4.5 standard errors, from 40 batch means: a false alarm has probability 6e-5 for each. */
class LogHazardPriorTest {
    private static final Transition STAY = Transition.DEATH_WITHOUT_SWITCH;
    private static final double CENTRE = Math.log(0.5);
    private static final int BATCHES = 40;

    /** Gamma(2, 4) on each rate, if the centre is log(1/2). */
    private static final LogHazardPrior GAMMA = new LogHazardPrior() {
        @Override
        public double logDensity(double[] point, double centre) {
            double sum = 0;
            for (double x : point) {
                sum += 2 * (x - Math.exp(x - centre));
            }
            return sum;
        }

        @Override
        public void draw(double[] point, double centre, UniformRandomProvider random) {
            GammaVariates gamma = new GammaVariates(random);
            Arrays.setAll(point, j -> centre + Math.log(gamma.next(2, 2)));
        }
    };

    /** The first log rate is normal about the centre. A second-order walk has a first slope of SD 0.3. */
    private record Walk(int order, double firstSd, double sd) implements LogHazardPrior {
        @Override
        public double logDensity(double[] point, double centre) {
            double sum = 0;
            for (int j = 0; j < point.length; j++) {
                double z = (point[j] - expected(point, j, centre)) / sdOf(j);
                sum -= z * z / 2;
            }
            return sum;
        }

        @Override
        public void draw(double[] point, double centre, UniformRandomProvider random) {
            for (int j = 0; j < point.length; j++) {
                point[j] = expected(point, j, centre) + sdOf(j) * normal(random);
            }
        }

        private double expected(double[] x, int j, double centre) {
            return j == 0 ? centre : j == 1 || order == 1 ? x[j - 1] : 2 * x[j - 1] - x[j - 2];
        }

        private double sdOf(int j) {
            return j == 0 ? firstSd : j < order ? 0.3 : sd;
        }
    }

    /** A first-order walk whose log SD is N(−1, 0.5²). */
    private static final LogHazardPrior UNKNOWN_SD = new LogHazardPrior() {
        @Override
        public double logDensity(double[] point, double centre) {
            int pieces = point.length - 1;
            double logSd = point[pieces];
            double squares = 0;
            for (int j = 1; j < pieces; j++) {
                squares += square(point[j] - point[j - 1]);
            }
            return -square(point[0] - centre) / 2
                    - 2 * square(logSd + 1)
                    - (pieces - 1) * logSd
                    - squares * Math.exp(-2 * logSd) / 2;
        }

        @Override
        public void draw(double[] point, double centre, UniformRandomProvider random) {
            double logSd = normal(random) / 2 - 1;
            new Walk(1, 1, Math.exp(logSd)).draw(point, centre, random);
            point[point.length - 1] = logSd;
        }

        @Override
        public List<String> hyperparameters() {
            return List.of("log_sd");
        }
    };

    /** The same events and exposure for every hazard. */
    private static final class Counts implements SufficientStatistics {
        private final double[] events;
        private final double[] exposure;

        Counts(double[] events, double[] exposure) {
            this.events = events;
            this.exposure = exposure;
        }

        static Counts flat(int pieces, double events, double exposure) {
            Counts counts = new Counts(new double[pieces], new double[pieces]);
            Arrays.fill(counts.events, events);
            Arrays.fill(counts.exposure, exposure);
            return counts;
        }

        @Override
        public int pieces() {
            return events.length;
        }

        @Override
        public int events(Transition transition, int piece) {
            return (int) Math.round(events[piece]);
        }

        @Override
        public double weightedEvents(Transition transition, int piece) {
            return events[piece];
        }

        @Override
        public double exposure(Transition transition, int piece) {
            return exposure[piece];
        }
    }

    /** A chain in which the hazard without a switch has the prior. */
    private static final class Chain {
        final Kernel kernel;
        final double[] state;
        final int pieces;

        Chain(LogHazardPrior prior, int pieces, int seed) {
            this.pieces = pieces;
            HazardModel model = HazardModels.of("mine", prior, STAY);
            kernel = model.kernel(HazardPrior.of(pieces, new GammaPrior(2, 4)), Streams.of(seed, "test", 0));
            state = new double[4 * pieces + model.parameters(pieces).size()];
            kernel.init(state);
        }

        Chain warm(Counts data, int steps) {
            run(data, steps);
            kernel.endWarmup();
            return this;
        }

        double[][] run(Counts data, int steps) {
            double[][] draws = new double[steps][];
            for (int i = 0; i < steps; i++) {
                kernel.step(state, data);
                draws[i] = state.clone();
            }
            return draws;
        }

        double logRate(double[] draw, int piece) {
            return Math.log(draw[STAY.index(piece, pieces)]);
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 500", "4, 500", "4, 0"})
    void aGammaPriorAsALogDensityGivesTheConjugatePosterior(int pieces, int warmup) {
        Counts data = new Counts(Arrays.copyOf(new double[] {7.5, 0, 60, 0}, pieces), new double[] {20, 9, 70, 0});
        Chain chain = new Chain(GAMMA, pieces, 1).warm(data, warmup);
        double[][] draws = chain.run(data, 12_000);
        for (int j = 0; j < pieces; j++) {
            double shape = 2 + data.events[j];
            double mean = Gamma.digamma(shape) - Math.log(4 + data.exposure[j]);
            for (Transition hazard : List.of(STAY, Transition.PROGRESSION)) {
                int at = hazard.index(j, pieces);
                requireMean(draws, draw -> Math.log(draw[at]), mean);
                requireMean(draws, draw -> square(Math.log(draw[at]) - mean), Gamma.trigamma(shape));
            }
        }
    }

    @Test
    void aRandomWalkOfTwoPiecesAgreesWithQuadrature() {
        double[] sums = new double[4];
        for (int a = -150; a <= 100; a++) {
            for (int b = -150; b <= 100; b++) {
                double x = a * 0.04;
                double y = b * 0.04;
                double prior = -square(x - CENTRE) / 2 - square((y - x) / 0.3) / 2;
                double weight = Math.exp(prior + 6 * x - 5 * Math.exp(x) + y - 8 * Math.exp(y));
                sums[0] += weight;
                sums[1] += weight * x;
                sums[2] += weight * y;
                sums[3] += weight * x * y;
            }
        }
        Counts data = new Counts(new double[] {6, 1}, new double[] {5, 8});
        Chain chain = new Chain(new Walk(1, 1, 0.3), 2, 2).warm(data, 500);
        double[][] draws = chain.run(data, 20_000);
        requireMean(draws, draw -> chain.logRate(draw, 0), sums[1] / sums[0]);
        requireMean(draws, draw -> chain.logRate(draw, 1), sums[2] / sums[0]);
        requireMean(draws, draw -> chain.logRate(draw, 0) * chain.logRate(draw, 1), sums[3] / sums[0]);
    }

    /** Drawing data given the state, then the state given the data, leaves the prior invariant (Geweke 2004). */
    @Test
    void dataThatChangeAtEveryStepLeaveAWalkWithAnUnknownSdAtItsPrior() {
        Chain chain = new Chain(UNKNOWN_SD, 3, 3);
        UniformRandomProvider random = Streams.of(3, "data", 0);
        GammaVariates gamma = new GammaVariates(random);
        Counts data = Counts.flat(3, 0, 0);
        double[][] draws = new double[30_000][];
        for (int i = -1000; i < draws.length; i++) {
            if (i == 0) {
                chain.kernel.endWarmup();
            }
            for (int j = 0; j < 3; j++) {
                data.events[j] = random.nextBoolean() ? 1 : 3;
                data.exposure[j] = gamma.next(data.events[j], chain.state[STAY.index(j, 3)]);
            }
            draws[Math.max(0, i)] = chain.run(data, 1)[0];
        }
        requireMean(draws, draw -> draw[12], -1);
        requireMean(draws, draw -> square(draw[12] + 1), 0.25);
        requireMean(draws, draw -> chain.logRate(draw, 0), CENTRE);
        requireMean(draws, draw -> square(chain.logRate(draw, 2) - CENTRE), 1 + 2 * Math.exp(-1.5));
    }

    /** The level's prior is all but flat, so the expected number of events has the posterior Gamma(100, 1). */
    @ParameterizedTest
    @CsvSource({"1, 30, 0.3", "1, 1000, 100", "1, 30, 0.0001", "2, 30, 0.05", "2, 30, 0.0001"})
    void wideStartsAndStiffPriorsMixAtRatesNearTheTarget(int order, double firstSd, double sd) {
        Counts data = Counts.flat(10, 10, 20);
        for (int seed = 0; seed < 3; seed++) {
            Chain chain = new Chain(new Walk(order, firstSd, sd), 10, seed).warm(data, 1000);
            double[][] draws = chain.run(data, 2000);
            requireMean(draws, draw -> 20 * Arrays.stream(draw, 20, 30).sum(), 100);
            assertThat(chain.kernel.acceptanceRates()).containsOnlyKeys("lambda2", "lambda2_level");
            assertThat(chain.kernel.acceptanceRates().get("lambda2")).isCloseTo(0.44, within(0.05));
            ToDoubleFunction<double[]> slope = draw -> chain.logRate(draw, 9) - chain.logRate(draw, 0);
            double effectiveDraws =
                    Stats.variance(Arrays.stream(draws).mapToDouble(slope).toArray())
                            / (Stats.variance(batchMeans(draws, slope)) / BATCHES);
            assertThat(effectiveDraws).isGreaterThan(150);
        }
    }

    @Test
    void nothingAdaptsAfterWarmup() {
        Counts few = Counts.flat(3, 5, 10);
        Counts many = Counts.flat(3, 50_000, 100_000);
        Chain frozen = new Chain(GAMMA, 3, 4).warm(few, 200);
        frozen.run(many, 3000);
        assertThat(frozen.kernel.acceptanceRates().get("lambda2")).isLessThan(0.03);
        Chain adapting = new Chain(GAMMA, 3, 4);
        adapting.run(few, 200);
        adapting.warm(many, 3000).run(many, 3000);
        assertThat(adapting.kernel.acceptanceRates().get("lambda2")).isCloseTo(0.44, within(0.05));
    }

    @Test
    void oneStepKeepsExactDrawsThatTheCallerWritesIntoTheStateExact() {
        Counts data = Counts.flat(1, 5, 10);
        Chain chain = new Chain(GAMMA, 1, 5).warm(data, 200);
        GammaVariates gamma = new GammaVariates(Streams.of(5, "exact", 0));
        double[][] draws = new double[8000][];
        int unmoved = 0;
        for (int i = 0; i < draws.length; i++) {
            double written = gamma.next(7, 14);
            chain.state[2] = written;
            draws[i] = chain.run(data, 1)[0];
            unmoved += draws[i][2] == written ? 1 : 0;
        }
        requireMean(draws, draw -> square(draw[2] - 0.5), 7.0 / 196);
        // Two random-walk moves fail 56% of the time each, and the new level over 10%. A kernel that ignored the state
        // would give 0.
        assertThat(unmoved).isGreaterThan((int) (0.56 * 0.56 * 0.1 * draws.length));
    }

    /** A log rate uniform on (−1, 0), with one event in unit exposure, leaves a rate that is Exp(1) cut to (1/e, 1). */
    @Test
    void boundedSupportIsKeptEvenFromAStateOutsideIt() {
        Counts data = Counts.flat(1, 1, 1);
        Chain chain = new Chain(
                        prior(x -> x[0] > -1 && x[0] < 0 ? 0 : Double.NEGATIVE_INFINITY, x -> x[0] = -0.5), 1, 6)
                .warm(data, 300);
        chain.state[2] = 1e9;
        double[][] draws = chain.run(data, 8000);
        double a = Math.exp(-1);
        assertThat(Arrays.stream(draws).allMatch(draw -> draw[2] > a && draw[2] < 1))
                .isTrue();
        requireMean(draws, draw -> draw[2], ((a + 1) * Math.exp(-a) - 2 * a) / (Math.exp(-a) - a));
    }

    @Test
    void aHazardWithoutDataIsDrawnFromItsPriorAndHasNoRate() {
        Counts none = Counts.flat(2, 0, 0);
        Chain chain = new Chain(new Walk(1, 10, 1), 2, 7).warm(none, 0);
        requireMean(chain.run(none, 4000), draw -> square(chain.logRate(draw, 1) - CENTRE), 101);
        assertThat(chain.kernel.acceptanceRates()).isEmpty();
    }

    @Test
    void eachHazardAfterProgressionHasItsOwnHyperparameters() {
        HazardModel model = HazardModels.of("walk", UNKNOWN_SD);
        assertThat(model.parameters(3)).containsExactly("lambda2_log_sd", "lambda2_star_log_sd");
        assertThat(model.parametersOf(STAY, 3)).containsExactly("lambda2_log_sd");
        assertThat(model.parametersOf(Transition.PROGRESSION, 3)).isEmpty();
        Kernel kernel = model.kernel(HazardPrior.of(3, new GammaPrior(2, 4)), Streams.of(8, "test", 0));
        double[] state = new double[14];
        kernel.init(state);
        kernel.step(state, Counts.flat(3, 5, 10));
        assertThat(state).doesNotContain(0).doesNotHaveDuplicates();
        assertThat(kernel.acceptanceRates())
                .containsOnlyKeys("lambda2", "lambda2_level", "lambda2_star", "lambda2_star_level");
        assertThatThrownBy(() -> HazardModels.of("My walk", GAMMA)).isInstanceOf(InvalidInputException.class);
    }

    @Test
    void aFaultyPriorIsNamedWithItsHazard() {
        requireFault(prior(x -> x[0] == 0 ? 0 : Double.NaN, x -> x[0] = 0), "log density NaN");
        requireFault(prior(x -> Double.POSITIVE_INFINITY, x -> x[0] = 0), "log density Infinity");
        requireFault(prior(x -> Double.NEGATIVE_INFINITY, x -> x[0] = 0), "outside the support");
        requireFault(prior(x -> 0, x -> {}), "a finite value");
        requireFault(prior(x -> x[1], x -> x[0] = 0), "in logDensity");
        requireFault(prior(x -> 0, x -> x[1] = 0), "in draw");
    }

    private static void requireFault(LogHazardPrior prior, String words) {
        assertThatThrownBy(() -> new Chain(prior, 1, 9).run(Counts.flat(1, 1, 1), 1))
                .isInstanceOf(NotEstimableException.class)
                .hasMessageContainingAll("lambda2", "model mine", words);
    }

    private static LogHazardPrior prior(ToDoubleFunction<double[]> density, Consumer<double[]> draw) {
        return new LogHazardPrior() {
            @Override
            public double logDensity(double[] point, double centre) {
                return density.applyAsDouble(point);
            }

            @Override
            public void draw(double[] point, double centre, UniformRandomProvider random) {
                draw.accept(point);
            }
        };
    }

    private static void requireMean(double[][] draws, ToDoubleFunction<double[]> quantity, double expected) {
        double[] means = batchMeans(draws, quantity);
        assertThat(Stats.mean(means)).isCloseTo(expected, within(4.5 * Math.sqrt(Stats.variance(means) / BATCHES)));
    }

    private static double[] batchMeans(double[][] draws, ToDoubleFunction<double[]> quantity) {
        int size = draws.length / BATCHES;
        return IntStream.range(0, BATCHES)
                .mapToDouble(b -> Arrays.stream(draws, b * size, (b + 1) * size)
                                .mapToDouble(quantity)
                                .sum()
                        / size)
                .toArray();
    }

    private static double normal(UniformRandomProvider random) {
        return ZigguratSampler.NormalizedGaussian.of(random).sample();
    }

    private static double square(double x) {
        return x * x;
    }
}
