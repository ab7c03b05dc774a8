package org.bimm.analysis;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Crossover;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.hazard.ThreeStateModel;
import org.bimm.internal.Stats;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Patient;

/**
 * The survival that a prior implies, beside what was observed.
 *
 * @param transition the event that it is free of, with the others as censoring; nothing for overall survival without a switch
 * @param points the prior's median and central band, at evenly spaced times from 0 to the end of follow-up
 * @param observed the Kaplan-Meier curve, if anyone was at risk; that of overall survival includes the time after switches
 */
public record PriorCurve(Optional<Transition> transition, List<Point> points, Optional<KaplanMeier> observed) {
    private static final int STEPS = 40;

    /** Overall survival is an integral, so the curves use no more than this many draws. */
    private static final int MOST_DRAWS = 1000;

    /**
     * The prior of survival at one time.
     *
     * @param time on the curve's own clock
     * @param lower the band's lower limit
     * @param median its median
     * @param upper its upper limit
     */
    public record Point(double time, double lower, double median, double upper) {}

    /** Returns the observed survival at a time; NaN if nobody was at risk. */
    public double observedAt(double time) {
        return observed.map(curve -> curve.survival(time)).orElse(Double.NaN);
    }

    static PriorCurve of(HazardFit arm, Transition transition, Draws draws, Settings settings) {
        List<Patient> atRisk = arm.patients(transition).stream()
                .filter(patient -> transition.concerns(patient) && transition.exit(patient) > transition.entry(patient))
                .toList();
        Optional<KaplanMeier> observed = atRisk.isEmpty()
                ? Optional.empty()
                : Optional.of(kaplanMeier(atRisk, transition::entry, transition::exit, transition::happens));
        double end = observed.map(KaplanMeier::end)
                .orElseGet(() ->
                        arm.patients().stream().mapToDouble(Patient::time).max().orElse(1));
        return new PriorCurve(
                Optional.of(transition),
                points(draws, end, settings, draw -> hazard(arm, transition, draws, draw)::survival),
                observed);
    }

    /** Takes the arm's patients as they were observed, and the hazards that its model uses. With one state that is λ₂ alone. */
    static PriorCurve overall(HazardFit arm, List<Patient> patients, boolean oneState, Draws draws, Settings settings) {
        KaplanMeier observed = kaplanMeier(patients, patient -> 0, Patient::time, Patient::event);
        IntFunction<DoubleUnaryOperator> survival = draw -> {
            PiecewiseHazard later = hazard(arm, Transition.DEATH_WITHOUT_SWITCH, draws, draw);
            return oneState
                    ? later::survival
                    : new ThreeStateModel(
                            hazard(arm, Transition.DEATH_WITHOUT_PROGRESSION, draws, draw),
                            hazard(arm, Transition.PROGRESSION, draws, draw),
                            Crossover.semiMarkov(later))::survival;
        };
        return new PriorCurve(
                Optional.empty(), points(draws, observed.end(), settings, survival), Optional.of(observed));
    }

    private static List<Point> points(
            Draws draws, double end, Settings settings, IntFunction<DoubleUnaryOperator> survival) {
        int used = Math.min(MOST_DRAWS, draws.size());
        double[][] values = new double[STEPS + 1][used];
        settings.execution().run("Survival under the prior", used, () -> k -> {
            DoubleUnaryOperator own = survival.apply((int) ((long) k * draws.size() / used));
            for (int i = 0; i <= STEPS; i++) {
                values[i][k] = own.applyAsDouble(end * i / STEPS);
            }
        });
        double level = settings.get(Settings.LEVEL);
        return IntStream.rangeClosed(0, STEPS)
                .mapToObj(i -> {
                    double[] sorted = Stats.sorted(values[i]);
                    return new Point(
                            end * i / STEPS,
                            Stats.quantile(sorted, (1 - level) / 2),
                            Stats.quantile(sorted, 0.5),
                            Stats.quantile(sorted, (1 + level) / 2));
                })
                .toList();
    }

    private static PiecewiseHazard hazard(HazardFit arm, Transition transition, Draws draws, int draw) {
        return PiecewiseHazard.of(
                arm.cuts(),
                IntStream.range(0, arm.cuts().pieces())
                        .mapToDouble(j -> draws.value(arm.variable(transition, j), draw))
                        .toArray());
    }

    private static KaplanMeier kaplanMeier(
            List<Patient> patients,
            ToDoubleFunction<Patient> entry,
            ToDoubleFunction<Patient> exit,
            Predicate<Patient> happens) {
        boolean[] events = new boolean[patients.size()];
        for (int i = 0; i < events.length; i++) {
            events[i] = happens.test(patients.get(i));
        }
        // Whoever is there from the start is at risk at time 0 too.
        return KaplanMeier.of(
                SurvivalData.of(patients.stream().mapToDouble(exit).toArray(), events)
                        .withStart(patients.stream()
                                .mapToDouble(entry)
                                .map(time -> time > 0 ? time : -1)
                                .toArray()));
    }
}
