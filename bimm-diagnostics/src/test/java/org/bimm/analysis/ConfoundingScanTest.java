package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.bimm.analysis.internal.ConfoundingScan;
import org.bimm.analysis.internal.Rerun;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Variant;
import org.bimm.io.TrialReader;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfoundingScanTest {
    private static final Path TRIALS = Path.of("../bimm-core/src/test/resources/reference/trials");
    private static final Settings QUICK =
            Settings.defaults().with(BimmSettings.CHAINS, 2).with(BimmSettings.DRAWS, 1000);

    /** The upper limit is 1 a quarter of the way from R = 2 to 4 in log R, and half of the way from 1/4 to 1/8. */
    @Test
    void theTippingPointIsTheCrossingNearestToTheValueAssumed() {
        NavigableMap<Double, Estimate> byRatio = new TreeMap<>();
        Map.of(0.125, 0.1, 0.25, -0.1, 1.0, -0.2, 2.0, -0.1, 4.0, 0.3)
                .forEach((ratio, upper) ->
                        byRatio.put(ratio, new Estimate(upper - 0.4, 0.2, upper - 0.8, upper, Double.NaN)));
        assertThat(new ConfoundingScan(1, byRatio).tippingPoint().orElseThrow())
                .isCloseTo(2 * Math.pow(2, 0.25), within(1e-12));
        assertThat(new ConfoundingScan(0.25, byRatio).tippingPoint().orElseThrow())
                .isCloseTo(0.25 / Math.sqrt(2), within(1e-12));
        assertThat(new ConfoundingScan(1, byRatio.subMap(0.25, true, 2.0, true)).tippingPoint())
                .isEmpty();
    }

    /**
     * Imputation has about a third of the variance here, so a short run's limit has a Monte Carlo error of at most about 0.15 · √(1/3 ·
     * 2/200) = 0.009. The tolerance is three of those.
     */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFullAnalysisAtTheTippingPointJustReachesOne(boolean robust) {
        Trial trial = TrialReader.read(TRIALS.resolve("switch75.csv"));
        Estimator method = robust ? Bimm.robust() : Bimm.calibrated();
        // A variant's own settings must not stop the scan from changing them.
        Estimator variant = Variant.of("mine", method, Settings.defaults().with(BimmSettings.HIDDEN_CONFOUNDING, 1.5));
        Result given = variant.estimate(trial, QUICK);
        ConfoundingScan scan = ConfoundingScan.of(Rerun.of(trial, variant, List.of(variant), QUICK), given)
                .orElseThrow();
        assertThat(scan.byRatio()).hasSize(8).containsEntry(1.5, given.estimate());
        Settings tipped =
                QUICK.with(BimmSettings.HIDDEN_CONFOUNDING, scan.tippingPoint().orElseThrow());
        assertThat(method.estimate(trial, tipped).estimate().logUpper()).isCloseTo(0, within(0.027));
    }

    @Test
    void aFitThatLearnsNothingFromStayersHasNoScan() {
        Trial trial = TrialReader.read(TRIALS.resolve("switch100.csv"));
        Settings few = QUICK.with(BimmSettings.DRAWS, 20);
        for (Estimator method : List.of(Bimm.calibrated(), Baselines.rpsft())) {
            assertThat(ConfoundingScan.of(Rerun.of(trial, method, List.of(method), few), method.estimate(trial, few)))
                    .isEmpty();
        }
    }
}
