package org.bimm.survival.internal;

import java.util.Arrays;

/**
 * Cox's partial likelihood with weights, strata and (start, stop] rows. It reads the index and the event flags afresh
 * at each evaluation, so one instance serves many refits.
 *
 * <p>The information is Σᵢ wᵢ rᵢ Λᵢ xᵢxᵢ' − Σₑ w̄ x̄ₑx̄ₑ', with Λᵢ the baseline hazard that row i meets. That takes one
 * outer product per row and per event, rather than a running matrix for every risk set.
 */
public final class CoxLikelihood implements Likelihood {
    private final RiskIndex index;
    private final boolean[] event;
    private final double[] weight;
    private final double[] x;
    private final boolean efron;
    private final int p;
    private final int width;
    private final double[] risk;
    private final double[] mean;
    private final int[] deaths;
    private final double[] deathWeight;
    // Tables with a line per event time. A line holds a total, then that total weighted by each regressor.
    private final double[] atRisk;
    private final double[] dying;
    /** Line k + 1: the hazard cumulated from the start of its stratum to event time k. */
    private final double[] cumulative;
    /** The part of an event time's hazard that those who die then do not meet, under Efron's rule. */
    private final double[] spared;
    /** The mean regressors of the risk set, averaged over an event time's deaths. */
    private final double[] expected;

    /** Takes the rows' risk sets, events, weights and regressors. */
    public CoxLikelihood(RiskIndex index, boolean[] event, double[] weight, Standardised design, boolean efron) {
        this.index = index;
        this.event = event;
        this.weight = weight;
        this.efron = efron;
        x = design.rows;
        width = design.width;
        p = width - 1;
        int n = event.length;
        risk = new double[n];
        mean = new double[width];
        deaths = new int[n];
        deathWeight = new double[n];
        atRisk = new double[n * width];
        dying = new double[n * width];
        cumulative = new double[(n + 1) * width];
        spared = new double[n * width];
        expected = new double[n * width];
    }

    @Override
    public int dimension() {
        return p;
    }

    @Override
    public double evaluate(double[] coefficients, double[] score, double[] information) {
        Arrays.fill(score, 0);
        Arrays.fill(information, 0);
        double logLikelihood = sumRiskSets(coefficients);
        for (int s = 0; s < index.strata(); s++) {
            for (int k = index.stratumStart[s]; k < index.stratumStart[s + 1]; k++) {
                logLikelihood -= addEventTime(k, k == index.stratumStart[s], information);
            }
        }
        for (int i = 0; i < event.length; i++) {
            double fitted = weight[i] * risk[i] * met(i, 0);
            double residual = (event[i] ? weight[i] : 0) - fitted;
            for (int j = 0; j < p; j++) {
                score[j] += residual * x[i * width + 1 + j];
            }
            Likelihood.addOuter(information, p, fitted, x, i * width + 1);
        }
        return logLikelihood;
    }

    /** Returns a row's weighted score residual for one regressor, at the last coefficients evaluated. */
    public double scoreResidual(int row, int regressor) {
        int j = regressor + 1;
        double value = x[row * width + j];
        double own = event[row] ? value - expected[(index.end[row] - 1) * width + j] : 0;
        return weight[row] * (own - risk[row] * (value * met(row, 0) - met(row, j)));
    }

    /** Returns a row's fitted cumulative hazard over its event times before the one numbered {@code end}. */
    public double hazard(int row, int end) {
        return risk[row] * cumulated(row, end, 0);
    }

    private double met(int row, int column) {
        int end = index.end[row];
        return cumulated(row, end, column) - (event[row] ? spared[(end - 1) * width + column] : 0);
    }

    private double cumulated(int row, int end, int column) {
        int first = index.first[row];
        if (end <= first) {
            return 0;
        }
        return cumulative[end * width + column]
                - (first > index.stratumStart[index.stratum[row]] ? cumulative[first * width + column] : 0);
    }

    private double sumRiskSets(double[] coefficients) {
        int times = index.times();
        Arrays.fill(atRisk, 0, times * width, 0);
        Arrays.fill(dying, 0, times * width, 0);
        Arrays.fill(deaths, 0, times, 0);
        Arrays.fill(deathWeight, 0, times, 0);
        double linear = 0;
        for (int i = 0; i < event.length; i++) {
            double predictor = Likelihood.dot(coefficients, x, i * width + 1);
            risk[i] = Math.exp(predictor);
            double weighted = weight[i] * risk[i];
            index.add(atRisk, width, i, weighted, x, i * width);
            if (event[i]) {
                int k = index.end[i] - 1;
                deaths[k]++;
                deathWeight[k] += weight[i];
                linear += weight[i] * predictor;
                for (int j = 0; j < width; j++) {
                    dying[k * width + j] += weighted * x[i * width + j];
                }
            }
        }
        index.accumulate(atRisk, width);
        return linear;
    }

    /** Returns the event time's weighted sum of log denominators. */
    private double addEventTime(int k, boolean firstInStratum, double[] information) {
        int at = k * width;
        for (int j = 0; j < width; j++) {
            cumulative[at + width + j] = firstInStratum ? 0 : cumulative[at + j];
            spared[at + j] = 0;
            expected[at + j] = 0;
        }
        int steps = efron ? deaths[k] : 1;
        double part = 1.0 / steps;
        double share = deathWeight[k] * part;
        double logs = 0;
        for (int step = 0; step < steps; step++) {
            double gone = step * part;
            double denominator = atRisk[at] - gone * dying[at];
            double inverse = 1 / denominator;
            double hazard = share * inverse;
            logs += share * Math.log(denominator);
            for (int j = 0; j < width; j++) {
                mean[j] = (atRisk[at + j] - gone * dying[at + j]) * inverse;
                cumulative[at + width + j] += hazard * mean[j];
                spared[at + j] += gone * hazard * mean[j];
                expected[at + j] += mean[j] * part;
            }
            Likelihood.addOuter(information, p, -share, mean, 1);
        }
        return logs;
    }
}
