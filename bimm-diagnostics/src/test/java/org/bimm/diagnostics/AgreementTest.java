package org.bimm.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class AgreementTest {
    /** Returns two chains of a function of a standard normal AR(1) process. */
    private static double[] chain(int size, double correlation, DoubleUnaryOperator shape, Random random) {
        double[] values = new double[size];
        double state = random.nextGaussian();
        for (int k = 0; k < size; k++) {
            state = correlation * state + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
            values[k] = shape.applyAsDouble(state);
        }
        return values;
    }

    private static Agreement compare(double[] own, double[] reference) {
        return Agreement.of(Draws.of(2, Map.of("x", own)), Draws.of(2, Map.of("x", reference)), Execution.serial());
    }

    static Stream<Arguments> posteriors() {
        DoubleUnaryOperator cauchy = z -> Math.tan(Math.PI / 2 * Math.signum(z) * (1 - Stats.pValue(z)));
        return Stream.of(
                Arguments.of("normal, correlated", 0.7, DoubleUnaryOperator.identity()),
                Arguments.of("lognormal", 0, (DoubleUnaryOperator) Math::exp),
                Arguments.of("Cauchy", 0, cauchy),
                Arguments.of("a flag", 0.5, (DoubleUnaryOperator) z -> z > 1 ? 1 : 0));
    }

    /** At the stated rate of 1%, more than 8 false alarms in 200 have a chance of 2 in 10,000. */
    @ParameterizedTest(name = "{0}")
    @MethodSource("posteriors")
    void drawsOfOneDistributionSeldomDiffer(String name, double correlation, DoubleUnaryOperator shape) {
        Random random = new Random(1);
        long alarms = IntStream.range(0, 200)
                .mapToObj(run -> compare(chain(1000, correlation, shape, random), chain(2000, 0, shape, random)))
                .filter(agreement -> agreement.variables().get(0).outcome() == Agreement.Outcome.DIFFERS)
                .count();
        assertThat(alarms).isLessThanOrEqualTo(8);
    }

    /** The k-th variable has a mean of k. */
    private static Draws named(String names, Random random) {
        Map<String, double[]> variables = new LinkedHashMap<>();
        for (String name : names.split(" ", -1)) {
            int mean = variables.size();
            variables.put(name, chain(1000, 0, z -> mean + z, random));
        }
        return Draws.of(2, variables);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a[0] a[1] b[0]", "a.1 a.2 b.1", "a[1] a[2] b[1]", "a[1] a[2] b"})
    void namesAreMatchedAsOtherProgramsSpellThemOnEitherSide(String spelling) {
        Random random = new Random(4);
        Draws ours = named("a[1] a[2] b[age]", random);
        Draws theirs = named(spelling, random);
        for (Agreement each : List.of(
                Agreement.of(ours, theirs, Execution.serial()), Agreement.of(theirs, ours, Execution.serial()))) {
            assertThat(each.variables()).hasSize(3);
            assertThat(each.passed()).isTrue();
        }
    }

    /** At the stated rate of 1%, more than 5 false alarms in 100 have a chance of 5 in 10,000. */
    @Test
    void manyShortChainsAreJudgedByTheSpreadOfTheirMeans() {
        Random random = new Random(5);
        Draws reference = Draws.of(2, Map.of("x", chain(4000, 0, z -> z, random)));
        DoublePredicate passes = shift -> {
            double[] pairs = IntStream.range(0, 512)
                    .mapToObj(c -> chain(2, 0.9, z -> z + shift, random))
                    .flatMapToDouble(Arrays::stream)
                    .toArray();
            return Agreement.of(Draws.of(512, Map.of("x", pairs)), reference, Execution.serial())
                    .passed();
        };
        assertThat(IntStream.range(0, 100).filter(run -> passes.test(0)).count())
                .isGreaterThanOrEqualTo(95);
        assertThat(passes.test(0.5)).isFalse();
    }

    @Test
    void eachKindOfFaultIsNamed() {
        Random random = new Random(2);
        double[] reference = chain(8000, 0, z -> z, random);
        Map<Agreement.Summary, DoubleUnaryOperator> faults = Map.of(
                Agreement.Summary.MEAN,
                z -> z + 0.2,
                Agreement.Summary.SD,
                z -> 0.8 * z,
                Agreement.Summary.UPPER_TAIL,
                z -> Math.min(z, 1.45));
        faults.forEach((summary, fault) -> {
            Agreement agreement = compare(chain(8000, 0, fault, new Random(3)), reference);
            assertThat(agreement.passed()).isFalse();
            assertThat(agreement.variables().get(0).worst().summary()).isEqualTo(summary);
            assertThat(agreement.verdict()).contains(summary.label());
        });
    }

    /** The share found in 200 runs has an SE of 0.028. The tails' tests add a little to the mean's 80%. */
    @Test
    void theStatedShiftIsFoundFourTimesInFive() {
        Random random = new Random(4);
        double shift = compare(chain(1000, 0, z -> z, random), chain(1000, 0, z -> z, random))
                .variables()
                .get(0)
                .detectableShift();
        double found = IntStream.range(0, 200)
                        .filter(run -> !compare(chain(1000, 0, z -> z + shift, random), chain(1000, 0, z -> z, random))
                                .passed())
                        .count()
                / 200.0;
        assertThat(found).isCloseTo(0.82, within(4 * 0.028));
    }

    @Test
    void aStuckOrBrokenChainDoesNotAgreeForWantOfEvidence() {
        Random random = new Random(5);
        double[] reference = chain(1000, 0, z -> z, random);
        double[] broken = chain(1000, 0, z -> z, random);
        broken[3] = Double.NaN;
        assertThat(compare(chain(1000, 0.99, z -> z, random), reference).verdict())
                .contains("cannot be judged");
        assertThat(compare(broken, reference).verdict()).contains("cannot be judged");
        assertThat(compare(new double[] {0.1, 0.2}, reference).verdict()).contains("cannot be judged");
        assertThat(compare(new double[1000], reference).verdict()).contains("differ from");
        assertThat(compare(new double[1000], new double[10]).passed()).isTrue();
    }

    @Test
    void drawsWithNoParameterInCommonAreRefused() {
        double[] values = {1, 2, 3, 4};
        assertThatThrownBy(() -> Agreement.of(
                        Draws.of(1, Map.of("a", values, "lp__", values)),
                        Draws.of(1, Map.of("b", values, "lp__", values)),
                        Execution.serial()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("same name");
    }
}
