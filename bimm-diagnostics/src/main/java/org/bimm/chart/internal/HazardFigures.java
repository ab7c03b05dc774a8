package org.bimm.chart.internal;

import java.awt.Color;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.check.PredictiveCheck;
import org.bimm.draws.Draws;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** Figures of a fitted hazard model. */
public final class HazardFigures {
    private HazardFigures() {}

    /**
     * One hazard, piece by piece, up to the end of follow-up on its clock. Each array has an entry for the start of each piece, and a last
     * one for the end.
     */
    private static final class Pieces {
        final double[] times;
        final double[] lower;
        final double[] median;
        final double[] upper;
        final boolean[] exposed;

        Pieces(HazardFit fit, Draws draws, Transition transition, double level) {
            double last = end(fit, transition);
            int shown = fit.cuts().pieceOf(last) + 1;
            times = new double[shown + 1];
            lower = new double[shown + 1];
            median = new double[shown + 1];
            upper = new double[shown + 1];
            exposed = new boolean[shown + 1];
            for (int j = 0; j <= shown; j++) {
                int piece = Math.min(j, shown - 1);
                double[] sorted = Stats.sorted(Arrays.stream(draws.values(fit.variable(transition, piece)))
                        .filter(Double::isFinite)
                        .toArray());
                times[j] = j == shown ? last : fit.cuts().start(j);
                lower[j] = Stats.quantile(sorted, 0.5 - level / 2);
                median[j] = Stats.quantile(sorted, 0.5);
                upper[j] = Stats.quantile(sorted, 0.5 + level / 2);
                exposed[j] = fit.statistics().exposure(transition, piece) > 0;
            }
        }

        /** Returns how high the axis must go. The band of a piece that has no exposure may run off it. */
        double top() {
            return IntStream.range(0, times.length)
                    .mapToDouble(j -> exposed[j] ? upper[j] : Math.min(upper[j], 3 * median[j]))
                    .max()
                    .orElseThrow();
        }

        /** Draws each run of pieces that have exposure as a solid line, and each run that have none as a dashed one. */
        void draw(Panel panel, Color colour) {
            panel.stepBand(times, lower, upper, colour);
            int from = 0;
            for (int to = 1; to < times.length; to++) {
                if (to == times.length - 1 || exposed[to] != exposed[from]) {
                    double[] heights = Arrays.copyOfRange(median, from, to + 1);
                    heights[to - from] = median[to - 1];
                    panel.steps(
                            Arrays.copyOfRange(times, from, to + 1),
                            heights,
                            colour,
                            exposed[from] ? Style.SOLID : Style.DASHED);
                    from = to;
                }
            }
        }

        boolean lacksExposure() {
            return IntStream.range(0, times.length).anyMatch(j -> !exposed[j]);
        }
    }

    /** Returns the four hazards' posterior medians, with central credible bands at this level. The two after progression share a panel. */
    public static Figure hazards(HazardFit fit, Draws draws, double level, TimeLabels labels) {
        Figure figure = new Figure(
                "The " + fit.arm().label() + " arm's hazards: posterior median and " + Text.brief(100 * level)
                        + "% band",
                2,
                260);
        String rate = "Events " + labels.perUnit();
        boolean lacksExposure = false;
        boolean oneState = hasOneState(fit);
        for (Transition transition : oneState
                ? List.<Transition>of()
                : List.of(Transition.DEATH_WITHOUT_PROGRESSION, Transition.PROGRESSION)) {
            Pieces own = new Pieces(fit, draws, transition, level);
            own.draw(
                    figure.panel(
                            name(transition),
                            Axis.linear(clock(transition, labels), own.times),
                            Axis.linear(rate, 0, own.top())),
                    Style.INK);
            lacksExposure |= own.lacksExposure();
        }
        Pieces without = new Pieces(fit, draws, Transition.DEATH_WITHOUT_SWITCH, level);
        Pieces with = new Pieces(fit, draws, Transition.DEATH_AFTER_SWITCH, level);
        Panel both = figure.widePanel(
                oneState ? "Death" : "Death after progression",
                Axis.linear(
                        clock(oneState ? Transition.PROGRESSION : Transition.DEATH_AFTER_SWITCH, labels), with.times),
                Axis.linear(rate, 0, without.top(), with.top()));
        without.draw(both, Style.VERMILION);
        with.draw(both, Style.BLUE);
        figure.key(
                        name(Transition.DEATH_WITHOUT_SWITCH) + (fit.everyoneSwitched() ? ", implied" : ""),
                        Style.VERMILION,
                        Style.SOLID)
                .key(name(Transition.DEATH_AFTER_SWITCH), Style.BLUE, Style.SOLID);
        if (lacksExposure || without.lacksExposure() || with.lacksExposure()) {
            figure.key("No exposure in this piece", Style.GREY, Style.DASHED);
        }
        return figure;
    }

    /** Returns whether nobody spends time before progression, as where the model was given no progression times. */
    public static boolean hasOneState(HazardFit fit) {
        return fit.statistics().exposure(Transition.PROGRESSION, 0) == 0;
    }

    /** Returns the longest follow-up on a hazard's clock. */
    private static double end(HazardFit fit, Transition transition) {
        double last = fit.patients().stream()
                .filter(Patient::progressed)
                .mapToDouble(patient -> patient.time() - patient.crossoverTime())
                .max()
                .orElse(0);
        return transition.followsProgression() && last > 0
                ? last
                : fit.patients(Transition.PROGRESSION).stream()
                        .mapToDouble(Transition.PROGRESSION::exit)
                        .max()
                        .orElse(1);
    }

    /** Returns each transition's Kaplan-Meier curve against what the model predicts. */
    public static Figure predictive(Arm arm, List<PredictiveCheck> checks, TimeLabels labels) {
        Figure figure = new Figure("The " + arm.label() + " arm's transitions: observed against predicted", 2, 240)
                .key("Kaplan-Meier", Style.VERMILION, Style.SOLID)
                .key("Posterior predictive median and 95% band", Style.BLUE, Style.DASHED);
        for (PredictiveCheck check : checks) {
            Function<ToDoubleFunction<PredictiveCheck.Point>, double[]> column =
                    value -> check.points().stream().mapToDouble(value).toArray();
            double[] times = column.apply(PredictiveCheck.Point::time);
            Panel panel = figure.panel(
                            name(check.transition()) + ", p = " + Text.fixed(check.pValue(), 2),
                            Axis.linear(clock(check.transition(), labels), times),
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

    /** Returns a hazard's symbol and what it is. */
    public static String name(Transition transition) {
        return switch (transition) {
            case DEATH_WITHOUT_PROGRESSION -> "λ1: death before progression";
            case PROGRESSION -> "λ3: progression";
            case DEATH_WITHOUT_SWITCH -> "λ2: death without a switch";
            case DEATH_AFTER_SWITCH -> "λ2*: death after a switch";
        };
    }

    static String clock(Transition transition, TimeLabels labels) {
        return labels.title(transition.followsProgression() ? "Time since progression" : "Time since randomisation");
    }
}
