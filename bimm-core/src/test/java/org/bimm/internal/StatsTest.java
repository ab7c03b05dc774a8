package org.bimm.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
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

    @Property(seed = "1", tries = 100)
    void valuesAreSortedAsByTheLibrary(@ForAll long seed) {
        Random random = new Random(seed);
        double[] odd = {
            Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, -Double.MAX_VALUE, Double.MAX_VALUE, 1, Double.NaN
        };
        double[] values = random.doubles(random.nextInt(100))
                .map(u -> u < 0.03 ? odd[random.nextInt(odd.length)] : Math.log(u))
                .toArray();
        assertThat(Arrays.toString(Stats.sorted(values)))
                .isEqualTo(Arrays.toString(Arrays.stream(values).sorted().toArray()));
    }
}
