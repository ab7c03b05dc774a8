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
 *
 * @param toForget the sweeps after which the hazards are nearly uncorrelated with where they were
 * @param toFollow the further sweeps that they need to travel, for each unit by which the log of the exposure has changed
 */
record Sweeps(int toForget, double toFollow) {
    /** The sweeps before a kernel has been measured. */
    static final Sweeps IN_WARMUP = new Sweeps(3, 0);

    /** The sweeps of a kernel whose draws are exact. */
    static final Sweeps ONE = new Sweeps(1, 0);

    private static final int MEASURED_STEPS = 200;
    private static final double CORRELATION_LEFT = 0.02;
    private static final int MOST = 100;

    /** A large jump of the switch effect changes the exposure by about this factor. */
    private static final double JUMP = 3;

    /** Measures a kernel. Its travel is seen just once, so twice that is allowed. */
    static Sweeps of(Kernel kernel, double[] state, SufficientStatistics data, List<Transition> hazards) {
        double travel = 2 * (stepsToFollow(kernel, state, data) - 1) / Math.log(JUMP);
        return new Sweeps(stepsToForget(kernel, state, data, hazards), travel);
    }

    /** Returns the sweeps to run when the deaths that λ₂ expects have changed by this factor. */
    int after(double factor) {
        double travel = toFollow > 0 && factor > 0 ? toFollow * Math.abs(Math.log(factor)) : 0;
        return (int) Math.min(MOST, toForget + Math.ceil(travel));
    }

    /** Settles the kernel on too much exposure, and counts its steps back to where λ₂ expects about as many deaths as it usually does. */
    private static int stepsToFollow(Kernel kernel, double[] state, SufficientStatistics data) {
        double[] usual = new double[MOST];
        for (int step = 0; step < MOST; step++) {
            kernel.step(state, data);
            usual[step] = expectedDeaths(state, data);
        }
        SufficientStatistics inflated = new Inflated(data);
        for (int step = 0; step < MOST; step++) {
            kernel.step(state, inflated);
        }
        double lowest = Stats.quantile(Stats.sorted(usual), 0.05);
        int steps = 0;
        do {
            kernel.step(state, data);
        } while (++steps < MOST && expectedDeaths(state, data) < lowest);
        return steps;
    }

    static double expectedDeaths(double[] state, SufficientStatistics data) {
        Transition stay = Transition.DEATH_WITHOUT_SWITCH;
        double sum = 0;
        for (int j = 0; j < data.pieces(); j++) {
            sum += state[stay.index(j, data.pieces())] * data.exposure(stay, j);
        }
        return sum;
    }

    /** Judges by the autocorrelation of the log rates, and of their mean, on fixed data. */
    private static int stepsToForget(
            Kernel kernel, double[] state, SufficientStatistics data, List<Transition> hazards) {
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

    private record Inflated(SufficientStatistics data) implements SufficientStatistics {
        @Override
        public int pieces() {
            return data.pieces();
        }

        @Override
        public int events(Transition transition, int piece) {
            return data.events(transition, piece);
        }

        @Override
        public double exposure(Transition transition, int piece) {
            return JUMP * data.exposure(transition, piece);
        }
    }
}
