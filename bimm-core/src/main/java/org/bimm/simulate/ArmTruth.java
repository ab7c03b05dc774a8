package org.bimm.simulate;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.bimm.hazard.ThreeStateModel;
import org.bimm.internal.Quadrature;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.trial.Arm;

/**
 * One arm's true survival, without censoring.
 *
 * @param mean the mean up to the horizon
 * @param survival the survival at the horizon
 * @param median the median; NaN if it is beyond the trial's duration
 */
record ArmTruth(double mean, double survival, double median) {
    /** The rule integrates up to the horizon. */
    static ArmTruth byQuadrature(ThreeStateModel model, double[][] rule, double horizon, double duration) {
        return new ArmTruth(
                Quadrature.sum(rule, model::survival),
                model.survival(horizon),
                model.survival(duration) > 0.5
                        ? Double.NaN
                        : duration
                                * new BrentSolver(1e-12, 1e-14, 0)
                                        .solve(500, share -> model.survival(share * duration) - 0.5, 0, 1));
    }

    /** The seed is fixed, so that a scenario's truth is one number. */
    static ArmTruth bySimulation(TrialDesign design, Arm arm, double pi2, double horizon, int patients) {
        Simulator simulator = new Simulator(design, pi2, Streams.of(0, "truth", arm == Arm.CONTROL ? 1 : 2));
        double[] deaths = DoubleStream.generate(() -> simulator.next(arm).life().death())
                .limit(patients)
                .toArray();
        double median = Stats.quantile(Stats.sorted(deaths), 0.5);
        return new ArmTruth(
                Arrays.stream(deaths)
                        .map(death -> Math.min(horizon, death))
                        .average()
                        .orElseThrow(),
                (double) Arrays.stream(deaths).filter(death -> death > horizon).count() / patients,
                median <= design.duration ? median : Double.NaN);
    }
}
