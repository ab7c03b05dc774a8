package org.bimm.simulate;

import java.util.BitSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.numbers.gamma.Erfc;
import org.bimm.InvalidInputException;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.internal.Text;
import org.bimm.survival.Cox;
import org.bimm.survival.Design;
import org.bimm.survival.LogRank;
import org.bimm.survival.RegressionFit;
import org.bimm.survival.SurvivalData;
import org.bimm.survival.Ties;
import org.bimm.trial.Arm;

/**
 * What a scenario's trials show in the large: the limit of the Cox estimate on arm alone, which depends on censoring
 * when hazards are not proportional. Without switching this is the true effect, and otherwise it is that of intention to treat.
 *
 * @param hazardRatio the limit of the Cox estimate
 * @param hazardRatioError its Monte Carlo error; 0 by quadrature
 * @param power the power of the two-sided 5% log-rank test at the scenario's size, by the normal approximation
 * @param censored the expected share of patients without an event
 * @param method {@code quadrature}, or {@code simulation} of a million patients where that cannot be used
 */
public record Truth(double hazardRatio, double hazardRatioError, double power, double censored, String method) {
    static final int PATIENTS = 1_000_000;
    private static final double FARTHEST = 20;

    /**
     * Works it out at this rate of switching.
     *
     * @throws InvalidInputException if the scenario has no finite hazard ratio, or a hazard too large for its duration
     */
    public static Truth of(Scenario scenario, double pi2) {
        return scenario.source().truth(pi2);
    }

    /** Works it out with no switching of any kind: the target of every method. */
    public static Truth withoutSwitching(Scenario scenario) {
        return scenario.source().withoutSwitching();
    }

    /** Returns the control arm's mean survival up to a horizon, without switching. */
    public static double controlRestrictedMean(Scenario scenario, double horizon) {
        return TrueCurves.of(scenario, horizon).controlMean();
    }

    static Truth byQuadrature(TrialDesign s, double pi2, double[][] rule) {
        double[] t = rule[0];
        double treatedShare = (double) s.experimental / (s.experimental + s.control);
        // Each is a share of all patients: those at risk, and those dying within a node's weight.
        double[] y1 = new double[t.length];
        double[] y0 = new double[t.length];
        double[] d1 = new double[t.length];
        double[] d0 = new double[t.length];
        for (int i = 0; i < t.length; i++) {
            double followed = s.dropout.survival(t[i]) * Math.min(1, (s.duration - t[i]) / s.accrual);
            y1[i] = Math.max(Double.MIN_NORMAL, followed * treatedShare * s.treated.survival(t[i]));
            d1[i] = followed * treatedShare * s.treated.density(t[i]) * rule[1][i];
            y0[i] = followed
                    * (1 - treatedShare)
                    * ((1 - pi2) * s.stayer.survival(t[i]) + pi2 * s.switcher.survival(t[i]));
            d0[i] = followed
                    * (1 - treatedShare)
                    * ((1 - pi2) * s.stayer.density(t[i]) + pi2 * s.switcher.density(t[i]))
                    * rule[1][i];
        }
        DoubleUnaryOperator score = beta -> IntStream.range(0, t.length)
                .mapToDouble(i -> d1[i] - (d1[i] + d0[i]) / (1 + y0[i] / y1[i] / Math.exp(beta)))
                .sum();
        // The solver multiplies these two, so they must not underflow.
        if (!(score.applyAsDouble(-FARTHEST) > 1e-150 && score.applyAsDouble(FARTHEST) < -1e-150)) {
            throw noHazardRatio(s);
        }
        double variance = IntStream.range(0, t.length)
                .mapToDouble(i -> (d1[i] + d0[i]) * (y1[i] / (y1[i] + y0[i])) * (y0[i] / (y1[i] + y0[i])))
                .sum();
        double logHazardRatio = new BrentSolver(1e-15, 1e-12, 0).solve(500, score::applyAsDouble, -FARTHEST, FARTHEST);
        return new Truth(
                Math.exp(logHazardRatio),
                0,
                power(s, score.applyAsDouble(0) / Math.sqrt(variance)),
                1 - Stats.sum(d1) - Stats.sum(d0),
                "quadrature");
    }

    /** The seed is fixed, so that a scenario's truth is one number. */
    static Truth bySimulation(TrialDesign s, double pi2) {
        return bySimulation(s, pi2, PATIENTS);
    }

    static Truth bySimulation(TrialDesign s, double pi2, int patients) {
        Simulator simulator = new Simulator(s, pi2, Streams.of(0, "truth", 0));
        int treated = (int) ((long) patients * s.experimental / (s.experimental + s.control));
        DoubleStream.Builder times = DoubleStream.builder();
        BitSet events = new BitSet();
        BitSet experimental = new BitSet();
        int[] seen = {0};
        simulator.observe(treated, patients - treated, i -> "", each -> {
            times.add(each.patient().time());
            events.set(seen[0], each.patient().event());
            experimental.set(seen[0]++, each.patient().arm() == Arm.EXPERIMENTAL);
        });
        double[] time = times.build().toArray();
        double[] arm = new double[time.length];
        boolean[] event = new boolean[time.length];
        boolean[] group = new boolean[time.length];
        for (int i = 0; i < time.length; i++) {
            group[i] = experimental.get(i);
            arm[i] = group[i] ? 1 : 0;
            event[i] = events.get(i);
        }
        SurvivalData data = SurvivalData.of(time, event);
        RegressionFit fit = Cox.fit(data, Design.of("arm", arm), Ties.EFRON);
        if (fit.problem(0).isPresent()) {
            throw noHazardRatio(s);
        }
        double ratio = Math.exp(fit.coefficient(0));
        return new Truth(
                ratio,
                ratio * fit.standardError(0),
                power(s, LogRank.of(data, group).z() / Math.sqrt(patients)),
                1 - (double) events.cardinality() / time.length,
                "simulation");
    }

    private static double power(TrialDesign s, double driftPerPatient) {
        double drift = driftPerPatient * Math.sqrt(s.experimental + s.control);
        double critical = Stats.criticalValue(0.95);
        return (Erfc.value((critical - drift) / Math.sqrt(2)) + Erfc.value((critical + drift) / Math.sqrt(2))) / 2;
    }

    private static InvalidInputException noHazardRatio(TrialDesign s) {
        return new InvalidInputException("Scenario " + Text.quote(s.name)
                + " has no finite hazard ratio: give both arms a positive hazard of death during follow-up.");
    }
}
