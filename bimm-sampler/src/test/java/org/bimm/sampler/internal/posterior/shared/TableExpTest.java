package org.bimm.sampler.internal.posterior.shared;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableExpTest {
    @ParameterizedTest
    @ValueSource(doubles = {1e-8, 0.01, 3, 750})
    void isWithinTwoUnitsInTheLastPlace(double reach) {
        double worst = new Random(1)
                .doubles(100_000, -reach, Math.min(reach, 709))
                .map(x -> Math.abs(TableExp.of(x) - StrictMath.exp(x)) / Math.ulp(StrictMath.exp(x)))
                .max()
                .orElseThrow();
        assertThat(worst).isLessThanOrEqualTo(2);
    }

    @Test
    void keepsTheSpecialValues() {
        assertThat(TableExp.of(0)).isEqualTo(1);
        assertThat(TableExp.of(Double.NEGATIVE_INFINITY)).isZero();
        assertThat(TableExp.of(710)).isEqualTo(Double.POSITIVE_INFINITY);
        assertThat(TableExp.of(Double.NaN)).isNaN();
    }
}
