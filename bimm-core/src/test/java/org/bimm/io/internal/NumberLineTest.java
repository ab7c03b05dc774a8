package org.bimm.io.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NumberLineTest {
    private static void assertWrittenPlainly(DoubleStream numbers) throws IOException {
        double[] row = numbers.toArray();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new NumberLine(row.length, column -> false).write(row, out);
        assertThat(out.toString(UTF_8))
                .isEqualTo(Arrays.stream(row).mapToObj(Csv::number).collect(Collectors.joining(",", "", "\n")));
    }

    @Test
    void everyRoundedProbabilityAndItsNeighboursAreWrittenAsByTheGeneralWriter() throws IOException {
        assertWrittenPlainly(IntStream.rangeClosed(0, 100_001)
                .mapToDouble(k -> k / 1e5)
                .flatMap(p -> DoubleStream.of(p, Math.nextUp(p), Math.nextDown(p), -p)));
    }

    @Test
    void soAreAllOtherNumbers() throws IOException {
        assertWrittenPlainly(new Random(1).longs(10_000).mapToDouble(Double::longBitsToDouble));
        assertWrittenPlainly(DoubleStream.of(Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY));
        assertWrittenPlainly(DoubleStream.of(-Double.MIN_NORMAL, -Double.MAX_VALUE));
    }

    @Test
    void wholeColumnsHaveNoPoint() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        new NumberLine(4, column -> column % 2 == 0).write(new double[] {1, 1, 3e9, 0.0025}, out);
        assertThat(out.toString(UTF_8)).isEqualTo("1,1.0,3000000000,0.0025\n");
    }
}
