package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.internal.LogProduct;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.RiskIndex;

/**
 * The value of a {@link HazardRegression}'s partial likelihood, with Efron's ties, and the exposure that goes with it. It is
 * for the hot loop: each instance serves one thread, and allocates nothing after construction.
 *
 * <p>Sums are kept apart for those who have switched and those who have not, so that no row need be split where γ changes.
 */
final class PartialLikelihood {
    private final HazardRegression model;
    private final RiskRows rows;
    private final double[][] columns;
    private final double[] alpha;
    private final double[] risk;
    private final double[] ratio;

    // Sums are indexed by 2 · time + switched. Times count from 1, so that a row at risk from the first enters at 0.
    private final int[] leaves;
    private final int[] enters;
    private final double[] atRisk;
    private final double[] dying;
    private final int[] deadRows;
    private final int[] deaths;
    private final int[] pieceAt;

    // Each row's two ends, as 2 · piece + switched and the time into that piece.
    private final int[] startCell;
    private final int[] stopCell;
    private final double[] startOffset;
    private final double[] stopOffset;
    private final double[] passing;
    private final LogProduct denominators = new LogProduct();

    PartialLikelihood(HazardRegression model) {
        this.model = model;
        rows = model.rows;
        Cuts cuts = model.cuts;
        RiskIndex index = model.index;
        columns = rows.columns.toArray(new double[0][]);
        alpha = new double[columns.length];
        risk = new double[rows.size()];
        ratio = new double[cuts.pieces()];
        leaves = byRow(i -> 2 * index.end[i] + rows.switched[i]);
        enters = byRow(i -> 2 * index.first[i] + rows.switched[i]);
        atRisk = new double[2 * index.times() + 2];
        dying = new double[atRisk.length];
        deadRows = IntStream.range(0, rows.size()).filter(i -> rows.event[i]).toArray();
        deaths = new int[index.times() + 1];
        pieceAt = new int[deaths.length];
        for (int i : deadRows) {
            deaths[index.end[i]]++;
            pieceAt[index.end[i]] = cuts.pieceOf(rows.stop[i]);
        }
        startCell = byRow(i -> 2 * cuts.pieceOf(rows.start[i]) + rows.switched[i]);
        stopCell = byRow(i -> 2 * cuts.pieceOf(rows.stop[i]) + rows.switched[i]);
        startOffset = new double[rows.size()];
        stopOffset = new double[rows.size()];
        Arrays.setAll(startOffset, i -> rows.start[i] - cuts.start(startCell[i] / 2));
        Arrays.setAll(stopOffset, i -> rows.stop[i] - cuts.start(stopCell[i] / 2));
        passing = new double[2 * cuts.pieces()];
    }

    /** Returns the log partial likelihood. */
    double evaluate(double[] coefficients) {
        System.arraycopy(coefficients, model.offset, alpha, 0, alpha.length);
        Columns.predict(alpha, columns, risk);
        double sum = 0;
        for (int i : deadRows) {
            sum += risk[i] + rows.switched[i] * model.switchEffect(coefficients, stopCell[i] / 2);
        }
        for (int j = 0; j < ratio.length; j++) {
            ratio[j] = Math.exp(model.switchEffect(coefficients, j));
        }
        sumRisks();
        return sum - logDenominators();
    }

    /** Writes each piece's time at risk, times each row's hazard ratio under the coefficients last evaluated. */
    void weigh(double[] exposure) {
        Arrays.fill(exposure, 0);
        Arrays.fill(passing, 0);
        for (int i = 0; i < risk.length; i++) {
            passing[stopCell[i]] += risk[i];
            passing[startCell[i]] -= risk[i];
            exposure[stopCell[i] >> 1] += risk[i] * stopOffset[i] * ratioIn(stopCell[i]);
            exposure[startCell[i] >> 1] -= risk[i] * startOffset[i] * ratioIn(startCell[i]);
        }
        double unswitched = 0;
        double switched = 0;
        for (int j = ratio.length - 1; j >= 0; j--) {
            double width = j + 1 < ratio.length ? model.cuts.end(j) - model.cuts.start(j) : 0;
            exposure[j] = Math.max(0, exposure[j] + width * (unswitched + ratio[j] * switched));
            unswitched += passing[2 * j];
            switched += passing[2 * j + 1];
        }
    }

    private double ratioIn(int cell) {
        return (cell & 1) == 0 ? 1 : ratio[cell >> 1];
    }

    private void sumRisks() {
        Arrays.fill(atRisk, 0);
        Arrays.fill(dying, 0);
        for (int i = 0; i < risk.length; i++) {
            risk[i] = Math.exp(risk[i]);
        }
        for (int i = 0; i < risk.length; i++) {
            atRisk[leaves[i]] += risk[i];
            atRisk[enters[i]] -= risk[i];
        }
        for (int i : deadRows) {
            dying[leaves[i]] += risk[i];
        }
    }

    private double logDenominators() {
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

    private int[] byRow(IntUnaryOperator value) {
        return IntStream.range(0, rows.size()).map(value).toArray();
    }
}
