package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bimm.survival.internal.Columns;

/** The residuals of least squares, by modified Gram-Schmidt. */
final class Residuals {
    /** A regressor is left out if no more than this share of its length is new. */
    private static final double COLLINEAR = 1e-9;

    private Residuals() {}

    /** Replaces each response by its residuals from a constant and these regressors, which are not changed. */
    static void replace(List<double[]> responses, List<double[]> regressors) {
        double[] constant = new double[responses.get(0).length];
        Arrays.fill(constant, 1);
        List<double[]> basis = new ArrayList<>(List.of(constant));
        for (double[] regressor : regressors) {
            double[] own = regressor.clone();
            removeFrom(own, basis);
            if (Columns.dot(own, own) > COLLINEAR * COLLINEAR * Columns.dot(regressor, regressor)) {
                basis.add(own);
            }
        }
        responses.forEach(response -> removeFrom(response, basis));
    }

    private static void removeFrom(double[] values, List<double[]> orthogonal) {
        for (double[] direction : orthogonal) {
            double slope = Columns.dot(values, direction) / Columns.dot(direction, direction);
            Arrays.setAll(values, k -> values[k] - slope * direction[k]);
        }
    }
}
