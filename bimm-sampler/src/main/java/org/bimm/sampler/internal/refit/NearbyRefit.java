package org.bimm.sampler.internal.refit;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.DeathOrder;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.Standardised;
import org.jspecify.annotations.Nullable;

/**
 * An approximate Cox fit with covariates, for imputed trials that are close to a reference trial already fitted (the
 * {@link ReferenceFit}). It is the chord method: Newton steps that reuse the reference's information matrix, so each needs
 * only the score, at a cost linear in the number of covariates.
 *
 * <p>It stops when a step is below 0.05 standard errors, and rescales that last step with the trial's own information
 * for the arm. The remaining error is about 0.001 standard errors, of either sign. A trial that does not converge is
 * fitted exactly.
 */
final class NearbyRefit implements SingleRefit {
    private static final double SMALL_GAIN = 0.05 * 0.05;
    private static final int MOST_STEPS = 6;

    /**
     * For a change in the linear predictor up to this size, the Taylor series of exp in {@link #moveRisks} is accurate
     * to 3e-6.
     */
    private static final double SMALL = 0.7;

    /**
     * The fit of the reference trial. Regressors are standardised, the arm first. Immutable, and shared by all threads.
     */
    static final class ReferenceFit {
        private final double[][] columns;
        private final double armScale;
        private final double estimate;
        private final double[][] covariance;

        /** Each row's relative risk, and then a 0. */
        private final double[] risk;

        /** Each row's arm indicator, residualised on the covariates, followed by a 0. */
        private final double[] arm;

        ReferenceFit(Standardised design, Newton fit) {
            columns = design.columns;
            armScale = design.scale[0];
            estimate = fit.coefficient(0);
            int p = columns.length;
            covariance = IntStream.range(0, p)
                    .mapToObj(a -> IntStream.range(0, p)
                            .mapToDouble(b -> fit.covariance(a, b))
                            .toArray())
                    .toArray(double[][]::new);
            double[] byRow = new double[columns[0].length];
            Columns.predict(IntStream.range(0, p).mapToDouble(fit::coefficient).toArray(), columns, byRow);
            risk = Arrays.copyOf(Arrays.stream(byRow).map(Math::exp).toArray(), byRow.length + 1);
            Columns.predict(
                    Arrays.stream(covariance[0])
                            .map(value -> value / covariance[0][0])
                            .toArray(),
                    columns,
                    byRow);
            arm = Arrays.copyOf(byRow, byRow.length + 1);
        }
    }

    private final ReferenceFit centre;
    private final DeathOrder order;
    private final Supplier<SingleRefit> exact;
    private final double[] extent;
    private final double[] move;
    private final double[] score;

    // By row.
    private final double[] risk;
    private final double[] shift;
    private final double[] residual;
    private final double[] dies;
    private final int[] moving;

    // By position in the order of times: a cumulative sum over the risk set; the reciprocal of the risk set's total
    // relative risk, at an untied death; and the increment of the cumulative baseline hazard.
    private final double[] running;
    private final double[] inverseAlone;
    private final double[] increment;

    /** For each tied death, the reciprocal of the risk set's total relative risk. */
    private final double[] inverse;

    private @Nullable SingleRefit fallback;
    private double variance;

    /** Takes every row's observed event. */
    NearbyRefit(ReferenceFit centre, DeathOrder order, boolean[] event, int[] moving, Supplier<SingleRefit> exact) {
        this.centre = centre;
        this.order = order;
        this.moving = moving;
        this.exact = exact;
        extent = Arrays.stream(centre.columns)
                .mapToDouble(
                        column -> Arrays.stream(column).map(Math::abs).max().orElse(0))
                .toArray();
        move = new double[extent.length];
        score = new double[extent.length];
        risk = new double[event.length + 1];
        shift = new double[event.length];
        residual = new double[risk.length];
        dies = IntStream.range(0, risk.length)
                .mapToDouble(i -> i < event.length && event[i] ? 1 : 0)
                .toArray();
        running = new double[order.row.length];
        inverseAlone = new double[running.length];
        increment = new double[running.length];
        inverse = new double[risk.length];
    }

