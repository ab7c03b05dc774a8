package org.bimm.survival.internal;

import java.util.OptionalDouble;

/**
 * The tuned twin of {@link CoxLikelihood} for resamples whose only regressor is the arm, and whose rows have no weights or start times. The numbers at
 * risk do not depend on the hazard ratio, so they are counted once. An evaluation then passes over the deaths, and not over the rows.
 */
public final class TwoArmCox implements Likelihood {
    // By term, as in the plain likelihood: the deaths that it stands for, and each arm's number at risk.
    private final double[] termDeaths;
    private final double[] controlAtRisk;
    private final double[] treatedAtRisk;
    private int terms;
    private int treatedDeaths;

    private TwoArmCox(RiskIndex index, boolean[] event, double[] treated, boolean efron) {
        termDeaths = new double[event.length];
        controlAtRisk = new double[event.length];
        treatedAtRisk = new double[event.length];
        // Both are indexed by 2 · event time + arm. A row is counted at the last event time at which it is at risk.
        int[] leaving = new int[2 * index.times()];
        int[] dying = new int[leaving.length];
        for (int row = 0; row < event.length; row++) {
            if (index.end[row] > index.first[row]) {
                int cell = 2 * (index.end[row] - 1) + (treated[row] == 1 ? 1 : 0);
                leaving[cell]++;
                dying[cell] += event[row] ? 1 : 0;
            }
        }
        for (int s = 0; s < index.strata(); s++) {
            int controls = 0;
            int others = 0;
            for (int k = index.stratumStart[s + 1] - 1; k >= index.stratumStart[s]; k--) {
                controls += leaving[2 * k];
                others += leaving[2 * k + 1];
                addTerms(controls, others, dying[2 * k], dying[2 * k + 1], efron);
            }
        }
    }

    /**
     * Returns the log hazard ratio, or nothing if it has no finite estimate. The general fit can then give the reason.
     *
     * @param treated 1 for a row of the experimental arm, and 0 for one of the control arm
     * @param stratum each row's stratum, numbered from 0
     */
    public static OptionalDouble logHazardRatio(
            double[] time, boolean[] event, double[] treated, int[] stratum, boolean efron) {
        RiskIndex index = new RiskIndex(stratum, false);
        index.update(null, time, event);
        Newton newton = new Newton(new TwoArmCox(index, event, treated, efron));
        return newton.maximise(new double[1]) == Newton.Ending.CONVERGED && !newton.diverges(0)
                ? OptionalDouble.of(newton.coefficient(0))
                : OptionalDouble.empty();
    }

    @Override
    public int dimension() {
        return 1;
    }

    @Override
    public double evaluate(double[] coefficients, double[] score, double[] information) {
        double ratio = Math.exp(coefficients[0]);
        double logLikelihood = treatedDeaths * coefficients[0];
        double expected = 0;
        double variance = 0;
        for (int t = 0; t < terms; t++) {
            double total = controlAtRisk[t] + ratio * treatedAtRisk[t];
            double share = ratio * treatedAtRisk[t] / total;
            logLikelihood -= termDeaths[t] * Math.log(total);
            expected += termDeaths[t] * share;
            variance += termDeaths[t] * share * (controlAtRisk[t] / total);
        }
        score[0] = treatedDeaths - expected;
        information[0] = variance;
        return logLikelihood;
    }

    /** Adds the deaths at one time: a term for each under Efron's rule, and one for all under Breslow's. */
    private void addTerms(int controls, int others, int controlsDead, int othersDead, boolean efron) {
        int steps = efron ? controlsDead + othersDead : 1;
        for (int step = 0; step < steps; step++, terms++) {
            double gone = (double) step / steps;
            termDeaths[terms] = efron ? 1 : controlsDead + othersDead;
            controlAtRisk[terms] = controls - gone * controlsDead;
            treatedAtRisk[terms] = others - gone * othersDead;
        }
        treatedDeaths += othersDead;
    }
}
