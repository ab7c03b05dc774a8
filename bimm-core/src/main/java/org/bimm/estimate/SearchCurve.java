package org.bimm.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * The function in which a method searched for its answer, such as RPSFT's Z(ψ) or BIMM's g(b). It is attached to the
 * {@link Result}.
 *
 * @param kind what was searched for
 * @param x the points tried, ascending
 * @param y the function at each; NaN where it is undefined
 * @param solutions every solution found
 */
public record SearchCurve(Kind kind, List<Double> x, List<Double> y, List<Double> solutions) {
    /** What was searched for. */
    public enum Kind {
        /** A zero of the log-rank Z, as a function of ψ. */
        LOG_RANK_ROOT,
        /** A log hazard ratio that imputation and refit leave in place. */
        FIXED_POINT
    }

    /** Copies the lists. */
    public SearchCurve {
        x = List.copyOf(x);
        y = List.copyOf(y);
        solutions = List.copyOf(solutions);
    }

    /** Evaluates a function at these points. */
    public static SearchCurve of(Kind kind, double[] points, DoubleUnaryOperator function, List<Double> solutions) {
        return new SearchCurve(
                kind,
                Arrays.stream(points).boxed().toList(),
                Arrays.stream(points).map(function).boxed().toList(),
                solutions);
    }
}
