package org.bimm.analysis.internal;

import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;

/**
 * The extremes of a sampler's diagnostics, and those of the log hazard ratio. It keeps no draws.
 *
 * @param draws the number of draws
 * @param logHazardRatio the diagnostics of {@code log_hr}
 * @param largestRhat over all variables
 * @param smallestBulkEss over all variables
 * @param smallestTailEss over all variables
 * @param passed whether there is no sign of trouble
 */
public record ConvergenceSummary(
        int draws,
        OfVariable logHazardRatio,
        double largestRhat,
        double smallestBulkEss,
        double smallestTailEss,
        boolean passed) {
    /** One variable's R-hat, bulk ESS and tail ESS. */
    public record OfVariable(double rhat, double essBulk, double essTail) {}

    public static ConvergenceSummary of(Convergence convergence) {
        Variable own = convergence.variable("log_hr");
        return new ConvergenceSummary(
                convergence.draws().size(),
                new OfVariable(own.rhat(), own.essBulk(), own.essTail()),
                defined(convergence, Variable::rhat).max().orElse(Double.NaN),
                defined(convergence, Variable::essBulk).min().orElse(Double.NaN),
                defined(convergence, Variable::essTail).min().orElse(Double.NaN),
                convergence.passed());
    }

    private static DoubleStream defined(Convergence convergence, ToDoubleFunction<Variable> measure) {
        return convergence.variables().stream().mapToDouble(measure).filter(value -> !Double.isNaN(value));
    }
}