    @Override
    public double fit(double[] time, boolean[] event, double guess) {
        order.updateTies(time, event);
        for (int slot = 0; slot < moving.length; slot++) {
            dies[moving[slot]] = event[slot] ? 1 : 0;
        }
        Arrays.fill(move, 0);
        System.arraycopy(centre.risk, 0, risk, 0, risk.length);
        for (int step = 0; step < MOST_STEPS; step++) {
            findResiduals();
            double before = move[0];
            if (advance() < SMALL_GAIN) {
                double information = armInformation();
                variance = 1 / (information * centre.armScale * centre.armScale);
                return (centre.estimate + before + (move[0] - before) / (centre.covariance[0][0] * information))
                        / centre.armScale;
            }
            moveRisks();
        }
        fallback = fallback == null ? exact.get() : fallback;
        double estimate = fallback.fit(time, event, guess);
        variance = fallback.variance();
        return estimate;
    }

    @Override
    public double variance() {
        return variance;
    }

    /** Computes each row's martingale residual, and stores the reciprocal of the total relative risk at each death. */
    private void findResiduals() {
        int[] row = order.row;
        for (int s = 0; s + 1 < order.starts.length; s++) {
            double sum = 0;
            for (int at = order.starts[s] + 1, end = order.starts[s + 1]; at < end; at++) {
                sum += risk[row[at]];
                running[at] = sum;
                inverseAlone[at] = order.alone[at] / sum;
            }
        }
        System.arraycopy(inverseAlone, 0, increment, 0, increment.length);
        for (int t = 0; t < order.deaths(); t++) {
            inverse[t] = 1 / atRisk(t);
            increment[order.last[t]] += (1 - order.gone[t]) * inverse[t];
            increment[order.survivors[t]] += order.gone[t] * inverse[t];
        }
        for (int s = 0; s + 1 < order.starts.length; s++) {
            double hazard = 0;
            for (int at = order.starts[s + 1] - 1, first = order.starts[s]; at > first; at--) {
                hazard += increment[at];
                residual[row[at]] = dies[row[at]] - risk[row[at]] * hazard;
            }
        }
    }

    /** Takes one step, and returns its squared length in standard errors. */
    private double advance() {
        for (int j = 0; j < score.length; j++) {
            score[j] = dot(centre.columns[j], residual);
        }
        double gain = 0;
        for (int j = 0; j < score.length; j++) {
            double step = Columns.dot(centre.covariance[j], score);
            move[j] += step;
            gain += step * score[j];
        }
        return gain;
    }

    private void moveRisks() {
        double reach = 0;
        for (int j = 0; j < move.length; j++) {
            reach += Math.abs(move[j]) * extent[j];
        }
        Columns.predict(move, centre.columns, shift);
        double[] usual = centre.risk;
        for (int i = 0; i < shift.length; i++) {
            double x = shift[i];
            double high = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040)));
            risk[i] = usual[i] * (1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * high))));
        }
        for (int i = 0; reach > SMALL && i < shift.length; i++) {
            if (Math.abs(shift[i]) > SMALL) {
                risk[i] = usual[i] * Math.exp(shift[i]);
            }
        }
    }

    /**
     * Returns the profile information for the arm, using the reference's residualised arm indicator. The trial's own
     * residualisation minimises this quantity, so the error is of second order.
     */
    private double armInformation() {
        int[] row = order.row;
        double[] arm = centre.arm;
        double information = 0;
        for (int s = 0; s + 1 < order.starts.length; s++) {
            double sum = 0;
            for (int at = order.starts[s], end = order.starts[s + 1]; at < end; at++) {
                int own = row[at];
                sum += risk[own] * arm[own];
                running[at] = sum;
                double mean = sum * inverseAlone[at];
                information += (dies[own] - residual[own]) * arm[own] * arm[own] - mean * mean;
            }
        }
        for (int t = 0; t < order.deaths(); t++) {
            double mean = atRisk(t) * inverse[t];
            information -= mean * mean;
        }
        return information;
    }

    private double atRisk(int death) {
        double all = running[order.last[death]];
        return all - order.gone[death] * (all - running[order.survivors[death]]);
    }

    /** The dot product, with four independent partial sums that the processor can add in parallel. */
    private static double dot(double[] first, double[] second) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int i = 0;
        for (; i + 3 < first.length; i += 4) {
            a += first[i] * second[i];
            b += first[i + 1] * second[i + 1];
            c += first[i + 2] * second[i + 2];
            d += first[i + 3] * second[i + 3];
        }
        for (; i < first.length; i++) {
            a += first[i] * second[i];
        }
        return (a + b) + (c + d);
    }
}
