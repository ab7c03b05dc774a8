package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import org.bimm.internal.Stats;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.refit.Refits;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Says where to start each draw's search for its fixed point. A start this close usually saves one whole refit.
 *
 * <p>Where everyone switched, scaling all the hazards after a switch alike changes no imputed time. So the root depends on
 * their shares of a weighted total, and a quadratic in those shares, fitted to a few draws, foresees about 99% of its
 * variance. Immutable, and shared by all threads.
 */
final class RootForecast {
    private static final int PILOTS_PER_TERM = 6;
    /** With fewer draws than this for each pilot, or with more pieces, the pilots cost more than they save. */
    private static final int DRAWS_PER_PILOT = 20;

    private static final int MOST_PIECES = 10;

    private final double[][] switched;
    private final double[] weight;
    /** One for each pair of pieces; none if every search starts from the centre. */
    private final double[] coefficients;

    private final double centre;
    private final double lowest;
    private final double highest;

    /** Learns from evenly spaced draws. */
    RootForecast(ImputationPlan imputation, Refits refits, PosteriorMeanFit fit) {
        switched = imputation.arms().stream()
                .filter(UnswitchedHazard::usesEffect)
                .findFirst()
                .orElseThrow()
                .draws()
                .hazard(Transition.DEATH_AFTER_SWITCH);
        int pieces = switched.length;
        centre = fit.logHazardRatio();
        int terms = pieces * (pieces + 1) / 2;
        int draws = imputation.draws();
        boolean pays = pieces > 1 && pieces <= MOST_PIECES && draws >= DRAWS_PER_PILOT * PILOTS_PER_TERM * terms;
        int[] pilots = new int[pays ? PILOTS_PER_TERM * terms : 0];
        Arrays.setAll(pilots, k -> k * (draws / pilots.length));
        weight = new double[pays ? pieces : 0];
        Arrays.setAll(weight, j -> exposure(switched[j]));
        double[] roots = pays ? solve(new DrawFitter(imputation, refits), fit, pilots) : new double[0];
        coefficients = pays ? regress(pilots, roots, terms) : new double[0];
        lowest = Arrays.stream(roots).min().orElse(centre);
        highest = Arrays.stream(roots).max().orElse(centre);
    }

    /** Returns the start for one draw, which is never outside the pilots' roots. */
    double start(int draw) {
        double total = 0;
        double sum = 0;
        int term = 0;
        for (int j = 0; term < coefficients.length; j++) {
            double rate = switched[j][draw];
            double inner = 0;
            for (int i = 0; i <= j; i++) {
                inner += coefficients[term++] * weight[i] * switched[i][draw];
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

    private static double[] solve(DrawFitter fitter, PosteriorMeanFit fit, int[] pilots) {
        FixedPoint search = new FixedPoint();
        double[] roots = new double[pilots.length];
        for (int k = 0; k < roots.length; k++) {
            search.solve(fitter.load(pilots[k]), fit.logHazardRatio(), fit.slope(), fit.stepHeight());
            roots[k] = Double.isNaN(search.root()) ? fit.logHazardRatio() : search.root();
        }
        return roots;
    }

    /** The shares sum to 1, so their products stand for the constant and the linear terms too. */
    private double[] regress(int[] pilots, double[] roots, int terms) {
        DMatrixRMaj products = new DMatrixRMaj(pilots.length, terms);
        double[] share = new double[weight.length];
        int at = 0;
        for (int draw : pilots) {
            Arrays.setAll(share, j -> weight[j] * switched[j][draw]);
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
