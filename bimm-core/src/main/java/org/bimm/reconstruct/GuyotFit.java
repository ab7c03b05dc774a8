package org.bimm.reconstruct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.bimm.reconstruct.Reconstruction.Points;
import org.bimm.trial.Cohort;

/**
 * The algorithm of Guyot, Ades, Ouwens and Welton (2012). Deaths are at the curve's steps. Between two entries of the risk
 * table, it finds how many evenly spaced censorings lead from the one to the other.
 */
final class GuyotFit {
    private final Points points;
    private final List<Stretch> stretches = new ArrayList<>();
    private int unexplained;

    private GuyotFit(
            Points points,
            List<Point> steps,
            NavigableMap<Double, Integer> atRisk,
            OptionalInt events,
            boolean dyingAreAtRisk) {
        this.points = points;
        Map.Entry<Double, Integer> from = atRisk.firstEntry();
        int first = 0;
        for (Map.Entry<Double, Integer> to : atRisk.tailMap(0.0, false).entrySet()) {
            double limit = dyingAreAtRisk ? to.getKey() : Math.nextUp(to.getKey());
            int end = first;
            while (end < steps.size() && steps.get(end).time() < limit) {
                end++;
            }
            Stretch stretch =
                    between(span(from.getKey(), to.getKey(), steps, first, end), from.getValue(), to.getValue());
            stretches.add(stretch);
            unexplained += stretch.deathsShortOf((end == 0 ? Point.ORIGIN : steps.get(end - 1)).survival());
            from = to;
            first = end;
        }
        double last = Math.max(from.getKey(), steps.get(steps.size() - 1).time());
        stretches.add(last(span(from.getKey(), last, steps, first, steps.size()), from.getValue(), events));
        unexplained += Math.abs(events.orElse(deathCount()) - deathCount());
    }

    /**
     * Puts the deaths at the points.
     *
     * @param dyingAreAtRisk whether a number at risk includes those who die at its very time, as is usual
     */
    static GuyotFit ofSteps(
            List<Point> points, NavigableMap<Double, Integer> atRisk, OptionalInt events, boolean dyingAreAtRisk) {
        return new GuyotFit(Points.STEPS, points, atRisk, events, dyingAreAtRisk);
    }

    /** Puts the deaths between the points. Follow-up ends at the last, since later deaths are unknown. */
    static GuyotFit ofReadings(List<Point> points, NavigableMap<Double, Integer> atRisk, OptionalInt events) {
        NavigableMap<Double, Integer> within =
                atRisk.headMap(points.get(points.size() - 1).time(), true);
        return new GuyotFit(Points.READINGS, Readings.asSteps(points, atRisk), within, events, true);
    }

    Points points() {
        return points;
    }

    double[] deaths() {
        return stretches.stream()
                .flatMap(each -> each.deaths.stream())
                .mapToDouble(time -> time)
                .toArray();
    }

    /** Returns the deaths that the curve calls for and the numbers at risk forbid, plus the distance from the stated total. */
    int unexplained() {
        return unexplained;
    }

    int censoredWithinTable() {
        return stretches.subList(0, stretches.size() - 1).stream()
                .mapToInt(each -> each.censorings.size())
                .sum();
    }

    int deathsAfterTable() {
        return stretches.get(stretches.size() - 1).deaths.size();
    }

    Cohort cohort() {
        double[] all = Stream.concat(
                        stretches.stream().flatMap(each -> each.deaths.stream()),
                        stretches.stream().flatMap(each -> each.censorings.stream()))
                .mapToDouble(time -> time)
                .toArray();
        boolean[] died = new boolean[all.length];
        Arrays.fill(died, 0, deathCount(), true);
        return Cohort.of(all, died);
    }

    private Stretch between(Stretch.Span span, int entering, int leaving) {
        IntFunction<Stretch> with = censored -> new Stretch(span, entering, height(), censored, entering - leaving);
        Stretch stretch = with.apply(largest(entering - leaving, censored -> {
            Stretch tried = with.apply(censored);
            return tried.slack(tried.atRisk - leaving, censored);
        }));
        stretch.leave(
                leaving,
                Math.max((span.from() + span.to()) / 2, stretch.deaths.stream().reduce(0.0, Math::max)));
        return stretch;
    }

    /** After the last entry, censoring is what the total of events calls for, or else goes on at the rate so far. */
    private Stretch last(Stretch.Span span, int entering, OptionalInt events) {
        int wanted = Math.max(0, events.orElse(Integer.MAX_VALUE) - deathCount());
        IntFunction<Stretch> with = censored -> new Stretch(span, entering, height(), censored, entering);
        double exposure = entering * span.from()
                + stretches.stream()
                        .flatMap(each -> Stream.concat(each.deaths.stream(), each.censorings.stream()))
                        .mapToDouble(time -> time)
                        .sum();
        double rate = exposure > 0
                ? stretches.stream().mapToInt(each -> each.censorings.size()).sum() / exposure
                : 0;
        int most = events.isPresent() ? entering : (int) (entering * -Math.expm1(-rate * (span.to() - span.from())));
        // Somebody must be left to reach the end of the curve.
        Stretch stretch = with.apply(largest(most, censored -> {
            Stretch tried = with.apply(censored);
            return tried.slack(events.isPresent() ? tried.deaths.size() - wanted : tried.atRisk - 1, censored);
        }));
        stretch.leave(0, span.to());
        return stretch;
    }

    /**
     * Returns the largest count up to a limit that leaves a slack of 0 or more, or else 0. Slack falls almost in a line, so
     * false position, in its Illinois form, needs a few tries however many patients there are.
     */
    private static int largest(int most, IntUnaryOperator slack) {
        int low = 0;
        int high = most;
        double atHigh = slack.applyAsInt(high) + 0.5;
        double atLow = atHigh > 0 ? atHigh : slack.applyAsInt(low) + 0.5;
        boolean raised = false;
        while (atLow > 0 && atHigh < 0 && high - low > 1) {
            int next = Math.max(low + 1, Math.min(high - 1, low + (int) ((high - low) * atLow / (atLow - atHigh))));
            double found = slack.applyAsInt(next) + 0.5;
            if (found > 0) {
                low = next;
                atLow = found;
                atHigh /= raised ? 2 : 1;
            } else {
                high = next;
                atHigh = found;
                atLow /= raised ? 1 : 2;
            }
            raised = found > 0;
        }
        return atHigh > 0 ? most : low;
    }

    /** Deaths that the stretch before had no room for come first: their step was digitised a little early. */
    private static Stretch.Span span(double from, double to, List<Point> steps, int first, int end) {
        List<Point> inside = new ArrayList<>(steps.subList(first, end));
        if (first > 0) {
            inside.add(0, new Point(from, steps.get(first - 1).survival()));
        }
        return new Stretch.Span(from, to, inside);
    }

    private double height() {
        return stretches.isEmpty() ? 1 : stretches.get(stretches.size() - 1).survival;
    }

    private int deathCount() {
        return stretches.stream().mapToInt(each -> each.deaths.size()).sum();
    }
}
