package org.bimm.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class IndexSortTest {
    @Property(seed = "1")
    void itAgreesWithAStableSortOnEvenSkewedAndTiedKeys(@ForAll long seed) {
        Random random = new Random(seed);
        List<DoubleUnaryOperator> shapes = List.of(
                u -> u,
                u -> Math.exp(300 * u),
                u -> Math.floor(4 * u) - 1,
                u -> u < 0.1 ? Double.POSITIVE_INFINITY : u,
                u -> 7);
        double[] keys = random.doubles(random.nextInt(200))
                .map(shapes.get(random.nextInt(shapes.size())))
                .toArray();
        assertThat(IndexSort.of(keys))
                .containsExactly(IntStream.range(0, keys.length)
                        .boxed()
                        .sorted(Comparator.comparingDouble(i -> keys[i]))
                        .mapToInt(i -> i)
                        .toArray());
    }
}
