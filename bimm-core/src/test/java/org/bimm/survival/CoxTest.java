package org.bimm.survival;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.Reference;
import org.bimm.estimate.AdjustedData;
import org.bimm.survival.internal.CoxLikelihood;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.Standardised;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CoxTest {
    private static final double[] TIME = {9, 3, 1, 1, 6, 6, 8};
    private static final boolean[] EVENT = {true, false, true, true, true, true, false};
    private static final double[] X = {0, 2, 1, 1, 1, 0, 0};

    /**
     * With r = exp(β): at time 1 two die (x = 1, 1) of a risk set 3 + 3r + r²; at time 6 two die (x = 1, 0) of 3 + r.
     * Efron's second denominators are 3 + 2r + r² and (5 + r) / 2. At β = 0 each gives a mean and a variance of x.
     */
    @Test
    void scoreAndInformationMatchTheCaseWorkedOnPaper() {
        assertAtZero(false, -2 * Math.log(7 * 4), 3 - 2 * 5.0 / 7 - 2.0 / 4, 2 * 24.0 / 49 + 2 * 3.0 / 16);
        assertAtZero(
                true,
                -Math.log(7 * 6 * 4 * 3),
                3 - 5.0 / 7 - 2.0 / 3 - 1.0 / 4 - 1.0 / 6,
                24.0 / 49 + 5.0 / 9 + 3.0 / 16 + 5.0 / 36);
    }

    @ParameterizedTest
    @CsvSource({
        "EFRON, 0.784470591099, 0.790263236892, -5.738919076082",
        "BRESLOW, 0.723020024473, 0.804568518847, -6.268643645824"
    })
    void sevenTiedRowsMatchR(Ties ties, double beta, double se, double logLikelihood) {
        RegressionFit fit = Cox.fit(SurvivalData.of(TIME, EVENT), Design.of("x", X), ties);
        assertThat(new double[] {fit.coefficient(0), fit.standardError(0), fit.logLikelihood()})
                .containsExactly(new double[] {beta, se, logLikelihood}, within(1e-8));
    }

    /** R: {@code coxph(Surv(start, time, event) ~ arm + z + strata(s), weights = w, cluster = cl)}, columns as below. */
    @ParameterizedTest
    @CsvSource({
        "EFRON, -0.7827289249249, -0.0224731187772, 0.1377295322399, 0.1027292396240, 0.0975495182136",
        "BRESLOW, -0.7746875083901, -0.0230413319309, 0.1361751426472, 0.1014514691917, 0.0975604172369"
    })
    void weightsStrataLateEntryAndClustersMatchR(
            Ties ties, double arm, double z, double armSe, double zSe, double naiveSe) {
        Trial trial = Reference.trial("tied");
        double[] time = Reference.column(trial, Patient::time);
        SurvivalData data = SurvivalData.of(time, Reference.flags(trial, Patient::event))
                .withStart(Reference.byRow(i -> i % 4 == 0 ? Math.floor(time[i - 1] * 5) / 10 - 0.05 : -1))
                .withWeights(Reference.byRow(i -> 1 + (i % 5) / 2.0))
                .withStrata(IntStream.rangeClosed(1, 400).map(i -> i % 3).toArray());
        Design design = Design.of("arm", Reference.column(trial, p -> p.arm().indicator()))
                .and(Design.of("z", Reference.byRow(Math::sin)));
        RegressionFit fit = Cox.fitRobust(
                data, design, ties, IntStream.range(0, 400).map(i -> i / 2).toArray());
        assertThat(new double[] {
                    fit.coefficient(0),
                    fit.coefficient(1),
                    fit.standardError(0),
                    fit.standardError(1),
                    Cox.fit(data, design, ties).standardError(0)
                })
                .containsExactly(new double[] {arm, z, armSe, zSe, naiveSe}, within(1e-8));
    }

    @Test
    void aMonotoneLikelihoodGivesNoCoefficient() {
        for (double[] x : List.of(
                new double[] {0, 1, 1, 1, 0, 0, 0},
                Arrays.stream(TIME).map(t -> -t).toArray())) {
            RegressionFit fit = Cox.fit(SurvivalData.of(TIME, EVENT), Design.of("x", x), Ties.BRESLOW);
            assertThatThrownBy(() -> fit.coefficient(0))
                    .isInstanceOf(NotEstimableException.class)
                    .hasMessageContaining("monotone in \"x\"");
        }
    }

    @Test
    void aCategoryWithoutEventsLeavesTheOtherCoefficientsAtTheirLimit() {
        RegressionFit fit = Cox.fit(
                SurvivalData.of(TIME, EVENT),
                Design.of("x", X).and(Design.of("rare", 0, 1, 0, 0, 0, 0, 0)),
                Ties.EFRON);
        RegressionFit without = Cox.fit(
                SurvivalData.of(new double[] {9, 1, 1, 6, 6, 8}, new boolean[] {true, true, true, true, true, false}),
                Design.of("x", 0, 1, 1, 1, 0, 0),
                Ties.EFRON);
        assertThat(fit.separated()).containsExactly("rare");
        assertThat(fit.coefficient(0)).isCloseTo(without.coefficient(0), within(1e-7));
    }

    @Test
    void collinearityNamesTheColumn() {
        Design design = Design.of("x", X)
                .and(Design.of("twice", Arrays.stream(X).map(x -> 2 * x + 1).toArray()));
        assertThat(Cox.fit(SurvivalData.of(TIME, EVENT), design, Ties.EFRON)
                        .failure()
                        .orElseThrow())
                .contains("\"twice\" is collinear");
    }

    @Test
    void aStartFarFromTheMaximumIsRecoveredByHalving() {
        Standardised x = new Standardised(List.of(X), X.length);
        Newton newton = new Newton(likelihood(x, true));
        assertThat(newton.maximise(new double[] {-8})).isEqualTo(Newton.Ending.CONVERGED);
        assertThat(newton.coefficient(0) / x.scale[0]).isCloseTo(0.784470591099, within(1e-8));
    }

    private static void assertAtZero(boolean efron, double logLikelihood, double score, double information) {
        Standardised x = new Standardised(List.of(X), X.length);
        double[] u = new double[1];
        double[] i = new double[1];
        double value = likelihood(x, efron).evaluate(new double[1], u, i);
        assertThat(new double[] {value, u[0] * x.scale[0], i[0] * x.scale[0] * x.scale[0]})
                .containsExactly(new double[] {logLikelihood, score, information}, within(1e-12));
    }

    private static CoxLikelihood likelihood(Standardised x, boolean efron) {
        SurvivalData data = SurvivalData.of(TIME, EVENT);
        return new CoxLikelihood(data.index(), EVENT, data.events(), data.weight, x, efron);
    }

    /** R: the arm's row of {@code cox.zph}, for {@code ~ arm} and {@code ~ arm + z + strata(s)}. */
    @Test
    void theTestOfProportionalHazardsMatchesR() {
        Trial trial = Reference.trial("tied");
        SurvivalData data = AdjustedData.observed(trial).survivalData();
        Design arm = Design.of("arm", Reference.column(trial, p -> p.arm().indicator()));
        assertThat(Math.pow(Cox.proportionalHazardsZ(data, arm, Ties.EFRON), 2)).isCloseTo(2.62649267201, within(1e-6));
        SurvivalData stratified =
                data.withStrata(IntStream.rangeClosed(1, 400).map(i -> i % 3).toArray());
        assertThat(Math.pow(
                        Cox.proportionalHazardsZ(
                                stratified, arm.and(Design.of("z", Reference.byRow(Math::sin))), Ties.EFRON),
                        2))
                .isCloseTo(2.51224413006, within(1e-6));
    }
}
