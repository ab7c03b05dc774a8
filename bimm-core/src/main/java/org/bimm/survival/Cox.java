package org.bimm.survival;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bimm.internal.Times;
import org.bimm.survival.internal.CoxLikelihood;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.RiskIndex;
import org.bimm.survival.internal.Standardised;
import org.jspecify.annotations.Nullable;

/** Cox's proportional hazards regression, by Newton's method with step halving. It agrees with R's {@code coxph}. */
public final class Cox {
    private final Design design;
    private final Standardised x;
    private final RiskIndex index;
    private final CoxLikelihood likelihood;
    private final Newton newton;
    private final Newton.Ending ending;

    private Cox(SurvivalData data, Design design, Ties ties) {
        this.design = design;
        x = design.standardise(data.size());
        index = data.index();
        likelihood = new CoxLikelihood(index, data.event, data.events(), data.weight, x, ties == Ties.EFRON);
        newton = new Newton(likelihood);
        ending = newton.maximise(new double[likelihood.dimension()]);
    }

    /** Fits λ(t | x) = λ₀(t) exp(x·β), with a baseline per stratum and the model-based variance. */
    public static RegressionFit fit(SurvivalData data, Design design, Ties ties) {
        double[] start = data.start;
        if (start == null) {
            return new Cox(data, design, ties).outcome(null);
        }
        // Split follow-up repeats itself. Equal rows without an event count as one that has their total weight.
        design.requireRows(data.size());
        double[] strata = new double[data.size()];
        Arrays.setAll(strata, row -> data.stratum[row]);
        List<double[]> columns = new ArrayList<>(design.columns);
        columns.addAll(List.of(start, data.stop, strata));
        DistinctRows groups = new DistinctRows(columns, data.event);
        return new Cox(data.merged(groups), design.map(groups::values), ties).outcome(null);
    }

    /**
     * Fits the same model with the sandwich variance of Lin and Wei (1989), from score residuals that follow the tie
     * method.
     *
     * @param cluster for each row, its patient, numbered from 0
     */
    public static RegressionFit fitRobust(SurvivalData data, Design design, Ties ties, int[] cluster) {
        data.requireNumbering("cluster", cluster);
        return new Cox(data, design, ties).outcome(cluster);
    }

    /** Fits the same model, which may have no regressors, and keeps the fitted hazards. */
    public static CoxHazards fitHazards(SurvivalData data, Design design, Ties ties) {
        Cox cox = new Cox(data, design, ties);
        return new CoxHazards(cox.outcome(null), cox.index, cox.likelihood);
    }

    /**
     * Tests whether the first regressor's effect is constant: the score test for its interaction with 1 − KM(t−), as
     * in R's {@code cox.zph} (Grambsch and Therneau 1994).
     *
     * @return a standard normal statistic, positive if the effect grows with time; NaN if there is no such test
     */
    public static double proportionalHazardsZ(SurvivalData data, Design design, Ties ties) {
        Cox cox = new Cox(data, design, ties);
        if (cox.outcome(null).problem(0).isPresent()) {
            return Double.NaN;
        }
        KaplanMeier pooled = KaplanMeier.of(data);
        double[] g = new double[cox.index.times()];
        Arrays.setAll(
                g,
                k -> cox.index.time[k] == 0 ? 0 : 1 - pooled.survival(cox.index.time[k] * (1 - 3 * Times.TOLERANCE)));
        int p = cox.likelihood.dimension();
        double[] once = new double[p * p];
        double[] twice = new double[p * p];
        double score = cox.likelihood.timeInteraction(g, once, twice);
        double variance = twice[0];
        for (int a = 0; a < p; a++) {
            for (int b = 0; b < p; b++) {
                variance -= once[a * p] * cox.newton.covariance(a, b) * once[b * p];
            }
        }
        return variance > 1e-9 * twice[0] ? score / Math.sqrt(variance) : Double.NaN;
    }

    private RegressionFit outcome(int @Nullable [] cluster) {
        if (index.times() == 0) {
            return RegressionFit.failed(design, "there are no events");
        }
        if (ending != Newton.Ending.CONVERGED) {
            return RegressionFit.failed(design, newton, ending, 0);
        }
        if (cluster == null) {
            return RegressionFit.of(design, x, newton, 0, newton::coefficient, j -> newton.covariance(j, j));
        }
        double[] variances = sandwich(cluster);
        return RegressionFit.of(design, x, newton, 0, newton::coefficient, j -> variances[j]);
    }

    private double[] sandwich(int[] cluster) {
        int p = likelihood.dimension();
        double[][] totals = new double[Arrays.stream(cluster).max().orElse(0) + 1][p];
        for (int j = 0; j < p; j++) {
            double[] residuals = likelihood.scoreResiduals(j);
            for (int row = 0; row < cluster.length; row++) {
                totals[cluster[row]][j] += residuals[row];
            }
        }
        double[] variances = new double[p];
        for (double[] total : totals) {
            for (int a = 0; a < p; a++) {
                double influence = 0;
                for (int b = 0; b < p; b++) {
                    influence += newton.covariance(a, b) * total[b];
                }
                variances[a] += influence * influence;
            }
        }
        return variances;
    }
}
