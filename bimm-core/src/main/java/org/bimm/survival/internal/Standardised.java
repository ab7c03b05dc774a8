package org.bimm.survival.internal;

import java.util.List;
import org.bimm.internal.Stats;

/** Regressors centred and scaled to unit spread, row-major, each row led by a 1. */
public final class Standardised {
    /** The rows, each {@code width} long. */
    public final double[] rows;
    /** The number of regressors, plus one. */
    public final int width;
    /** Each regressor's mean. */
    public final double[] centre;
    /** Each regressor's standard deviation, or 1 if it is constant. */
    public final double[] scale;

    /** Standardises columns of {@code n} values. */
    public Standardised(List<double[]> columns, int n) {
        width = columns.size() + 1;
        rows = new double[n * width];
        centre = new double[columns.size()];
        scale = new double[columns.size()];
        for (int i = 0; i < n; i++) {
            rows[i * width] = 1;
        }
        for (int j = 0; j < columns.size(); j++) {
            double[] column = columns.get(j);
            centre[j] = Stats.mean(column);
            double sd = Stats.sd(column);
            scale[j] = sd > 0 ? sd : 1;
            double inverse = 1 / scale[j];
            for (int i = 0; i < n; i++) {
                rows[i * width + j + 1] = (column[i] - centre[j]) * inverse;
            }
        }
    }
}
