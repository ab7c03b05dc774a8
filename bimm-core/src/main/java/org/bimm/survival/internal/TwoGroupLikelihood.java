package org.bimm.survival.internal;

/**
 * The tuned twin of {@link CoxLikelihood} for one regressor with two values, such as the arm. The weight of each group in each risk set
 * does not depend on the coefficient, so it is summed once. An evaluation then passes over the deaths, and not over the rows.
 */
public final class TwoGroupLikelihood implements Likelihood {
    /** The other group's value of the regressor, less that of the reference group, which is the first row's. */
    private final double contrast;

    // By term, as in the plain likelihood: the weight of its death, and that of each group in its risk set.
    private final double[] termWeight;
    private final double[] referenceAtRisk;
    private final double[] otherAtRisk;
    private int terms;
    private double otherDeaths;

    /** Takes the rows' risk sets, events, weights and regressor, and the number of events. */
    public TwoGroupLikelihood(
            RiskIndex index, boolean[] event, int events, double[] weight, double[] regressor, boolean efron) {
        contrast = otherValue(regressor) - regressor[0];
        termWeight = new double[events];
        referenceAtRisk = new double[events];
        otherAtRisk = new double[events];
        Group reference = new Group(index, event, weight, regressor, regressor[0]);
        Group other = new Group(index, event, weight, regressor, otherValue(regressor));
        for (int k = 0; k < index.times(); k++) {
            otherDeaths += other.dying[k];
            int steps = efron ? reference.deaths[k] + other.deaths[k] : 1;
            for (int step = 0; step < steps; step++, terms++) {
                double gone = (double) step / steps;
                termWeight[terms] = (reference.dying[k] + other.dying[k]) / steps;
                referenceAtRisk[terms] = reference.atRisk[k] - gone * reference.dying[k];
                otherAtRisk[terms] = other.atRisk[k] - gone * other.dying[k];
            }
        }
    }

    /** Returns whether a regressor takes exactly two values. */
    public static boolean fits(double[] regressor) {
        double other = otherValue(regressor);
        for (double value : regressor) {
            if (value != regressor[0] && value != other) {
                return false;
            }
        }
        return !Double.isNaN(other);
    }

    /** Returns the first value that differs from the first row's; NaN if there is none. */
    private static double otherValue(double[] regressor) {
        for (double value : regressor) {
            if (value != regressor[0]) {
                return value;
            }
        }
        return Double.NaN;
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public double evaluate(double[] coefficients, double[] score, double[] information) {
        double logRatio = coefficients[0] * contrast;
        double ratio = Math.exp(logRatio);
        double logLikelihood = otherDeaths * logRatio;
        double expected = 0;
        double variance = 0;
        for (int t = 0; t < terms; t++) {
            double total = referenceAtRisk[t] + ratio * otherAtRisk[t];
            double share = ratio * otherAtRisk[t] / total;
            logLikelihood -= termWeight[t] * Math.log(total);
            expected += termWeight[t] * share;
            variance += termWeight[t] * share * (referenceAtRisk[t] / total);
        }
        score[0] = contrast * (otherDeaths - expected);
        information[0] = contrast * contrast * variance;
        return logLikelihood;
    }

    /** The rows with one value of the regressor. By event time, it holds their weight at risk, their weight that dies, and their deaths. */
    private static final class Group {
        final double[] atRisk;
        final double[] dying;
        final int[] deaths;

        Group(RiskIndex index, boolean[] event, double[] weight, double[] regressor, double value) {
            atRisk = new double[index.times()];
            dying = new double[atRisk.length];
            deaths = new int[atRisk.length];
            double[] belongs = new double[regressor.length];
            for (int row = 0; row < belongs.length; row++) {
                belongs[row] = regressor[row] == value ? 1 : 0;
                if (event[row] && regressor[row] == value) {
                    dying[index.end[row] - 1] += weight[row];
                    deaths[index.end[row] - 1]++;
                }
            }
            index.sumAtRisk(weight, belongs, atRisk);
        }
    }
}
