package org.bimm.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.bimm.hazard.Cuts;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardPrior;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.BimmFit;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.junit.jupiter.api.Test;

class ModelChecksTest {
    /** One patient dies after 3 without progression: ∫ λe^(−3λ) · 2e^(−2λ) = 2/25 for λ₁, and 2/5 for λ₃'s survival. */
    @Test
    void theMarginalLikelihoodMatchesTheIntegralWorkedOnPaper() {
        ArmData data = ArmData.of(Arm.CONTROL, List.of(Patient.of("a", Arm.CONTROL, 3, true)), Cuts.of());
        assertThat(MarginalLikelihood.of(data, HazardPrior.of(1, new GammaPrior(1, 2))))
                .isCloseTo(Math.log(2.0 / 25 * 2 / 5), within(1e-14));
    }

    @Test
    void thePredictiveCheckPassesATrueModelAndCatchesAFalseOne() {
        Trial trial = TrialReader.read(Path.of("../examples/trial.csv"));
        assertThat(checks(trial)).hasSize(4).allMatch(check -> check.pValue() > 0.01);
        // Squaring all times gives hazards that fall steeply, which one piece cannot follow.
        Trial squared = Trial.of(trial.patients().stream()
                .map(p -> Patient.of(p.id(), p.arm(), Math.pow(p.time(), 2), p.event())
                        .withProgression(Math.pow(p.progressionTime(), 2)))
                .toList());
        assertThat(checks(squared).get(1).pValue()).isLessThan(0.01);
    }

    private static List<PredictiveCheck> checks(Trial trial) {
        BimmFit fit = Bimm.builder().cuts().draws(100).build().fit(trial);
        return PredictiveCheck.of(fit.posterior().arms().get(0), fit.draws(), 1);
    }

    @Test
    void aCheckThatStopsEarlyGivesTheVerdictOfAWholeOne() {
        BimmFit fit = Bimm.builder().cuts().draws(100).build().fit(TrialReader.read(Path.of("../examples/trial.csv")));
        HazardFit arm = fit.posterior().arms().get(0);

        assertThat(PredictiveCheck.of(arm, fit.draws(), 1)).hasSize(4).allSatisfy(check -> {
            for (double level : new double[] {0.01, check.pValue(), Math.nextUp(check.pValue()), 0.99}) {
                assertThat(PredictiveCheck.fails(arm, fit.draws(), 1, check.transition(), level))
                        .isEqualTo(check.pValue() < level);
            }
        });
    }
}
