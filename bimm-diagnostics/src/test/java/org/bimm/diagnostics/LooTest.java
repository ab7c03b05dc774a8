package org.bimm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.draws.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LooTest {
    /**
     * Twenty draws are too few to smooth, so the estimate is the harmonic mean of the likelihoods. Here 19 of them are 1, and
     * the other may be too small for a double.
     */
    @ParameterizedTest
    @ValueSource(doubles = {-2, -700, -720, -2000})
    void withoutSmoothingItIsTheHarmonicMean(double least) {
        double[] logLikelihood = new double[20];
        logLikelihood[7] = least;
        Loo loo = Loo.of(Draws.of(2, Map.of("log_lik[1]", logLikelihood)), Execution.serial());
        assertThat(loo.elpd()).isCloseTo(least + Math.log(20) - Math.log1p(19 * Math.exp(least)), within(1e-10));
        assertThat(loo.elpd() + loo.parameters()).isCloseTo(Math.log((19 + Math.exp(least)) / 20), within(1e-10));
    }

    /** R's loo gives these for {@code c(rep(-6, 200), -2 + sin(201:1000) / 10)}. */
    @Test
    void aConstantTailIsNotSmoothedAndIsUnreliable() {
        Loo loo = loo(s -> s <= 200 ? -6 : -2 + Math.sin(s) / 10);
        assertThat(loo.elpd()).isCloseTo(-4.4614291481, within(1e-8));
        assertThat(loo.paretoK()).containsExactly(Double.POSITIVE_INFINITY);
        assertThat(loo.unreliable()).isOne();
    }

    /** R's loo gives these for {@code c(-700, -2 + sin(2:1000) / 10)}. */
    @Test
    void anOutlierNearTheLimitOfADoubleMatchesR() {
        Loo loo = loo(s -> s == 1 ? -700 : -2 + Math.sin(s) / 10);
        assertThat(loo.elpd()).isCloseTo(-9.1983771772, within(1e-8));
        assertThat(loo.paretoK()[0]).isCloseTo(6.4973872832, within(1e-8));
    }

    private static Loo loo(IntToDoubleFunction draw) {
        double[] values = IntStream.rangeClosed(1, 1000).mapToDouble(draw).toArray();
        return Loo.of(Draws.of(1, Map.of("log_lik[1]", values)), Execution.serial());
    }
}
