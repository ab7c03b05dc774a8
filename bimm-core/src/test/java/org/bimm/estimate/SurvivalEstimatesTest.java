package org.bimm.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.SurvivalEstimates.Interval;
import org.bimm.internal.Stats;
import org.bimm.io.TrialReader;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class SurvivalEstimatesTest {
    private static final Trial TRIAL = TrialReader.read(Path.of("../examples/realistic.csv"));
    private static final Settings SETTINGS = Settings.defaults().with(Settings.TIMES, List.of(12.0));
    private static final SurvivalEstimates OBSERVED = of(Baselines.itt(), TRIAL, SETTINGS);

    /** From R's {@code summary(survfit(Surv(time, event) ~ arm), times = 12, rmean = 12)}. */
    private static final double CONTROL_ERROR = 0.03518973944;

    private static final double GAIN_ERROR = Math.hypot(0.2134336081, 0.1952442996);

    private static SurvivalEstimates of(Estimator method, Trial trial, Settings settings) {
        return SurvivalEstimates.of(method.estimate(trial, settings), settings).orElseThrow();
    }

    private static double[] numbers(Interval interval) {
        return new double[] {interval.estimate(), interval.lower(), interval.upper()};
    }

    @Test
    void unadjustedSurvivalAndRestrictedMeansAreThoseOfSurvfit() {
        double gain = 10.71246786 - 10.05115008;
        double half = Stats.criticalValue(0.95) * GAIN_ERROR;

        assertThat(numbers(OBSERVED.survival(Arm.CONTROL, 12)))
                .containsExactly(new double[] {0.5830741183, 0.5180264981, 0.6562896467}, within(1e-8));
        assertThat(numbers(OBSERVED.restrictedMeanDifference(12)))
                .containsExactly(new double[] {gain, gain - half, gain + half}, within(1e-7));
    }

    /** The SD of n draws errs by 1/√(2n) of itself. */
    @Test
    void drawsHaveGreenwoodsVariance() {
        SurvivalDraws draws = OBSERVED.draws().orElseThrow();
        double percent = 100 * 4 / Math.sqrt(2 * draws.size());

        assertThat(Stats.sd(draws.survival(Arm.CONTROL, 12))).isCloseTo(CONTROL_ERROR, withinPercentage(percent));
        assertThat(Stats.sd(draws.restrictedMean(Arm.CONTROL, 12))).isCloseTo(0.2134336081, withinPercentage(percent));
    }

    /** With the switches removed there is nothing to adjust, so the resamples have only the sampling error. */
    @Test
    void aModelledCurveGetsItsBandFromTheResamplesAndHasNoneWithoutThem() {
        Trial unswitched = Trial.of(TRIAL.patients().stream()
                .map(own -> new Patient(
                        own.id(),
                        own.arm(),
                        own.time(),
                        own.event(),
                        own.progressionTime(),
                        Patient.NEVER,
                        own.cutoffTime()))
                .toList());
        SurvivalDraws draws = of(Baselines.rpsft(), unswitched, SETTINGS.with(Settings.BOOTSTRAP, 200))
                .draws()
                .orElseThrow();

        assertThat(Stats.sd(draws.survival(Arm.CONTROL, 12)))
                .isCloseTo(CONTROL_ERROR, withinPercentage(100 * 4 / Math.sqrt(2 * 200)));
        assertThat(of(Baselines.rpsft(), TRIAL, SETTINGS)
                        .survival(Arm.CONTROL, 12)
                        .lower())
                .isNaN();
    }

    /**
     * The draws' differences in median are 8, undefined, 0, 4.5 and 2. The lower quartile is that of (−∞, 0, 2, 4.5, 8), and the
     * upper one that of (0, 2, 4.5, 8, ∞).
     */
    @Test
    void anUndefinedDrawCountsAgainstBothLimits() {
        List<SurvivalDraws.Draw> draws = new ArrayList<>();
        for (double[] last : new double[][] {{0, 0.5}, {0.9, 0.9}, {0, 0}, {0, 0.36}, {0, 0.2}}) {
            draws.add(new SurvivalDraws.Draw(new double[] {1, last[0]}, new double[] {1, last[1]}));
        }
        Interval difference = SurvivalEstimates.of(
                        OBSERVED.curves(), new SurvivalDraws(new double[] {0, 16}, draws), 0.5)
                .medianDifference();

        assertThat(new double[] {difference.lower(), difference.upper()})
                .containsExactly(new double[] {0, 8}, within(1e-12));
    }

    @Test
    void nothingIsGivenFarPastFollowUp() {
        assertThat(numbers(OBSERVED.restrictedMeanDifference(600))).containsOnly(Double.NaN);
        assertThat(numbers(OBSERVED.survival(Arm.EXPERIMENTAL, 40))).containsOnly(Double.NaN);
        assertThat(OBSERVED.curves().withHorizon(600).restrictedMeanDifference())
                .isNaN();
    }

    /** Here the curve falls from a half to 0 because its last patient dies, which says little of the one who was censored. */
    @Test
    void norIsItWhereTheLastPatientAtRiskDied() {
        KaplanMeier curve =
                KaplanMeier.of(SurvivalData.of(new double[] {1, 2, 3, 4}, new boolean[] {true, true, false, true}));

        assertThat(SurvivalCurve.of(curve, 4, true).restrictedMean()).isEqualTo(1 + 0.75 + 0.5 * 2);
        assertThat(SurvivalCurve.of(curve, 40, true).restrictedMean()).isNaN();
    }

    /** The control arm is followed for 34.44, and its counterfactual times end at 26.85. */
    @Test
    void theDefaultHorizonIsOneThatTheAdjustedCurvesSupport() {
        assertThat(of(Baselines.rpsft(), TRIAL, SETTINGS).curves().horizon()).isEqualTo(26);
        assertThat(OBSERVED.curves().horizon()).isCloseTo(34.44, within(0.005));
    }

    @Test
    void aDrawIsLinearBetweenItsTimesAsWorkedOnPaper() {
        SurvivalDraws draws = new SurvivalDraws(
                new double[] {0, 2, 4},
                List.of(new SurvivalDraws.Draw(new double[] {1, 0.6, 0.2}, new double[] {1, 0.9, 0.8})));

        assertThat(draws.survival(Arm.CONTROL, 3)[0]).isCloseTo(0.4, within(1e-12));
        assertThat(draws.restrictedMean(Arm.CONTROL, 3)[0]).isCloseTo(1.6 + 0.5, within(1e-12));
        assertThat(draws.median(Arm.CONTROL)[0]).isCloseTo(2.5, within(1e-12));
        assertThat(draws.median(Arm.EXPERIMENTAL)[0]).isInfinite();
    }

    /** Times are at the quantiles of their distributions. The drug does nothing up to time 1, and then divides the hazard by 4. */
    @Test
    void theHazardRatioOverTimeShowsADelayedEffect() {
        List<Patient> patients = new ArrayList<>();
        for (int i = 0; i < 2000; i++) {
            double hazard = -Math.log((i + 0.5) / 2000) * 2;
            for (Arm arm : Arm.values()) {
                double time = arm == Arm.CONTROL || hazard < 1 ? hazard : 1 + 4 * (hazard - 1);
                patients.add(
                        new Patient(arm + "" + i, arm, Math.min(time, 5), time < 5, Patient.NEVER, Patient.NEVER, 5));
            }
        }
        List<SurvivalEstimates.Period> periods =
                of(Baselines.itt(), Trial.of(patients), Settings.defaults()).hazardRatios();

        assertThat(periods).hasSize(4);
        assertThat(periods.get(0).logHazardRatio().estimate()).isZero();
        assertThat(periods.get(3).logHazardRatio().estimate()).isCloseTo(Math.log(0.25), within(0.01));
        assertThat(periods.get(3).to()).isEqualTo(5);
    }
}
