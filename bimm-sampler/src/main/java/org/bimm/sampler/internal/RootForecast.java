package org.bimm.sampler.internal;

import java.util.Arrays;
import org.bimm.internal.Stats;
import org.bimm.model.Transition;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Says where to start each draw's search for its fixed point. A start this close usually saves one whole refit.
 *
 * <p>Where everyone switched, scaling all the hazards after a switch alike changes no imputed time. So the root depends on
 * their shares of a weighted total, and a quadratic in those shares, fitted to a few draws, foresees about 99% of its
 * variance. Immutable, and shared by all threads.
 */
public final class RootForecast {
    private static final int PILOTS_PER_TERM = 6;
    /** With fewer draws than this for each pilot, or with more pieces, the pilots cost more than they save. */
    private static final int DRAWS_PER_PILOT = 20;

    private static final int MOST_PIECES = 10;

    private final int arm;
    private final int firstColumn;
    private final double[] weight;
    /** One for each pair of pieces; none if every search starts from the centre. */
    private final double[] coefficients;

    private final double centre;
    private final double lowest;
    private final double highest;

    /** Learns from evenly spaced draws, of which there is an array for each arm and variable. */
    public RootForecast(Imputation plan, double[][][] hazards, Centre fit) {
        arm = plan.arms.get(0).everyoneSwitched() ? 0 : plan.arms.size() - 1;
        int pieces = plan.arms.get(arm).cuts().pieces();
        firstColumn = Transition.DEATH_AFTER_SWITCH.index(0, pieces);
        centre = fit.logHazardRatio();
        int terms = pieces * (pieces + 1) / 2;
        int draws = hazards[arm][0].length;
        boolean pays = pieces > 1 && pieces <= MOST_PIECES && draws >= DRAWS_PER_PILOT * PILOTS_PER_TERM * terms;
        int[] pilots = new int[pays ? PILOTS_PER_TERM * terms : 0];
        Arrays.setAll(pilots, k -> k * (draws / pilots.length));
        weight = new double[pays ? pieces : 0];
        Arrays.setAll(weight, j -> exposure(hazards[arm][firstColumn + j]));
        double[] roots = pays ? solve(plan, hazards, fit, pilots) : new double[0];
        coefficients = pays ? regress(hazards[arm], pilots, roots, terms) : new double[0];
        lowest = Arrays.stream(roots).min().orElse(centre);
        highest = Arrays.stream(roots).max().orElse(centre);
    }

    /** Returns the start for one draw, which is never outside the pilots' roots. */
    public double start(double[][][] hazards, int draw) {
        double[][] columns = hazards[arm];
        double total = 0;
        double sum = 0;
        int term = 0;
        for (int j = 0; term < coefficients.length; j++) {
            double rate = columns[firstColumn + j][draw];
            double inner = 0;
            for (int i = 0; i <= j; i++) {
                inner += coefficients[term++] * weight[i] * columns[firstColumn + i][draw];
            }
            sum += inner * weight[j] * rate;
            total += weight[j] * rate;
        }
        double start = sum / (total * total);
        return Double.isNaN(start) ? centre : Math.max(lowest, Math.min(highest, start));
    }

    /** Returns the rate of a Gamma distribution like these draws, so that a share is one of the expected deaths. */
    private static double exposure(double[] rates) {
        return Stats.mean(rates) / Stats.variance(rates);
    }

    private static double[] solve(Imputation plan, double[][][] hazards, Centre fit, int[] pilots) {
        DrawFitter fitter = new DrawFitter(plan);
        FixedPoint search = new FixedPoint(fitter::imputeAndRefit);
        double[] roots = new double[pilots.length];
        for (int k = 0; k < roots.length; k++) {
            fitter.load(hazards, pilots[k]);
            search.solve(fit.logHazardRatio(), fit.slope(), fit.grain());
            roots[k] = Double.isNaN(search.root()) ? fit.logHazardRatio() : search.root();
        }
        return roots;
    }

    /** The shares sum to 1, so their products stand for the constant and the linear terms too. */
    private double[] regress(double[][] columns, int[] pilots, double[] roots, int terms) {
        DMatrixRMaj products = new DMatrixRMaj(pilots.length, terms);
        double[] share = new double[weight.length];
        int at = 0;
        for (int draw : pilots) {
            Arrays.setAll(share, j -> weight[j] * columns[firstColumn + j][draw]);
            double total = Stats.sum(share);
            for (int j = 0; j < share.length; j++) {
                for (int i = 0; i <= j; i++) {
                    products.set(at++, share[i] * share[j] / (total * total));
                }
            }
        }
        DMatrixRMaj fitted = new DMatrixRMaj(terms, 1);
        return CommonOps_DDRM.solve(products, new DMatrixRMaj(roots), fitted) ? fitted.getData() : new double[0];
    }
}
