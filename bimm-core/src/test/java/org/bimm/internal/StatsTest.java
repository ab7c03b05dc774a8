package org.bimm.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StatsTest {
    @Property(seed = "1", tries = 300)
    void log1pAgreesWithTheLibrarys(@ForAll long seed) {
        Random random = new Random(seed);
        double large = Math.exp(100 * random.nextGaussian());
        for (double x :
                new double[] {large, -Math.min(large, 1 / large), random.nextDouble(), -random.nextDouble(), 0}) {
            assertThat(Stats.log1p(x)).isCloseTo(Math.log1p(x), within(5 * Math.ulp(Math.log1p(x))));
        }
        assertThat(Stats.log1p(-1)).isEqualTo(Double.NEGATIVE_INFINITY);
        assertThat(Stats.log1p(Double.POSITIVE_INFINITY)).isEqualTo(Double.POSITIVE_INFINITY);
    }
}
