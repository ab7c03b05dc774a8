package org.bimm.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.bimm.Reference;
import org.bimm.baseline.internal.acceleration.Psi;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.trial.Arm;
import org.junit.jupiter.api.Test;

class BaselineOutputsTest {
    @Test
    void onlyTheSimpleMethodsStandBelowAnAdjustment() {
        assertThat(Baselines.all())
                .filteredOn(method -> method.standing() == Standing.NAIVE)
                .containsExactly(Baselines.cas(), Baselines.eas(), Baselines.ttdv());
        assertThat(Baselines.all())
                .filteredOn(method -> method.standing() == Standing.UNADJUSTED)
                .containsExactly(Baselines.itt());
    }

    @Test
    void eachMethodThatEstimatesPsiReportsItOnce() {
        Settings quick = Settings.defaults().with(Settings.BOOTSTRAP, 0);
        for (Estimator method : List.of(Baselines.rpsft(), Baselines.ipe(), Baselines.tsaft(), Baselines.tsegest())) {
            Result result = method.estimate(Reference.trial("switch75"), quick);
            assertThat(result.outputs()).filteredOn(Psi.class::isInstance).hasSize(1);
            assertThat(result.output(Psi.class).orElseThrow().value())
                    .isStrictlyBetween(result.number("psi_lower"), result.number("psi_upper"));
        }
    }

    @Test
    void onlyTheControlArmsPsiHasAColumn() {
        assertThat(Psi.of(Arm.CONTROL, -0.4567).columns()).isEqualTo(Map.of("psi", -0.4567));
        Psi experimental = new Psi(Arm.EXPERIMENTAL, 0.5, new Psi.Limits(0.25, 0.75), List.of(0.5));
        assertThat(experimental.columns()).isEmpty();
        assertThat(experimental.details().keySet())
                .containsExactly(
                        "psi_experimental", "psi_experimental_lower", "psi_experimental_upper", "roots_experimental");
    }
}
