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

    @Property(seed = "1", tries = 100)
    void eachGroupsKeysAscendWhetherOrNotTheyCameSo(@ForAll long seed, @ForAll boolean ordered) {
        Random random = new Random(seed);
        int[] group = random.ints(random.nextInt(40), 0, 5).toArray();
        double[] keys = IntStream.range(0, group.length)
                .mapToDouble(i -> ordered ? i - 100 * group[i] : random.nextInt(20))
                .toArray();
        int[] order = IndexSort.withinGroups(keys, group, 5);
        assertThat(order).containsExactlyInAnyOrder(IndexSort.of(keys));
        for (int own : group) {
            assertThat(IntStream.of(order)
                            .filter(i -> group[i] == own)
                            .mapToDouble(i -> keys[i])
                            .toArray())
                    .isSorted();
        }
    }
}
