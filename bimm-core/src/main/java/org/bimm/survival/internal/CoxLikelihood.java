package org.bimm.survival.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cox's partial likelihood with weights, strata and (start, stop] rows. It reads the index and the event flags afresh
 * at each evaluation, so one instance serves many refits.
 *
 * <p>There is one term per death, with a mean x̄ of the regressors over its risk set. The information is
 * Σᵢ wᵢrᵢΛᵢxᵢxᵢ' − Σ w̄x̄x̄', with Λᵢ the baseline hazard that row i meets. That takes one outer product per row and per
 * term, rather than a running matrix for every risk set.
 */
public final class CoxLikelihood implements Likelihood {
    private final RiskIndex index;
    private final boolean[] event;
    private final double[] weight;
    private final Standardised x;
    private final boolean efron;

    // By row.
    private final double[] risk;
    private final double[] weighted;
    private final double[] residual;
    private final int[] deadRows;
    private int dead;

    // By event time.
    private final int[] deaths;
    private final double[] deathWeight;
    private final double[] atRisk;
    private final double[] dying;
    private final Increments hazard;

    // By term: its event time, the share of those dying then who have already left under Efron's rule, and so on.
    private final int[] termTime;
    private final double[] gone;
    private final double[] inverseRisk;
    private final double[] minusWeight;
    private final double[][] means;
    private int terms;

    /** Takes the rows' risk sets, events, weights and regressors, and the most events that there will ever be. */
    public CoxLikelihood(
            RiskIndex index, boolean[] event, int mostEvents, double[] weight, Standardised x, boolean efron) {
        this.index = index;
        this.event = event;
        this.weight = weight;
        this.x = x;
        this.efron = efron;
        risk = new double[event.length];
        weighted = new double[event.length];
        residual = new double[event.length];
        deadRows = new int[mostEvents];
        deaths = new int[mostEvents];
        deathWeight = new double[mostEvents];
        atRisk = new double[mostEvents];
        dying = new double[mostEvents];
        hazard = new Increments(mostEvents);
        termTime = new int[mostEvents];
        gone = new double[mostEvents];
        inverseRisk = new double[mostEvents];
        minusWeight = new double[mostEvents];
        means = new double[x.columns.length][mostEvents];
    }

    @Override
    public int dimension() {
        return means.length;
    }

    @Override
    public double evaluate(double[] coefficients, double[] score, double[] information) {
        listTerms();
        Columns.predict(coefficients, x.columns, risk);
        double logLikelihood = sumOverDeaths();
        exponentiate();
        sumOverRiskSets(x.withIntercept[0], inverseRisk);
        logLikelihood = withDenominators(logLikelihood);
        for (int j = 0; j < means.length; j++) {
            meanOverRiskSets(x.columns[j], means[j]);
        }
        hazard.fill(x.withIntercept[0]);
        fillResiduals();
        Columns.score(residual, x.columns, score);
        Arrays.fill(information, 0);
        Columns.addGram(information, weighted, x.columns, risk.length);
        Columns.addGram(information, minusWeight, means, terms);
        return logLikelihood;
    }

    /** Returns each row's weighted score residual for one regressor, at the last coefficients evaluated. */
    public double[] scoreResiduals(int regressor) {
        double[] expected = new double[index.times()];
        for (int t = 0; t < terms; t++) {
            expected[termTime[t]] -= means[regressor][t] * minusWeight[t] / deathWeight[termTime[t]];
        }
        Increments meanHazard = new Increments(index.times());
        meanHazard.fill(means[regressor]);
        double[] residuals = new double[risk.length];
        for (int i = 0; i < risk.length; i++) {
            double value = x.columns[regressor][i];
            double own = event[i] ? value - expected[index.end[i] - 1] : 0;
            residuals[i] = weight[i] * (own - risk[i] * (value * hazard.met(i) - meanHazard.met(i)));
        }
        return residuals;
    }

    /**
     * Returns the score for adding the first regressor times g(t), and fills the lower triangles Σ gV and Σ g²V of the
     * information that goes with it. The coefficients are the last evaluated, and g is given by event time.
     */
    public double timeInteraction(double[] g, double[] once, double[] twice) {
        double score = 0;
        for (int d = 0; d < dead; d++) {
            score += g[index.end[deadRows[d]] - 1] * weight[deadRows[d]] * x.columns[0][deadRows[d]];
        }
        for (int t = 0; t < terms; t++) {
            score += g[termTime[t]] * minusWeight[t] * means[0][t];
        }
        double[] factor = new double[terms];
        Arrays.fill(factor, 1);
        for (double[] triangle : List.of(once, twice)) {
            Arrays.setAll(factor, t -> factor[t] * g[termTime[t]]);
            Increments scaled = new Increments(index.times());
            scaled.fill(factor);
            Columns.addGram(
                    triangle,
                    IntStream.range(0, risk.length)
                            .mapToDouble(i -> weight[i] * risk[i] * scaled.met(i))
                            .toArray(),
                    x.columns,
                    risk.length);
            Columns.addGram(
                    triangle,
                    IntStream.range(0, terms)
                            .mapToDouble(t -> minusWeight[t] * factor[t])
                            .toArray(),
                    means,
                    terms);
        }
        return score;
    }

