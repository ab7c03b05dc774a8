package org.bimm.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.bimm.Reference;
import org.bimm.survival.internal.Columns;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

/** R's answers on the tied trial, with {@code z <- sin(1:400)}. */
class RegressionTest {
    private static final Trial TRIAL = Reference.trial("tied");
    private static final double[] TIME = Reference.column(TRIAL, Patient::time);
    private static final boolean[] EVENT = Reference.flags(TRIAL, Patient::event);
    private static final Design DESIGN = Design.of(
                    "arm", Reference.column(TRIAL, p -> p.arm().indicator()))
            .and(Design.of("z", Reference.byRow(Math::sin)));

    @Test
    void weibullMatchesSurvreg() {
        assertFit(
                Weibull.fit(TIME, EVENT, DESIGN), 0.6545263652916, -0.0103095024193, 0.1192796375775, 0.0810099426703);
    }

    @Test
    void logisticMatchesGlm() {
        Logistic model = Logistic.of(EVENT, DESIGN);
        assertFit(model.fit(), -1.0487119134818, -0.0611412836074, 0.2098542554546, 0.1478015218221);
        assertThat(model.probability(0)).isCloseTo(0.4372812784284, within(1e-9));
    }

    /** The 2 × 2 table has 30 and 10 events among 50 and 70, so the estimate is its log odds ratio and the error is Woolf's. */
    @Test
    void equalRowsCountAsOftenAsTheyOccur() {
        boolean[] outcome = new boolean[120];
        double[] x = new double[120];
        for (int k = 0; k < 120; k++) {
            int row = 7 * k % 120;
            x[row] = k < 50 ? 1 : 0;
            outcome[row] = k < 30 || k >= 110;
        }
        Logistic model = Logistic.of(outcome, Design.of("x", x));
        assertThat(model.fit().coefficient(0)).isCloseTo(Math.log(30.0 * 60 / (20 * 10)), within(1e-9));
        assertThat(model.fit().standardError(0))
                .isCloseTo(Math.sqrt(1.0 / 30 + 1.0 / 20 + 1.0 / 10 + 1.0 / 60), within(1e-7));
        for (int row = 0; row < 120; row++) {
            assertThat(model.probability(row)).isCloseTo(x[row] == 1 ? 0.6 : 1.0 / 7, within(1e-7));
            assertThat(model.hazards()[row]).isCloseTo(Math.log(x[row] == 1 ? 2.5 : 7.0 / 6), within(1e-7));
        }
    }

    /** The fit that keeps its hazards takes every row by itself. */
    @Test
    void mergingEqualRowsChangesNoCoxFit() {
        Random random = new Random(1);
        double[] start = random.ints(600, 0, 5).asDoubleStream().toArray();
        boolean[] event = new boolean[600];
        random.ints(60, 0, 600).forEach(row -> event[row] = true);
        SurvivalData rows = SurvivalData.of(
                        Arrays.stream(start)
                                .map(from -> from + 1 + random.nextInt(2))
                                .toArray(),
                        event)
                .withStart(start)
                .withWeights(random.doubles(600, 0.5, 2).toArray())
                .withStrata(random.ints(600, 0, 2).toArray());
        Design design = Design.of("a", random.ints(600, 0, 2).asDoubleStream().toArray())
                .and(Design.of("b", random.ints(600, 0, 3).asDoubleStream().toArray()));
        for (Ties ties : Ties.values()) {
            RegressionFit plain = Cox.fitHazards(rows, design, ties).fit();
            assertFit(
                    Cox.fit(rows, design, ties),
                    plain.coefficient(0),
                    plain.coefficient(1),
                    plain.standardError(0),
                    plain.standardError(1));
        }
    }

    @Test
    void aZeroTimeAddsNothingIfCensoredAndIsExplainedIfAnEvent() {
        double[] time = {1, 2, 3, 4, 6, 0};
        Design x = Design.of("x", 0, 1, 0, 1, 1, 0);
        double without = Weibull.fit(
                        Arrays.copyOf(time, 5),
                        new boolean[] {true, true, true, true, false},
                        Design.of("x", 0, 1, 0, 1, 1))
                .coefficient(0);
        assertThat(Weibull.fit(time, new boolean[] {true, true, true, true, false, false}, x)
                        .coefficient(0))
                .isCloseTo(without, within(1e-9));
        assertThat(Weibull.fit(time, new boolean[] {true, true, true, true, false, true}, x)
                        .failure()
                        .orElseThrow())
                .contains("time 0");
    }

    @Test
    void separationNamesTheColumn() {
        Design design = DESIGN.and(Design.of("tell", Reference.byRow(i -> !EVENT[i - 1] && i % 2 == 0 ? 1 : 0)));
        assertThat(Logistic.of(EVENT, design).fit().separated()).containsExactly("tell");
        assertThat(Weibull.fit(TIME, EVENT, design).separated()).containsExactly("tell");
    }

    private static void assertFit(RegressionFit fit, double... expected) {
        assertThat(new double[] {fit.coefficient(0), fit.coefficient(1), fit.standardError(0), fit.standardError(1)})
                .containsExactly(expected, within(1e-7));
    }

    @Property(seed = "1")
    void theBlockedGramMatrixEqualsThePlainSum(@ForAll long seed) {
        Random random = new Random(seed);
        int n = random.nextInt(600);
        int p = 1 + random.nextInt(11);
        double[] w = random.doubles(n).toArray();
        double[][] x =
                Stream.generate(() -> random.doubles(n).toArray()).limit(p).toArray(double[][]::new);
        double[] tuned = new double[p * p];
        Columns.addGram(tuned, w, x, n);
        double[] plain = IntStream.range(0, p * p)
                .mapToDouble(cell -> cell % p > cell / p
                        ? 0
                        : IntStream.range(0, n)
                                .mapToDouble(i -> w[i] * x[cell / p][i] * x[cell % p][i])
                                .sum())
                .toArray();
        assertThat(tuned).containsExactly(plain, within(1e-11));
    }
}
