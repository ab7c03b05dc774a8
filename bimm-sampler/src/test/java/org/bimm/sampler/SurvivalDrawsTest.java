package org.bimm.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalDraws;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.internal.Stats;
import org.bimm.io.TrialReader;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

/** The draws of the adjusted curves, against standard errors that are worked out without them. */
class SurvivalDrawsTest {
    private static final Settings QUICK = Settings.defaults()
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 500)
            .with(Settings.HORIZON, 3.0);

    /** The draws come from 250 imputations, so their SD errs by at most 1/√500 of itself. */
    private static final double PERCENT = 100 * 4 / Math.sqrt(500);

    private static Result fit(String name) {
        Trial trial = TrialReader.read(Path.of("../bimm-core/src/test/resources/reference/trials/" + name + ".csv"));
        return Bimm.calibrated().estimate(trial, QUICK);
    }

    @Test
    void withoutFeedbackTheyHaveTheVarianceOfRubinsRules() {
        Result result = fit("switch75");
        SurvivalDraws draws = result.attachment(SurvivalDraws.class).orElseThrow();
        double error = Math.hypot(
                Stats.sd(draws.restrictedMean(Arm.CONTROL, 3)), Stats.sd(draws.restrictedMean(Arm.EXPERIMENTAL, 3)));

        assertThat(error)
                .isCloseTo(
                        result.attachment(AdjustedSurvival.class).orElseThrow().restrictedMeanDifferenceError(),
                        withinPercentage(PERCENT));
    }

    /**
     * Where everyone switches, the inverted test's standard error is well above the pooled one. The ratio of the arms' cumulative
     * hazards estimates the same hazard ratio, if less efficiently, so its draws must vary at least as much.
     */
    @Test
    void withFeedbackTheyHoldTheUncertaintyOfTheHazardRatio() {
        Result result = fit("switch100");
        SurvivalEstimates.Interval ratio =
                SurvivalEstimates.of(result, QUICK).orElseThrow().logHazardRatio(0, 3);
        Estimate estimate = result.estimate();

        assertThat(result.number("feedback")).isGreaterThan(1.4);
        assertThat(ratio.upper() - ratio.lower())
                .isGreaterThan((1 - PERCENT / 100) * (estimate.logUpper() - estimate.logLower()));
    }
}