    /** Returns a row's fitted cumulative hazard over its event times before the one numbered {@code end}. */
    public double hazard(int row, int end) {
        return risk[row] * hazard.between(row, end);
    }

    private void listTerms() {
        int times = index.times();
        Arrays.fill(deaths, 0, times, 0);
        Arrays.fill(deathWeight, 0, times, 0);
        dead = 0;
        for (int i = 0; i < event.length; i++) {
            if (event[i]) {
                deadRows[dead++] = i;
                deaths[index.end[i] - 1]++;
                deathWeight[index.end[i] - 1] += weight[i];
            }
        }
        terms = 0;
        for (int k = 0; k < times; k++) {
            int steps = efron ? deaths[k] : 1;
            for (int step = 0; step < steps; step++, terms++) {
                termTime[terms] = k;
                gone[terms] = (double) step / steps;
                minusWeight[terms] = -deathWeight[k] / steps;
            }
        }
    }

    /** Returns the weighted sum of the linear predictors of those who die, while {@link #risk} still holds them. */
    private double sumOverDeaths() {
        double sum = 0;
        for (int d = 0; d < dead; d++) {
            sum += weight[deadRows[d]] * risk[deadRows[d]];
        }
        return sum;
    }

    /** Turns the linear predictors into relative risks. */
    private void exponentiate() {
        // A patient's rows are neighbours, and mostly share their regressors.
        double previous = Double.NaN;
        for (int i = 0; i < risk.length; i++) {
            double predictor = risk[i];
            risk[i] = predictor == previous ? risk[i - 1] : Math.exp(predictor);
            previous = predictor;
            weighted[i] = weight[i] * risk[i];
        }
    }

    /** Completes the log-likelihood with each term's sum of risks, and inverts those sums. */
    private double withDenominators(double numerators) {
        double logLikelihood = numerators;
        for (int t = 0; t < terms; t++) {
            logLikelihood += minusWeight[t] * Math.log(inverseRisk[t]);
            inverseRisk[t] = 1 / inverseRisk[t];
        }
        return logLikelihood;
    }

    private void meanOverRiskSets(double[] column, double[] byTerm) {
        sumOverRiskSets(column, byTerm);
        for (int t = 0; t < terms; t++) {
            byTerm[t] *= inverseRisk[t];
        }
    }

    /** Sets each row's martingale residual, and leaves its expected events in {@link #weighted}. */
    private void fillResiduals() {
        for (int i = 0; i < risk.length; i++) {
            weighted[i] *= hazard.met(i);
            residual[i] = (event[i] ? weight[i] : 0) - weighted[i];
        }
    }

    /** Sets each term's sum of a column over its risk set, weighted by case weight and relative risk. */
    private void sumOverRiskSets(double[] column, double[] byTerm) {
        index.sumAtRisk(weighted, column, atRisk);
        Arrays.fill(dying, 0, index.times(), 0);
        for (int d = 0; d < dead && terms > index.times(); d++) {
            int row = deadRows[d];
            dying[index.end[row] - 1] += weighted[row] * column[row];
        }
        for (int t = 0; t < terms; t++) {
            byTerm[t] = atRisk[termTime[t]] - gone[t] * dying[termTime[t]];
        }
    }

    /** The baseline hazard, each term's increment times some factor, cumulated within strata. */
    private final class Increments {
        private final double[] upTo;
        /** The part of an event time's increment that those who die then do not meet. */
        private final double[] spared;

        Increments(int times) {
            upTo = new double[times];
            spared = new double[times];
        }

        void fill(double[] factor) {
            Arrays.fill(upTo, 0, index.times(), 0);
            Arrays.fill(spared, 0, index.times(), 0);
            for (int t = 0; t < terms; t++) {
                double increment = -minusWeight[t] * inverseRisk[t] * factor[t];
                upTo[termTime[t]] += increment;
                spared[termTime[t]] += gone[t] * increment;
            }
            for (int s = 0; s < index.strata(); s++) {
                for (int k = index.stratumStart[s] + 1; k < index.stratumStart[s + 1]; k++) {
                    upTo[k] += upTo[k - 1];
                }
            }
        }

        double between(int row, int end) {
            int first = index.first[row];
            return end <= first
                    ? 0
                    : upTo[end - 1] - (first > index.stratumStart[index.stratum[row]] ? upTo[first - 1] : 0);
        }

        double met(int row) {
            return between(row, index.end[row]) - (event[row] ? spared[index.end[row] - 1] : 0);
        }
    }
}
