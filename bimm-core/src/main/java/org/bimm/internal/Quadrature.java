package org.bimm.internal;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Integrals of functions that are smooth between a few points. */
public final class Quadrature {
    private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(12);
    private static final int EVEN_PANELS = 20;
    private static final int LEAST_DEPTH = 3;
    private static final int MOST_DEPTH = 45;

    private Quadrature() {}

    /**
     * Returns the nodes and the weights of a Gauss-Legendre rule with panels that end at the breaks. The first
     * {@value #EVEN_PANELS} panels after a break are at most this wide. Later ones widen with their distance from it, so
     * that their number grows only with the logarithm of the span. That suits sums of exponentials that decay from a break.
     */
    public static double[][] rule(double from, double to, DoubleStream breaks, double widest) {
        double[] edges = DoubleStream.concat(DoubleStream.of(from, to), breaks.filter(at -> at > from && at < to))
                .sorted()
                .distinct()
                .toArray();
        DoubleStream.Builder nodes = DoubleStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int k = 1; k < edges.length; k++) {
            for (double start = edges[k - 1]; start < edges[k]; ) {
                double panels = Math.ceil((edges[k] - start) / Math.max(widest, (start - edges[k - 1]) / EVEN_PANELS));
                double end = panels > 1 ? Math.max(Math.nextUp(start), start + (edges[k] - start) / panels) : edges[k];
                double half = (end - start) / 2;
                for (int i = 0; i < RULE.getNumberOfPoints(); i++) {
                    nodes.add(start + half * (1 + RULE.getPoint(i)));
                    weights.add(half * RULE.getWeight(i));
                }
                start = end;
            }
        }
        return new double[][] {nodes.build().toArray(), weights.build().toArray()};
    }

    /** Applies a rule. */
    public static double sum(double[][] rule, DoubleUnaryOperator f) {
        double sum = 0;
        for (int i = 0; i < rule[0].length; i++) {
            sum += rule[1][i] * f.applyAsDouble(rule[0][i]);
        }
        return sum;
    }

    /**
     * Integrates by adaptive Simpson's rule, to about this absolute error. It copes with jumps in unknown places, on
     * which Commons Math's integrators, refining everywhere at once, do not converge.
     */
    public static double adaptive(DoubleUnaryOperator f, double from, double to, double tolerance) {
        return refine(
                f,
                from,
                to,
                f.applyAsDouble(from),
                f.applyAsDouble((from + to) / 2),
                f.applyAsDouble(to),
                tolerance,
                0);
    }

    private static double refine(
            DoubleUnaryOperator f, double a, double b, double fa, double fm, double fb, double tolerance, int depth) {
        double m = (a + b) / 2;
        double left = f.applyAsDouble((a + m) / 2);
        double right = f.applyAsDouble((m + b) / 2);
        double coarse = (b - a) * (fa + 4 * fm + fb) / 6;
        double fine = (b - a) * (fa + 4 * left + 2 * fm + 4 * right + fb) / 12;
        if (depth >= MOST_DEPTH
                || (depth >= LEAST_DEPTH && !(Math.abs(fine - coarse) > tolerance + 1e-13 * Math.abs(fine)))) {
            return fine + (fine - coarse) / 15;
        }
        return refine(f, a, m, fa, left, fm, tolerance, depth + 1)
                + refine(f, m, b, fm, right, fb, tolerance, depth + 1);
    }
}
