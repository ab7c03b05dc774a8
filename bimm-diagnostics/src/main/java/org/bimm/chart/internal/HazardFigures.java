package org.bimm.chart.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.bimm.check.PredictiveCheck;
import org.bimm.draws.Draws;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** Figures of a fitted hazard model. */
public final class HazardFigures {
    private HazardFigures() {}

    /** Returns the four hazards' posterior medians, with central credible bands at this level. */
    public static Figure hazards(HazardFit fit, Draws draws, double level) {
        Figure figure = new Figure(
                "The " + fit.arm().label() + " arm's hazards: posterior median and " + Text.brief(100 * level)
                        + "% band",
                2,
                240);
        for (Transition transition : Transition.values()) {
            double last = fit.patients().stream()
                    .filter(Patient::progressed)
                    .mapToDouble(patient -> patient.time() - patient.crossoverTime())
                    .max()
                    .orElse(0);
            if (!transition.followsProgression() || last == 0) {
                last = fit.patients(Transition.PROGRESSION).stream()
                        .mapToDouble(Transition.PROGRESSION::exit)
                        .max()
                        .orElse(1);
            }
            int shown = fit.cuts().pieceOf(last) + 1;
            double[] times = new double[shown + 1];
            double[][] quantiles = new double[3][shown + 1];
            for (int j = 0; j <= shown; j++) {
                double[] sorted = Arrays.stream(draws.values(fit.variable(transition, Math.min(j, shown - 1))))
                        .filter(Double::isFinite)
                        .sorted()
                        .toArray();
                times[j] = j == shown ? last : fit.cuts().start(j);
                for (int q = 0; q < 3; q++) {
                    quantiles[q][j] = Stats.quantile(sorted, 0.5 + (q - 1) * level / 2);
                }
            }
            boolean implied = transition == Transition.DEATH_WITHOUT_SWITCH && fit.everyoneSwitched();
            figure.panel(
                            name(transition) + (implied ? ", implied" : ""),
                            Axis.linear(clock(transition), times),
                            Axis.linear(
                                    "Events per unit of time",
                                    DoubleStream.concat(DoubleStream.of(0), Arrays.stream(quantiles[2]))
                                            .toArray()))
                    .stepBand(times, quantiles[0], quantiles[2], Style.BLUE)
                    .steps(times, quantiles[1], Style.BLUE, Style.SOLID);
        }
        return figure;
    }

    /** Returns each transition's Kaplan-Meier curve against what the model predicts. */
    public static Figure predictive(Arm arm, List<PredictiveCheck> checks) {
        Figure figure = new Figure("The " + arm.label() + " arm's transitions: observed against predicted", 2, 240)
                .key("Kaplan-Meier", Style.VERMILION, Style.SOLID)
                .key("Posterior predictive median and 95% band", Style.BLUE, Style.DASHED);
        for (PredictiveCheck check : checks) {
            Function<ToDoubleFunction<PredictiveCheck.Point>, double[]> column =
                    value -> check.points().stream().mapToDouble(value).toArray();
            double[] times = column.apply(PredictiveCheck.Point::time);
            Panel panel = figure.panel(
                            name(check.transition()) + ", p = " + Text.fixed(check.pValue(), 2),
                            Axis.linear(clock(check.transition()), times),
                            Axis.linear("Free of this event", 0, 1))
                    .band(
                            times,
                            column.apply(PredictiveCheck.Point::lower),
                            column.apply(PredictiveCheck.Point::upper),
                            Style.BLUE)
                    .line(times, column.apply(PredictiveCheck.Point::median), Style.BLUE, Style.DASHED);
            SurvivalFigures.curve(
                    panel, SurvivalCurve.of(check.observed(), 0, false), Style.VERMILION, false, Double.NaN);
        }
        return figure;
    }

    static String name(Transition transition) {
        return switch (transition) {
            case DEATH_WITHOUT_PROGRESSION -> "λ1: death before progression";
            case PROGRESSION -> "λ3: progression";
            case DEATH_WITHOUT_SWITCH -> "λ2: death without a switch";
            case DEATH_AFTER_SWITCH -> "λ2*: death after a switch";
        };
    }

    static String clock(Transition transition) {
        return transition.followsProgression() ? "Time since progression" : "Time since randomisation";
    }
}
