package org.bimm.sampler.internal.posterior;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;

/** One chain of draws from an arm's prior. Each step is a fresh start of the model's own kernel, so none looks at the trial. */
final class PriorKernel implements Kernel {
    private final Kernel whole;

    /** Takes the number of steps to discard where a cohort makes the hazards a Markov chain. */
    PriorKernel(ArmModel model, int warmup, UniformRandomProvider random) {
        Kernel hazards = model.model().kernel(model.prior(), random);
        whole = model.kernelAround(
                model.data().borrowed().isEmpty() ? hazards : new GivenCohort(model, hazards, warmup), random);
    }

    @Override
    public void init(double[] state) {
        whole.init(state);
    }

    @Override
    public void step(double[] state, SufficientStatistics unused) {
        whole.init(state);
    }

    /** A power prior is the hazards' posterior given the cohort alone. Each start is the next draw of one chain that samples it. */
    private static final class GivenCohort implements Kernel {
        private final Kernel kernel;
        private final SufficientStatistics nobody;
        private final double[] own;

        GivenCohort(ArmModel model, Kernel hazards, int warmup) {
            ArmData data = model.data();
            kernel = data.borrowed().addedTo(hazards);
            nobody = ArmData.of(data.arm(), List.of(), data.cuts());
            own = new double
                    [4 * data.pieces() + model.model().parameters(data.pieces()).size()];
            kernel.init(own);
            for (int i = model.model().isExact() ? warmup : 0; i < warmup; i++) {
                kernel.step(own, nobody);
            }
            kernel.endWarmup();
        }

        @Override
        public void init(double[] state) {
            kernel.step(own, nobody);
            System.arraycopy(own, 0, state, 0, own.length);
        }

        @Override
        public void step(double[] state, SufficientStatistics unused) {
            init(state);
        }
    }
}
