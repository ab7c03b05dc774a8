package org.bimm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.bimm.Execution;
import org.bimm.draws.Draws;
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
}
