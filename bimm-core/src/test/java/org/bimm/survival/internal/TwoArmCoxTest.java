package org.bimm.survival.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.survival.Cox;
import org.bimm.survival.Design;
import org.bimm.survival.RegressionFit;
import org.bimm.survival.SurvivalData;
import org.bimm.survival.Ties;

class TwoArmCoxTest {
    /** The smallest of these tied samples are often monotone, or have one arm alone. */
    @Property(seed = "1", tries = 1000)
    void itFindsWhatTheGeneralFitFinds(@ForAll long seed, @ForAll Ties ties) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(random.nextBoolean() ? 6 : 60);
        boolean[] event = new boolean[n];
        for (int row = 0; row < n; row++) {
            event[row] = random.nextInt(4) > 0;
        }
        double[] time = random.ints(n, 0, 12).asDoubleStream().toArray();
        double[] treated = random.ints(n, 0, 2).asDoubleStream().toArray();
        int[] strata = random.ints(n, 0, 1 + random.nextInt(3)).toArray();
        OptionalDouble tuned = TwoArmCox.logHazardRatio(time, event, treated, strata, ties == Ties.EFRON);
        RegressionFit plain = Cox.fit(SurvivalData.of(time, event).withStrata(strata), Design.of("arm", treated), ties);
        if (plain.problem(0).isPresent()) {
            assertThat(tuned).isEmpty();
        } else {
            assertThat(tuned).hasValueCloseTo(plain.coefficient(0), within(1e-9));
        }
    }
}
