package org.bimm.survival;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bimm.internal.Stats;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.Likelihood;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.Standardised;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** Logistic regression with an intercept, and its fitted probabilities. */
public final class Logistic {
    private final RegressionFit fit;
    private final DistinctRows groups;
    private final double[] byGroup;

    private Logistic(RegressionFit fit, DistinctRows groups, double[] byGroup) {
        this.fit = fit;
        this.groups = groups;
        this.byGroup = byGroup;
    }

    /** Fits logit P(outcome) = μ + x·β. Under separation the probabilities are their limits, 0 or 1, to rounding. */
    public static Logistic of(boolean[] outcome, Design design) {
        return fit(outcome, design, false);
    }

    /** Fits the same with Jeffreys's prior as a penalty (Firth 1993), which keeps every coefficient finite. */
    public static Logistic withFirthsPenalty(boolean[] outcome, Design design) {
        return fit(outcome, design, true);
    }

    private static Logistic fit(boolean[] outcome, Design design, boolean firth) {
        design.requireRows(outcome.length);
        DistinctRows groups = new DistinctRows(design.columns, outcome);
        Standardised x = design.map(groups::values).standardise(groups.size());
        double[] byGroup = new double[groups.size()];
        Newton newton = new Newton(new Bernoulli(outcome, x, groups, byGroup, firth));
        double[] start = new double[x.withIntercept.length];
        start[0] = overallLogOdds(outcome);
        Newton.Ending ending = newton.maximise(start);
        return new Logistic(
                ending == Newton.Ending.CONVERGED
                        ? RegressionFit.of(
                                design,
                                x,
                                newton,
                                1,
                                j -> newton.coefficient(j + 1),
                                j -> newton.covariance(j + 1, j + 1))
                        : RegressionFit.failed(design, newton, ending, 1),
                groups,
                byGroup);
    }

    /** Starting from here saves a third of the steps when the outcome is rare. Half an outcome of each kind keeps it finite. */
    private static double overallLogOdds(boolean[] outcome) {
        int count = 0;
        for (boolean own : outcome) {
            count += own ? 1 : 0;
        }
        return Math.log((count + 0.5) / (outcome.length - count + 0.5));
    }

    /** Returns the coefficients, or the reason that there are none. */
    public RegressionFit fit() {
        return fit;
    }

    /** Returns a row's fitted probability; NaN if the fit failed. */
    public double probability(int row) {
        return fit.failure().isEmpty() ? byGroup[groups.groupOf(row)] : Double.NaN;
    }

    /** Returns each row's hazard, −log(1 − p) for its {@link #probability} p. */
    public double[] hazards() {
        double[] hazards = new double[byGroup.length];
        Arrays.setAll(hazards, group -> fit.failure().isEmpty() ? -Stats.log1p(-byGroup[group]) : Double.NaN);
        return groups.byRow(hazards);
    }

    /** The likelihood, with a term for each group of equal rows. Its regressors are those of the groups. */
    private static final class Bernoulli implements Likelihood {
        private final double[] counts;
        private final boolean[] outcome;
        private final double[][] columns;
        private final double[] probabilities;
        private final double[] variance;
        private final double[] residual;
        private final boolean firth;

        Bernoulli(boolean[] byRow, Standardised x, DistinctRows groups, double[] probabilities, boolean firth) {
            this.firth = firth;
            this.probabilities = probabilities;
            outcome = groups.values(byRow);
            counts = groups.counts();
            columns = x.withIntercept;
            variance = new double[outcome.length];
            residual = new double[outcome.length];
        }

        @Override
        public int dimension() {
            return columns.length;
        }

        @Override
        public double evaluate(double[] coefficients, double[] score, double[] information) {
            Columns.predict(coefficients, columns, probabilities);
            double sum = 0;
            for (int i = 0; i < outcome.length; i++) {
                double predictor = probabilities[i];
                double odds = Math.exp(-Math.abs(predictor));
                double rarer = odds / (1 + odds);
                boolean expected = outcome[i] == (predictor >= 0);
                probabilities[i] = predictor < 0 ? rarer : 1 - rarer;
                residual[i] = (outcome[i] ? counts[i] : -counts[i]) * (expected ? rarer : 1 - rarer);
                variance[i] = counts[i] * rarer * (1 - rarer);
                sum -= counts[i] * (Stats.log1p(odds) + (expected ? 0 : Math.abs(predictor)));
            }
            Arrays.fill(information, 0);
            Columns.addGram(information, variance, columns, outcome.length);
            sum += firth ? penalise(information) : 0;
            Columns.score(residual, columns, score);
            return sum;
        }

        /** Returns half the log determinant of the information. Each row gains its leverage, as half an outcome of each kind. */
        private double penalise(double[] information) {
            int p = columns.length;
            DMatrixRMaj factor = new DMatrixRMaj(p, p);
            for (int cell = 0; cell < p * p; cell++) {
                factor.data[cell] = information[Math.max(cell / p, cell % p) * p + Math.min(cell / p, cell % p)];
            }
            if (!new CholeskyDecompositionInner_DDRM(true).decompose(factor)) {
                return Double.NaN;
            }
            double[] row = new double[p];
            for (int i = 0; i < outcome.length; i++) {
                for (int j = 0; j < p; j++) {
                    row[j] = columns[j][i];
                }
                TriangularSolver_DDRM.solveL(factor.data, row, p);
                double leverage = variance[i] * Columns.dot(row, row);
                residual[i] += leverage * (0.5 - probabilities[i]);
                variance[i] *= leverage / counts[i];
            }
            Columns.addGram(information, variance, columns, outcome.length);
            return IntStream.range(0, p)
                    .mapToDouble(j -> Math.log(factor.get(j, j)))
                    .sum();
        }
    }
}
