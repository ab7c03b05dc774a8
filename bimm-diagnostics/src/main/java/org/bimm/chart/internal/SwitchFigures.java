package org.bimm.chart.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.bimm.analysis.internal.SwitchTimes;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.trial.Arm;

/** The figure of when patients switched. */
public final class SwitchFigures {
    private static final int MOST_STEPS = 1000;

    private SwitchFigures() {}

    /** Returns the running counts of progressions and switches and, if anybody waited after progression, the distribution of the waits. */
    public static Figure timing(Map<Arm, SwitchTimes> arms, TimeLabels labels) {
        Function<Function<SwitchTimes, double[]>, DoubleStream> all =
                times -> arms.values().stream().map(times).flatMapToDouble(Arrays::stream);
        double last = DoubleStream.concat(all.apply(SwitchTimes::switches), all.apply(SwitchTimes::progressions))
                .max()
                .orElse(0);
        double longestWait = all.apply(SwitchTimes::waits).max().orElse(0);
        int most = arms.values().stream()
                .mapToInt(arm -> Math.max(arm.switches().length, arm.progressions().length))
                .max()
                .orElse(0);
        Figure figure = new Figure("When patients switched", longestWait > 0 ? 2 : 1, 280);
        Panel counts = figure.panel(
                "",
                Axis.linear(labels.title("Time since randomisation"), 0, last),
                Axis.linear("Patients so far", 0, most));
        arms.forEach((arm, times) -> {
            if (times.progressions().length > 0) {
                climb(counts, times.progressions(), 1, last, Style.of(arm), Style.DASHED);
                figure.key(Style.name(arm) + ", progressed", Style.of(arm), Style.DASHED);
            }
            climb(counts, times.switches(), 1, last, Style.of(arm), Style.SOLID);
            figure.key(Style.name(arm) + ", switched", Style.of(arm), Style.SOLID);
        });
        if (longestWait > 0) {
            Panel waits = figure.panel(
                    "",
                    Axis.linear(labels.title("Time since progression"), 0, longestWait),
                    Axis.linear("Share of switches so far", 0, 1));
            arms.forEach((arm, times) -> {
                if (times.waits().length > 0) {
                    climb(waits, times.waits(), 1.0 / times.waits().length, longestWait, Style.of(arm), Style.SOLID);
                }
            });
        }
        return figure;
    }

    /** Draws a curve that rises by a step at each of these sorted times. */
    private static void climb(Panel panel, double[] times, double step, double end, Color colour, BasicStroke stroke) {
        int n = times.length;
        int stride = 1 + n / MOST_STEPS;
        int[] shown = IntStream.rangeClosed(0, n + 1)
                .filter(k -> k % stride == 0 || k >= n)
                .toArray();
        panel.steps(
                Arrays.stream(shown)
                        .mapToDouble(k -> k == 0 ? 0 : k > n ? end : times[k - 1])
                        .toArray(),
                Arrays.stream(shown).mapToDouble(k -> step * Math.min(k, n)).toArray(),
                colour,
                stroke);
    }
}
