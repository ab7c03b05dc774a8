package org.bimm.chart.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RankEcdfTest {
    private final Random random = new Random(1);

    private double[][] chains(int count, double rho) {
        double[][] chains = new double[count][500];
        for (double[] chain : chains) {
            for (int i = 0; i < chain.length; i++) {
                chain[i] = i == 0
                        ? random.nextGaussian()
                        : rho * chain[i - 1] + Math.sqrt(1 - rho * rho) * random.nextGaussian();
            }
        }
        return chains;
    }

    private static boolean escapes(double[][] chains) {
        RankEcdf ecdf = new RankEcdf(chains);
        return Arrays.stream(ecdf.differences())
                .anyMatch(line -> IntStream.range(0, line.length)
                        .anyMatch(k -> line[k] < ecdf.lower()[k] || line[k] > ecdf.upper()[k]));
    }

    /** At a rate of 5%, 300 runs give 15 escapes with an SD of 3.8. None at all would mean a band far too wide. */
    @ParameterizedTest
    @CsvSource({"2, 0", "4, 0", "4, 0.7"})
    void chainsThatAgreeLeaveTheBandAtMostOnceInTwenty(int count, double rho) {
        long n = IntStream.range(0, 300)
                .filter(run -> escapes(chains(count, rho)))
                .count();
        assertThat(n).isBetween(1L, 26L);
    }

    @Test
    void aShiftedChainLeavesItAndTiesDoNot() {
        double[][] chains = chains(4, 0);
        double[][] tied = Arrays.stream(chains)
                .map(chain -> Arrays.stream(chain).map(Math::signum).toArray())
                .toArray(double[][]::new);
        Arrays.setAll(chains[0], i -> chains[0][i] + 0.4);
        assertThat(escapes(chains)).isTrue();
        assertThat(escapes(tied)).isFalse();
    }
}
