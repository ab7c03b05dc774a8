package org.bimm.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.io.TrialReader;
import org.bimm.model.HazardModels;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmSettings;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class SensitivityTest {
    private static final Trial ALL_SWITCH =
            TrialReader.read(Path.of("../bimm-core/src/test/resources/reference/trials/switch100.csv"));
    private static final Settings QUICK =
            Settings.defaults().with(BimmSettings.CHAINS, 1).with(BimmSettings.DRAWS, 200);

    @Test
    void atTheTippingPointTheIntervalJustReachesOne() {
        Sensitivity sensitivity = Sensitivity.of(ALL_SWITCH, Bimm.published(), QUICK, HazardModels.all());
        DoubleUnaryOperator upper = d -> Bimm.published()
                .estimate(ALL_SWITCH, QUICK.with(Settings.EFFECT_MODIFIER, d))
                .estimate()
                .upper();
        assertThat(upper.applyAsDouble(sensitivity.tippingPoint().orElseThrow() - 0.01))
                .isGreaterThan(1);
        assertThat(upper.applyAsDouble(sensitivity.tippingPoint().orElseThrow() + 0.01))
                .isLessThan(1);
        assertThat(sensitivity.variations())
                .extracting(Sensitivity.Variation::setting)
                .contains("none", "pieces", "prior-shape", "model", "effect-modifier");
    }

    /** With no effect there is nothing to adjust, whatever d is, so the calibrated test is that of intention to treat. */
    @Test
    void theCalibratedTestCannotTip() {
        assertThat(Sensitivity.of(ALL_SWITCH, Bimm.calibrated(), QUICK, List.of())
                        .tippingPoint())
                .isEmpty();
    }

    /** The search stops within 0.005 in log₂ R, and the limit moves by less than log R does. */
    @Test
    void atTheTippingPointOfHiddenConfoundingTheIntervalReachesOne() {
        Trial trial = TrialReader.read(Path.of("../examples/trial.csv"));
        Settings settings = Settings.defaults().with(BimmSettings.CHAINS, 1).with(BimmSettings.DRAWS, 200);
        double ratio = Sensitivity.of(trial, Bimm.calibrated(), settings, List.of())
                .confoundingTippingPoint()
                .orElseThrow();
        assertThat(Bimm.calibrated()
                        .estimate(trial, settings.with(BimmSettings.HIDDEN_CONFOUNDING, ratio))
                        .estimate()
                        .logUpper())
                .isCloseTo(0, within(0.005));
    }

    @Test
    void theQuickFormHasTheEstimatesOfTheFullOneWithoutItsSummaries() {
        Sensitivity full = Sensitivity.of(ALL_SWITCH, Bimm.robust(), QUICK, List.of());
        Sensitivity quick = Sensitivity.ofEstimates(ALL_SWITCH, Bimm.robust(), QUICK, List.of());
        Result alone =
                Analysis.of(ALL_SWITCH, List.of(Bimm.robust()), QUICK).results().get("bimm-robust");

        assertThat(estimates(quick)).isEqualTo(estimates(full)).startsWith(alone.estimate());
        assertThat(full.variations())
                .allSatisfy(row -> assertThat(row.result().details()).containsKeys("survival", "convergence"));
        assertThat(quick.variations().get(0).result().details())
                .containsKeys("convergence", "proportional_hazards")
                .doesNotContainKey("survival");
    }

    /** Each is within four of the two Monte Carlo errors, of which the short run's is 1% of the standard error. */
    @Test
    void shortenedVariationsAgreeWithWholeAnalyses() {
        Trial trial = TrialReader.read(Path.of("../examples/trial.csv"));
        Settings settings = Settings.defaults();
        Result row = Sensitivity.ofEstimates(trial, Bimm.calibrated(), settings, List.of()).variations().stream()
                .filter(variation -> variation.setting().equals("pieces")
                        && variation.value().equals("2"))
                .findFirst()
                .orElseThrow()
                .result();
        Result whole = Bimm.calibrated()
                .estimate(trial, settings.with(BimmSettings.PIECES, 2).with(Settings.SEED, 2L));

        assertThat(row.number("draws")).isLessThan(whole.number("draws"));
        assertThat(row.estimate().logHazardRatio())
                .isCloseTo(
                        whole.estimate().logHazardRatio(),
                        within(4 * Math.hypot(0.01 * whole.estimate().standardError(), whole.number("mcse"))));
    }

    private static List<Estimate> estimates(Sensitivity sensitivity) {
        return sensitivity.variations().stream()
                .map(row -> row.result().estimate())
                .toList();
    }

    @Test
    void anArmsOwnBridgeIsTheOneThatIsVaried() {
        Settings own = QUICK.with(BimmSettings.ARM_BRIDGE_SDS, Map.of(Arm.CONTROL, 0.3));

        assertThat(Sensitivity.ofEstimates(ALL_SWITCH, Bimm.robust(), own, List.of())
                        .variations())
                .filteredOn(variation -> variation.value().equals("control=1"))
                .singleElement()
                .extracting(variation -> variation.result().estimate())
                .isEqualTo(Bimm.robust()
                        .estimate(ALL_SWITCH, QUICK.with(BimmSettings.BRIDGE_SD, 1.0))
                        .estimate());
    }
}
