package org.bimm.model.internal;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The directions and scales of a Metropolis-within-Gibbs sampler, learnt until {@link #freeze}.
 *
 * <p>The directions are a basis, and further fixed ones. The basis is at first the coordinates. After an opening phase,
 * in which the chain finds the posterior, it is replaced at the end of each of a series of doubling windows by the
 * columns of the Cholesky factor of the covariance in that window. Along those columns a normal posterior has
 * independent coordinates of unit variance. Each log scale follows a Robbins-Monro recursion towards an acceptance rate
 * of 0.44 (Roberts and Rosenthal 2009).
 */
public final class AdaptiveDirections {
    private static final double TARGET = 0.44;

    /** The scale, in standard deviations, at which a normal target accepts that share of proposals. */
    private static final double BEST_SCALE = 2.4;

    private static final double FIRST_SCALE = 0.5;
    private static final int OPENING_SWEEPS = 50;
    private static final int FIRST_WINDOW = 25;

    /** A rise in the log density that is rare at equilibrium, and so suggests that the chain is still far out in a tail. */
    private static final double STEEP_RISE = 3;

    /** A rise that shows that the posterior has not been found. It keeps the opening phase going for some more sweeps. */
    private static final double HUGE_RISE = 20;

    private static final int MORE_SWEEPS = 20;

    /** Data that change between steps can cause such rises for ever. */
    private static final int MOST_OPENING_SWEEPS = 250;

    private final int dimension;
    private final double[][] directions;
    private final double[] scales;
    private final double[] mean;
    private final double[] deviation;

    /** The lower triangle of the window's sums of squares and products about its mean. */
    private final DMatrixRMaj products;

    private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    private boolean frozen;
    private boolean opening = true;
    private long window = OPENING_SWEEPS;
    private long sweeps;
    private double gain = 1;

    /** Takes the directions that are kept beside the basis, at least one. Their length is the dimension. */
    public AdaptiveDirections(double[]... fixed) {
        dimension = fixed[0].length;
        directions = new double[dimension + fixed.length][];
        for (int k = 0; k < dimension; k++) {
            directions[k] = new double[dimension];
            directions[k][k] = 1;
        }
        System.arraycopy(fixed, 0, directions, dimension, fixed.length);
        scales = new double[directions.length];
        Arrays.fill(scales, FIRST_SCALE);
        mean = new double[dimension];
        deviation = new double[dimension];
        products = new DMatrixRMaj(dimension, dimension);
    }

    /** Returns the number of directions. */
    public int count() {
        return directions.length;
    }

    /** Returns a direction, which the caller must not change. */
    public double[] direction(int k) {
        return directions[k];
    }

    /** Returns the standard deviation of the multiple of a direction that is proposed. */
    public double scale(int k) {
        return scales[k];
    }

    /** Learns from the log Metropolis ratio of a proposal along a direction. */
    public void adaptScale(int k, double logRatio) {
        if (frozen) {
            return;
        }
        double probability = logRatio >= 0 ? 1 : logRatio < 0 ? Math.exp(logRatio) : 0;
        scales[k] *= Math.exp(gain * (probability - TARGET));
        // On a steep slope half of all proposals are accepted at any scale, so the recursion alone would barely
        // lengthen them.
        if (opening && logRatio > STEEP_RISE) {
            scales[k] *= 2;
        }
        if (opening && logRatio > HUGE_RISE) {
            window = Math.min(MOST_OPENING_SWEEPS, Math.max(window, sweeps + MORE_SWEEPS));
        }
    }

    /** Learns from the point reached after a move along every direction. */
    public void endSweep(double[] point) {
        if (frozen) {
            return;
        }
        sweeps++;
        for (int i = 0; i < dimension; i++) {
            deviation[i] = point[i] - mean[i];
            mean[i] += deviation[i] / sweeps;
        }
        addProducts(deviation, (sweeps - 1.0) / sweeps);
        if (sweeps == window) {
            if (!opening) {
                replaceBasis();
            }
            window = opening ? FIRST_WINDOW : 2 * window;
            opening = false;
            sweeps = 0;
            Arrays.fill(mean, 0);
            products.zero();
        }
        gain = opening ? 1 : Math.pow(sweeps + 2.0, -0.6);
    }

    /** Stops all adaptation for good. */
    public void freeze() {
        frozen = true;
    }

    /**
     * Shrinks the window's covariance towards the one that the present basis and scales imply, which counts for as many
     * draws as there are dimensions. Shrinking towards a diagonal matrix would lose the narrow directions of a strongly
     * correlated posterior. If rounding leaves the result singular, the basis stays as it is.
     */
    private void replaceBasis() {
        for (int k = 0; k < dimension; k++) {
            double sd = scales[k] / BEST_SCALE;
            addProducts(directions[k], dimension * sd * sd);
        }
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j <= i; j++) {
                double covariance = products.get(i, j) / (sweeps - 1 + dimension);
                if (!Double.isFinite(covariance)) {
                    return;
                }
                products.set(i, j, covariance);
                products.set(j, i, covariance);
            }
        }
        if (cholesky.decompose(products)) {
            DMatrixRMaj factor = cholesky.getT();
            for (int k = 0; k < dimension; k++) {
                for (int i = k; i < dimension; i++) {
                    directions[k][i] = factor.get(i, k);
                }
                scales[k] = BEST_SCALE;
            }
        }
    }

    private void addProducts(double[] vector, double weight) {
        for (int i = 0; i < dimension; i++) {
            for (int j = 0; j <= i; j++) {
                products.data[i * dimension + j] += weight * vector[i] * vector[j];
            }
        }
    }
}
