package org.bimm.simulate;

import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.bimm.internal.Quadrature;
import org.bimm.internal.Stats;

/**
 * A baseline covariate that drives both death and switching.
 *
 * @param name its column
 * @param prevalence the share with value 1 if it is binary; NaN if it is standard normal
 * @param logHazardRatio its effect on every hazard of death
 * @param logOddsRatio its effect on the chance of switching
 */
record Prognosis(String name, double prevalence, double logHazardRatio, double logOddsRatio) {
    private static final double FAR = 100;

    static Prognosis of(ScenarioKeys keys) {
        String name = keys.columnName("covariate.name", "x");
        boolean binary =
                keys.choice("covariate.distribution", "normal", "binary").equals("binary");
        double prevalence = binary
                ? keys.number(
                        "covariate.prevalence", 0.5, share -> share > 0 && share < 1, "use a share between 0 and 1")
                : Double.NaN;
        DoublePredicate moderate = log -> Math.abs(log) <= 5;
        return new Prognosis(
                name,
                prevalence,
                keys.number("covariate.death_log_hr", 0, moderate, "use a number from -5 to 5"),
                keys.number("covariate.switch_log_odds", 0, moderate, "use a number from -5 to 5"));
    }

    double quantile(double probability) {
        return Double.isNaN(prevalence)
                ? Stats.normalQuantile(Math.max(1e-15, probability))
                : probability < prevalence ? 1 : 0;
    }

    /** Returns the chance of switching by covariate, with its intercept set so that it averages π2 at randomisation. */
    DoubleUnaryOperator chanceOfSwitching(double share) {
        if (share < 1e-12 || share > 1 - 1e-12) {
            return x -> share;
        }
        double[][] rule = Double.isNaN(prevalence)
                ? Quadrature.rule(-8, 8, DoubleStream.empty(), 1)
                : new double[][] {{0, 1}, {1 - prevalence, prevalence}};
        DoubleUnaryOperator density = x -> Double.isNaN(prevalence) ? Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI) : 1;
        double intercept = new BrentSolver(1e-10)
                .solve(500, a -> Quadrature.sum(rule, x -> density.applyAsDouble(x) * chance(a, x)) - share, -FAR, FAR);
        return x -> chance(intercept, x);
    }

    private double chance(double intercept, double x) {
        return 1 / (1 + Math.exp(-intercept - logOddsRatio * x));
    }
}
