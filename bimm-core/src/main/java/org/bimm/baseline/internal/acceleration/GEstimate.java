package org.bimm.baseline.internal.acceleration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.warning.Severity;

/**
 * g-estimation: the estimate of ψ is the root of a test statistic Z(ψ), and its confidence interval is the set of
 * values that the test does not reject.
 */
public final class GEstimate {
    private static final int GRID = 320;

    /** A bootstrap resample uses a coarser search, whose error is still far below the sampling error of ψ. */
    private static final double RESAMPLE_STEP = 0.125;

    private static final double RESAMPLE_TOLERANCE = 1e-3;

    private GEstimate() {}

    /**
     * Scans for every root, returns the one nearest 0, and records it with its limits and the curve.
     *
     * @param test what messages call the statistic
     * @param arm whose ψ it is; the control arm's if it is common
     */
    public static double solve(DoubleUnaryOperator z, String test, Arm arm, double level, Result.Builder result) {
        double[] grid = IntStream.rangeClosed(0, GRID)
                .mapToDouble(i -> Roots.RANGE * (2 * i - GRID) / GRID)
                .toArray();
        double[] values = Arrays.stream(grid).map(z).toArray();
        List<Double> roots = new ArrayList<>();
        for (int i = 0; i < GRID; i++) {
            if (Roots.differ(values[i], values[i + 1])) {
                roots.add(Roots.between(z, grid[i], values[i], grid[i + 1], values[i + 1], Roots.TOLERANCE));
            }
        }
        if (arm == Arm.CONTROL) {
            result.attach(
                    SearchCurve.class,
                    () -> new SearchCurve(
                            SearchCurve.Kind.LOG_RANK_ROOT,
                            Arrays.stream(grid).boxed().toList(),
                            Arrays.stream(values).boxed().toList(),
                            roots));
        }
        double psi = roots.stream().min(Comparator.comparingDouble(Math::abs)).orElseThrow(() -> noRoot(test));
        if (roots.size() > 1) {
            result.warn(
                    Severity.GRAVE,
                    "The " + test + " statistic has " + roots.size() + " roots (psi = "
                            + Text.list(roots.stream().map(Text::brief).toList())
                            + "). The one nearest 0 is used; look at the Z curve before trusting it.");
        }
        double critical = Stats.criticalValue(level);
        double lower = limit(z, grid, values, psi, -1, critical, result);
        double upper = limit(z, grid, values, psi, 1, critical, result);
        result.report(new Psi(arm, psi, new Psi.Limits(lower, upper), List.copyOf(roots)));
        return psi;
    }

    /** Returns the root nearest 0 and nothing else, for a resample. */
    public static double quickly(DoubleUnaryOperator z, String test) {
        double psi = Roots.nearestZero(z, RESAMPLE_STEP, RESAMPLE_TOLERANCE);
        if (Double.isNaN(psi)) {
            throw noRoot(test);
        }
        return psi;
    }

    private static NotEstimableException noRoot(String test) {
        return new NotEstimableException("the " + test + " statistic has no root for psi between -4 and 4");
    }

    /** Walks from the root in one direction to where the test first rejects. */
    private static double limit(
            DoubleUnaryOperator z,
            double[] grid,
            double[] values,
            double root,
            int direction,
            double critical,
            Result.Builder result) {
        DoubleUnaryOperator excess = psi -> Math.abs(z.applyAsDouble(psi)) - critical;
        double inside = root;
        double found = Double.NaN;
        for (int i = direction > 0 ? 0 : GRID; i >= 0 && i <= GRID; i += direction) {
            boolean rejects = Math.abs(values[i]) > critical;
            if (direction * (grid[i] - root) <= 0 || Double.isNaN(values[i])) {
                continue;
            }
            if (!rejects && !Double.isNaN(found)) {
                result.warn(
                        "The test also accepts values of psi outside the interval given for it; look at the Z curve.");
                break;
            } else if (!rejects) {
                inside = grid[i];
            } else if (Double.isNaN(found)) {
                found = Roots.between(
                        excess,
                        inside,
                        Math.min(-Double.MIN_NORMAL, excess.applyAsDouble(inside)),
                        grid[i],
                        Math.abs(values[i]) - critical,
                        Roots.TOLERANCE);
            }
        }
        if (Double.isNaN(found)) {
            result.warn("The " + (direction > 0 ? "upper" : "lower")
                    + " limit of psi lies outside the search range of -4 to 4, so none is given.");
        }
        return found;
    }
}
