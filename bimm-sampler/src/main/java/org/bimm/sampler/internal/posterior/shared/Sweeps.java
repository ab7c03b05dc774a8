package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.List;
import org.bimm.internal.Stats;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;

/**
 * Says how many sweeps a kernel needs to forget its state. The coefficients are drawn without regard to the baseline hazards, so after
 * they move the baseline must be a fresh draw given them. One step of a Markov kernel would lag behind, and give another joint
 * distribution (Plummer 2015, "Cuts in Bayesian graphical models").
 */
final class Sweeps {
    /** The sweeps before a kernel has been measured. */
    static final int IN_WARMUP = 3;

    private static final int MEASURED_STEPS = 200;
    private static final double CORRELATION_LEFT = 0.02;
    private static final int MOST = 100;

    private Sweeps() {}

    /** Runs the kernel on fixed data, and judges by the autocorrelation of these hazards' log rates and of their mean. */
    static int needed(Kernel kernel, double[] state, SufficientStatistics data, List<Transition> hazards) {
        int pieces = data.pieces();
        double[][] logs = new double[4 * pieces][MEASURED_STEPS];
        for (int step = 0; step < MEASURED_STEPS; step++) {
            kernel.step(state, data);
            for (int cell = 0; cell < logs.length; cell++) {
                logs[cell][step] = Math.log(state[cell]);
            }
        }
        double slowest = 0;
        for (Transition hazard : hazards) {
            double[] level = new double[MEASURED_STEPS];
            double ofPieces = 0;
            for (int j = 0; j < pieces; j++) {
                double[] own = logs[hazard.index(j, pieces)];
                Arrays.setAll(level, step -> level[step] + own[step]);
                ofPieces += autocorrelation(own) / pieces;
            }
            slowest = Math.max(slowest, Math.max(ofPieces, autocorrelation(level)));
        }
        return slowest < 1
                ? (int) Math.max(1, Math.min(MOST, Math.ceil(Math.log(CORRELATION_LEFT) / Math.log(slowest))))
                : MOST;
    }

    /** Returns that at lag 1; 0 for a constant. */
    private static double autocorrelation(double[] values) {
        double mean = Stats.mean(values);
        double products = 0;
        for (int i = 1; i < values.length; i++) {
            products += (values[i] - mean) * (values[i - 1] - mean);
        }
        return products == 0 ? 0 : products / (values.length - 1) / Stats.variance(values);
    }
}
