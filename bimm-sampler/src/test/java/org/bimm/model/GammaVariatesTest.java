package org.bimm.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.bimm.internal.Streams;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GammaVariatesTest {
    /** By the Dvoretzky-Kiefer-Wolfowitz bound, a right sampler exceeds this distance with probability 1e-4 at most. */
    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.9, 1, 2.5, 80})
    void variatesFollowTheGammaDistribution(double shape) {
        int n = 100_000;
        GammaVariates gamma = new GammaVariates(Streams.of(1, "test", 0));
        double[] sample = new double[n];
        requireGamma(
                shape,
                DoubleStream.generate(() -> gamma.next(shape, 4)).limit(n).toArray());
        gamma.fill(shape, 4, sample, 0, n);
        requireGamma(shape, sample);
        gamma.fill(
                DoubleStream.generate(() -> shape).limit(n).toArray(),
                DoubleStream.generate(() -> 4).limit(n).toArray(),
                sample,
                0,
                n);
        requireGamma(shape, sample);
    }

    private static void requireGamma(double shape, double[] values) {
        int n = values.length;
        double[] sample = Arrays.stream(values).sorted().toArray();
        GammaDistribution exact = new GammaDistribution(shape, 0.25);
        double distance = IntStream.range(0, n)
                .mapToDouble(i -> Math.abs(exact.cumulativeProbability(sample[i]) - (i + 0.5) / n))
                .max()
                .orElseThrow();
        assertThat(distance).isLessThan(Math.sqrt(Math.log(2 / 1e-4) / (2 * n)));
    }
}
