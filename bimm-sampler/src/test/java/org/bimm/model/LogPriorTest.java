package org.bimm.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.bimm.internal.Streams;
import org.junit.jupiter.api.Test;

/** Each built-in kernel's stated density, against one worked out on paper. The prior is Gamma(2, 4) on two pieces. */
class LogPriorTest {
    private static final Transition STAY = Transition.DEATH_WITHOUT_SWITCH;

    /** The pieces of λ₂ are 0.25 and another rate. All else in the state is 1. */
    private static double logPrior(HazardModel model, Transition hazard, double second, double parameter) {
        double[] state = new double[8 + model.parameters(2).size()];
        Arrays.fill(state, 1);
        Arrays.fill(state, 8, state.length, parameter);
        state[STAY.index(0, 2)] = 0.25;
        state[STAY.index(1, 2)] = second;
        return model.kernel(HazardPrior.of(2, new GammaPrior(2, 4)), Streams.of(1, "test", 0))
                .logPrior(hazard)
                .orElseThrow()
                .applyAsDouble(state);
    }

    @Test
    void aGammaPieceHasTheDensityOfItsLog() {
        // The density of log λ is (4λ)²·exp(−4λ): 1/e at 0.25, and 4/e² at 0.5.
        assertThat(logPrior(HazardModels.independent(), STAY, 0.5, 0)).isCloseTo(Math.log(4) - 3, within(1e-12));
    }

    @Test
    void aProportionalHazardHasOnlyTheDensityOfItsRatio() {
        assertThat(logPrior(HazardModels.proportional(), Transition.DEATH_AFTER_SWITCH, 0.5, 3))
                .isCloseTo(Math.log(3) - 3, within(1e-12));
    }

    @Test
    void aPartitionCountsEachRunOnce() {
        // The one cut has a chance of a half.
        assertThat(logPrior(HazardModels.partition(), STAY, 0.25, 1)).isCloseTo(Math.log(0.5) - 1, within(1e-12));
        assertThat(logPrior(HazardModels.partition(), STAY, 0.5, 2)).isCloseTo(Math.log(2) - 3, within(1e-12));
    }

    @Test
    void aSmoothStepIsADensityWithTheMeanOfItsLinks() {
        // c = 8, so the link has mean 2 and the next rate (2 + 2) / (4 + 8). The first piece's density is 1/e.
        double mass = 0;
        double mean = 0;
        for (int i = -1500; i < 300; i++) {
            double rate = Math.exp(i / 100.0);
            double share = Math.exp(1 + logPrior(HazardModels.smooth(), STAY, rate, 0)) / 100;
            mass += share;
            mean += share * rate;
        }
        assertThat(mass).isCloseTo(1, within(1e-9));
        assertThat(mean).isCloseTo(1.0 / 3, within(1e-9));
    }
}
