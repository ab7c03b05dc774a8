package org.bimm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.draws.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConvergenceTest {
    private static Convergence of(int chains, double... values) {
        return Convergence.of(Draws.of(chains, Map.of("x", values)));
    }

    @Property(seed = "1")
    void autocorrelationByFftEqualsThePlainSum(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(130);
        double[][] chains = Stream.generate(() -> random.doubles(n).toArray())
                .limit(1 + random.nextInt(4))
                .toArray(double[][]::new);
        double[] plain = IntStream.range(0, n)
                .mapToDouble(lag -> Arrays.stream(chains)
                        .mapToDouble(x -> IntStream.range(lag, n)
                                        .mapToDouble(i -> x[i] * x[i - lag])
                                        .sum()
                                / n)
                        .average()
                        .orElseThrow())
                .toArray();
        Autocovariance covariance = new Autocovariance(chains);
        assertThat(covariance.allLags()).containsExactly(plain, within(1e-12));
        assertThat(IntStream.range(0, n).mapToDouble(covariance::at).toArray()).containsExactly(plain, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY})
    void oneNonFiniteDrawMakesEverythingUndefined(double bad) {
        double[] values = new Random(1).doubles(400).toArray();
        values[7] = bad;
        Convergence convergence = of(2, values);
        Variable x = convergence.variable("x");
        assertThat(DoubleStream.of(
                        x.mean(), x.rhat(), x.essBulk(), x.essTail(), x.essMean(), x.mcseSd(), x.mcseQuantile(0.5)))
                .allMatch(value -> value.isNaN());
        assertThat(convergence.passed()).isFalse();
    }

    @Test
    void chainsStuckApartOrTooShortOrConstantDoNotPass() {
        assertThat(of(
                                3,
                                IntStream.range(0, 3000)
                                        .mapToDouble(i -> Math.floorDiv(i, 1000))
                                        .toArray())
                        .problems())
                .anyMatch(problem -> problem.contains("R-hat"));
        assertThat(of(2, 1, 2, 3, 4).problems()).singleElement().asString().contains("too short");
        assertThat(of(2, new double[400]).verdict()).contains("Nothing varies");
        assertThat(of(4, new Random(1).doubles(4000).toArray()).passed()).isTrue();
    }
}
