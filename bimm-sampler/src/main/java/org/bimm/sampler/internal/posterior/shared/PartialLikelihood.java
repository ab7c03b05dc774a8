package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import org.bimm.internal.LogProduct;
import org.bimm.survival.internal.Columns;

/**
 * The value of a {@link HazardRegression}'s partial likelihood, with Efron's ties, and the exposure that goes with it. It is
 * for the hot loop: each instance serves one thread, and allocates nothing after construction.
 *
 * <p>Sums are kept apart for those who have switched and those who have not, so that no row need be split where γ changes.
 */
final class PartialLikelihood {
    private final HazardRegression model;
    private final RiskCells cells;
    private final double[][] columns;
    private final double[] alpha;
    private final double[] risk;
    private final double[] ratio;

    // By cell among the times.
    private final double[] atRisk;
    private final double[] dying;

    private final LogProduct denominators = new LogProduct();

    PartialLikelihood(HazardRegression model) {
        this.model = model;
        cells = model.cells;
        columns = model.rows.columns.toArray(new double[0][]);
        alpha = new double[columns.length];
        risk = new double[model.rows.size()];
        ratio = new double[model.cuts.pieces()];
        atRisk = new double[2 * cells.deaths.length];
        dying = new double[atRisk.length];
    }

    /** Returns the log partial likelihood. */
    double evaluate(double[] coefficients) {
        System.arraycopy(coefficients, model.offset, alpha, 0, alpha.length);
        Columns.predict(alpha, columns, risk);
        for (int j = 0; j < ratio.length; j++) {
            ratio[j] = Math.exp(model.switchEffect(coefficients, j));
        }
        sumRisks();
        return Columns.dot(model.sumsOverDeaths, coefficients) - logDenominators();
    }

    /** Writes each piece's time at risk, times each row's hazard ratio under the coefficients last evaluated. */
    void weigh(double[] exposure) {
        Arrays.fill(exposure, 0);
        for (int switched = 0; switched < 2; switched++) {
            double beyond = 0;
            for (int j = ratio.length - 1; j >= 0; j--) {
                double time = j + 1 < ratio.length ? beyond * (model.cuts.end(j) - model.cuts.start(j)) : 0;
                for (int end = cells.firstEnd[2 * j + switched]; end < cells.firstEnd[2 * j + switched + 1]; end++) {
                    double own = risk[cells.endRow[end]];
                    time += own * cells.endOffset[end];
                    beyond += own * cells.endSign[end];
                }
                exposure[j] += Math.max(0, time) * (switched == 0 ? 1 : ratio[j]);
            }
        }
    }

    private void sumRisks() {
        int[] leaves = cells.leaves;
        int[] enters = cells.enters;
        Arrays.fill(atRisk, 0);
        Arrays.fill(dying, 0);
        for (int i = 0; i < risk.length; i++) {
            double own = TableExp.of(risk[i]);
            risk[i] = own;
            atRisk[leaves[i]] += own;
        }
        for (int i : cells.lateRows) {
            atRisk[enters[i]] -= risk[i];
        }
        for (int i : cells.deadRows) {
            dying[leaves[i]] += risk[i];
        }
    }

    private double logDenominators() {
        int[] deaths = cells.deaths;
        int[] pieceAt = cells.pieceAt;
        denominators.clear();
        double unswitched = 0;
        double switched = 0;
        for (int k = deaths.length - 1; k > 0; k--) {
            unswitched += atRisk[2 * k];
            switched += atRisk[2 * k + 1];
            double all = unswitched + ratio[pieceAt[k]] * switched;
            double dead = dying[2 * k] + ratio[pieceAt[k]] * dying[2 * k + 1];
            for (int step = 0; step < deaths[k]; step++) {
                denominators.multiply(step == 0 ? all : all - dead * step / deaths[k]);
            }
        }
        return denominators.value();
    }
}
