package org.bimm.simulate;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * Scales a fitted scenario's hazards of death to two hazard ratios, with one factor at a time.
 *
 * <ol>
 *   <li>The experimental arm's factor gives the ratio by intention to treat. It is near 1, and only undoes what the fit smoothed away.
 *   <li>The control arm's factor without a switch gives the true ratio.
 *   <li>Its factor after a switch restores the ratio by intention to treat.
 * </ol>
 *
 * Every step simulates the same patients, so that little Monte Carlo error is left in their differences.
 */
final class HazardLevels {
    private static final int PATIENTS = 50_000;
    private static final double LARGEST_LOG_FACTOR = 4;

    private HazardLevels() {}

    /** The adjustment is the true hazard ratio over that by intention to treat. */
    static String toml(DesignFit fit, double intentionToTreat, double adjustment) {
        String unscaled = fit.toml(1, 1, 1);
        // Without switching the ratio is known by quadrature, which shows the error that these patients have.
        double error = simulated(unscaled, false)
                - Math.log(Truth.withoutSwitching(parse(unscaled)).hazardRatio());
        double goal = Math.log(intentionToTreat) + error;
        double experimental = root(factor -> goal - simulated(fit.toml(factor, 1, 1), true));
        if (!fit.hasSwitchers) {
            return fit.toml(experimental, 1, 1);
        }
        double without =
                root(factor -> simulated(fit.toml(experimental, factor, 1), false) - goal - Math.log(adjustment));
        double after = root(factor -> simulated(fit.toml(experimental, without, factor), true) - goal);
        return fit.toml(experimental, without, after);
    }

    private static Scenario parse(String toml) {
        return ScenarioReader.parse("fitted", toml);
    }

    /** Returns the log hazard ratio. */
    private static double simulated(String toml, boolean switching) {
        Scenario scenario = parse(toml);
        double share = switching ? scenario.pi2().get(0) : Simulator.NO_SWITCHING;
        return Math.log(Truth.bySimulation(scenario.design(), share, PATIENTS).hazardRatio());
    }

    /** Returns the root of a falling function. Without one it is 1, and the comparison with the trial shows what was missed. */
    private static double root(DoubleUnaryOperator costly) {
        // Each value takes a simulation, and the solver asks again for those at the ends.
        Map<Double, Double> known = new HashMap<>();
        DoubleUnaryOperator miss = factor -> known.computeIfAbsent(factor, costly::applyAsDouble);
        double end = Math.copySign(LARGEST_LOG_FACTOR, miss.applyAsDouble(1));
        if (miss.applyAsDouble(Math.exp(end)) * end >= 0) {
            return 1;
        }
        return Math.exp(new BrentSolver(0, 2e-3, 2e-4)
                .solve(100, log -> miss.applyAsDouble(Math.exp(log)), Math.min(0, end), Math.max(0, end)));
    }
}
