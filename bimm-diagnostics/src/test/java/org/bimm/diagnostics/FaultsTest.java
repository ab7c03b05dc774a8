package org.bimm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
    private static final int LENGTH = 1000;

    private final Random random = new Random(1);

    private static Convergence reference(String file) {
        return Convergence.of(
                DrawsFiles.read(List.of(Path.of("../bimm-core/src/test/resources/reference/draws", file + ".csv")))
                        .draws());
    }

    private static double[] draws(IntToDoubleFunction draw) {
        return IntStream.range(0, 4 * LENGTH).mapToDouble(draw).toArray();
    }

    private double[] sticky(double rho) {
        double[] x = draws(k -> random.nextGaussian());
        for (int k = 0; k < x.length; k++) {
            x[k] = k % LENGTH == 0 ? x[k] : rho * x[k - 1] + Math.sqrt(1 - rho * rho) * x[k];
        }
        return x;
    }

    private static Convergence of(Map<String, double[]> variables) {
        return Convergence.of(Draws.of(4, new TreeMap<>(variables)));
    }

    private static String advice(Map<String, double[]> variables) {
        return String.join(" ", of(variables).warnings());
    }

    private static LoadedDraws read(String text) {
        return DrawsFiles.read("f", new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** The answers are those of pareto_khat in posterior 1.6.1, given a matrix with a column for each chain. */
    @ParameterizedTest
    @CsvSource({
        "tails, normal, -0.0235983823101",
        "tails, cauchy, 1.02690932507",
        "tails, t3, 0.205234042473",
        "four_chains, sticky, -0.180505071973",
        "four_chains, wide, 0.234777908381",
        "four_chains, counts, -0.348930145754"
    })
    void paretoKMatchesPosterior(String file, String name, double expected) {
        assertThat(reference(file).variable(name).paretoK()).isCloseTo(expected, within(1e-8));
    }

    @Test
    void onlyATailWithoutAVarianceIsWarnedOf() {
        Convergence tails = reference("tails");
        assertThat(tails.warnings()).singleElement().asString().contains("for cauchy (1.03):");
        assertThat(tails.verdict()).contains("cauchy").doesNotContain("No sign");
        assertThat(of(Map.of(
                                "skewed", draws(k -> Math.exp(random.nextGaussian())),
                                "rare", draws(k -> random.nextDouble() < 0.01 ? 1 : 0),
                                "count", draws(k -> Math.floor(-Math.log(random.nextDouble())))))
                        .heavyTailed())
                .isEmpty();
    }

    @Test
    void nestedRhatMatchesPosteriorAndReplacesTheChecksOfLongChains() {
        Convergence plain = reference("short_chains");
        Convergence nested = plain.withSuperchains(4);
        assertThat(nested.variable("mixed").rhatNested(4)).isCloseTo(1.00413941, within(1e-8));
        assertThat(nested.variable("stuck").rhatNested(4)).isCloseTo(1.02625565, within(1e-8));
        assertThat(plain.problems()).anyMatch(problem -> problem.contains("`superchains`"));
        assertThat(nested.warnings()).singleElement().asString().contains("for stuck (1.026),");
        assertThatThrownBy(() -> plain.withSuperchains(5))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("64 chains");
    }

    /** With 32 chains of one draw in each superchain, nested R-hat is about 1.016 by noise alone. More than 4 of 100 has a chance of 0.3%. */
    @Test
    void convergedSuperchainsFailOnceInAHundred() {
        assertThat(IntStream.range(0, 100)
                        .mapToObj(run -> Draws.of(512, Map.of("x", Arrays.copyOf(sticky(0), 512))))
                        .filter(draws ->
                                !Convergence.of(draws).withSuperchains(16).passed())
                        .count())
                .isLessThanOrEqualTo(4);
    }

    @Test
    void chainsInDifferentModesAreNotToldToWarmUpLonger() {
        for (int stay : new int[] {LENGTH, 700}) {
            assertThat(advice(Map.of("x", draws(k -> 20 * Math.floorMod(k / stay, 2) + random.nextGaussian()))))
                    .contains("different modes of x")
                    .doesNotContain("Use a longer warm-up", "sticky");
        }
        assertThat(advice(Map.of("x", draws(k -> (k < LENGTH ? 1 : 0) + random.nextGaussian()))))
                .contains("settle on different distributions");
        Convergence grouped = of(Map.of("x", draws(k -> (k < 2 * LENGTH ? 20 : 0) + random.nextGaussian())))
                .withSuperchains(2);
        assertThat(String.join(" ", grouped.warnings()))
                .contains("Nested R-hat", "different modes of x")
                .doesNotContain("Use a longer warm-up");
    }

    @Test
    void aTransientIsATrendAndNoHeavyTail() {
        assertThat(advice(Map.of("x", draws(k -> 500 * Math.exp(-(k % LENGTH) / 30.0) + random.nextGaussian()))))
                .contains("Use a longer warm-up")
                .doesNotContain("Pareto", "modes");
        assertThat(advice(Map.of("x", draws(k -> (k % LENGTH) / 500.0 + random.nextGaussian()))))
                .contains("a trend");
    }

    @Test
    void aStickyChainIsToldOfItsRidgeAndAStuckOneOfItsRejections() {
        double[] a = sticky(0.98);
        assertThat(advice(Map.of(
                        "a",
                        a,
                        "b",
                        draws(k -> 0.1 * random.nextGaussian() - a[k]),
                        "c",
                        draws(k -> Math.exp(2 * a[k])))))
                .contains("sticky", "correlation with")
                .doesNotContain("warm-up", "funnel", "modes");
        assertThat(advice(Map.of("x", draws(k -> k >= 2100 && k < 2500 ? 1.5 : random.nextGaussian()))))
                .contains("Chain 3 is stuck at one value of x for 400 draws");
    }

    @Test
    void aFunnelIsFoundBehindASharedMean() {
        double[] scale = sticky(0.98);
        double[] mean = draws(k -> 20 * random.nextGaussian());
        IntToDoubleFunction effect = k -> mean[k] + Math.exp(scale[k]) * random.nextGaussian();
        Convergence convergence = of(Map.of("v", scale, "x[1]", draws(effect), "x[2]", draws(effect)));
        assertThat(convergence.problems())
                .last()
                .asString()
                .contains("x[1] - x[2]", "at high values of v", "non-centred");
        assertThat(convergence.suspects()).containsExactly("v", "x[1]");
    }

    /** The energies 1, 2, 4, 5 change by 1, 2 and 1, and have variance 10/3, so E-BFMI is (6/4) / (10/3). */
    @ParameterizedTest
    @CsvSource({"max_depth = 3 (Default)", "max_treedepth=3"})
    void stansStatisticsLeaveOutTheWarmup(String limit) {
        LoadedDraws loaded = read(
                "# " + limit
                        + "\ntreedepth__,divergent__,energy__,energy\n3,1,90,0\n# Adaptation terminated\n2,0,1,1\n3,0,2,7\n3,1,4,3\n1,0,5,4\n#  Elapsed Time: 1 seconds (Warm-up)\n#   1.5 seconds (Sampling)\n#   2.5 seconds (Total)\n");
        ChainStatistics chain = loaded.statistics().get(0);
        assertThat(chain.ebfmi()).isCloseTo(0.45, within(1e-12));
        assertThat(chain.atMaxTreeDepth()).hasValue(2);
        assertThat(loaded.divergentDraws()).containsExactly(2);
        assertThat(loaded.seconds()).hasValue(2.5);
        assertThat(loaded.draws().names()).containsExactly("energy");
        assertThat(loaded.allWarnings()).hasSize(2).last().asString().contains("2 transitions of 4");
    }

    @Test
    void aSlowEnergyFailsAndDivergencesAreLocated() {
        StringBuilder text = new StringBuilder("divergent__,energy__,noise,tau\n");
        double[] energy = sticky(0.95);
        for (int k = 0; k < LENGTH; k++) {
            double tau = random.nextDouble();
            text.append((tau < 0.03 ? 1 : 0) + "," + energy[k] + "," + random.nextGaussian() + "," + tau + "\n");
        }
        LoadedDraws loaded = read(text.toString());
        assertThat(loaded.seconds()).isEmpty();
        assertThat(loaded.allWarnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("gather at low values of tau."),
                        second -> assertThat(second).contains("E-BFMI is below 0.3 in chain 1"));
    }

    @Test
    void aReferenceThatNeverReachedATailDoesNotConvictRightDraws() {
        for (int run = 0; run < 5; run++) {
            Draws stuck = Draws.of(1, Map.of("x", Arrays.copyOf(sticky(0.999), LENGTH)));
            assertThat(Agreement.of(Draws.of(4, Map.of("x", sticky(0))), stuck, Execution.serial())
                            .variables()
                            .get(0)
                            .outcome())
                    .isEqualTo(Agreement.Outcome.UNDECIDED);
        }
    }
}
