package org.bimm.reconstruct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Cohort;

/**
 * Patients whose Kaplan-Meier curve and numbers at risk are those of a publication (Guyot, Ades, Ouwens and Welton 2012).
 * Between two entries of the risk table, it finds how many evenly spaced censorings lead from the one to the other.
 */
public final class Reconstruction {
    /** Liu, Zhou and Lee (2021) call a reconstruction accurate up to this error. */
    private static final double LARGEST_ERROR = 0.05;

    /** The share of events that may rest on a guessed rate of censoring without a warning. */
    private static final double MOST_LATE = 0.05;

    private final DigitisedCurve curve;
    private final double[] times;
    private final double[] heights;
    private final List<Stretch> stretches = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private final Cohort cohort;
    private final double[] errors;

    private Reconstruction(DigitisedCurve curve, NavigableMap<Double, Integer> atRisk, OptionalInt events) {
        this.curve = curve;
        times = curve.times();
        heights = curve.survival();
        Map.Entry<Double, Integer> from = atRisk.firstEntry();
        for (Map.Entry<Double, Integer> to : atRisk.tailMap(0.0, false).entrySet()) {
            stretches.add(between(span(from.getKey(), to.getKey(), false), from.getValue(), to.getValue()));
            from = to;
        }
        stretches.add(last(
                span(from.getKey(), Math.max(from.getKey(), times[times.length - 1]), true), from.getValue(), events));
        double[] all = Stream.concat(
                        stretches.stream().flatMap(each -> each.deaths.stream()),
                        stretches.stream().flatMap(each -> each.censorings.stream()))
                .mapToDouble(time -> time)
                .toArray();
        boolean[] died = new boolean[all.length];
        Arrays.fill(died, 0, deaths(), true);
        cohort = Cohort.of(all, died);
        KaplanMeier fitted = KaplanMeier.of(SurvivalData.of(all, died));
        // Of the points on one drop, only the lowest is on a curve that is continuous from the right.
        errors = IntStream.range(0, times.length)
                .filter(i -> i + 1 == times.length || times[i] < times[i + 1])
                .mapToDouble(i -> Math.abs(fitted.survival(times[i]) - heights[i]))
                .toArray();
        if (largestError() > LARGEST_ERROR) {
            warnings.add("The reconstruction is up to " + Text.fixed(largestError(), 3)
                    + " from the curve. Check that the counts are this curve's, and in its unit of time.");
        }
        if (events.isPresent() && events.getAsInt() != deaths()) {
            warnings.add(
                    "The curve and the numbers at risk give " + deaths() + " events, not " + events.getAsInt() + ".");
        }
        int late = stretches.get(stretches.size() - 1).deaths.size();
        if (atRisk.size() > 1 && events.isEmpty() && late > MOST_LATE * deaths()) {
            warnings.add(
                    late
                            + " events fall after the last number at risk, where censoring is guessed. Give `events`, or later numbers at risk.");
        }
        if (atRisk.size() == 1 && events.isEmpty()) {
            warnings.add(
                    "Without numbers at risk or `events`, nobody is taken to be censored before the end, which overstates the precision.");
        }
    }

    /**
     * Reconstructs a curve's patients.
     *
     * @param atRisk the numbers at risk by time; that at time 0 is the number of patients
     * @param events the total of events, if it was published
     * @throws InvalidInputException if the counts are impossible, or tell neither the patients nor the events
     */
    public static Reconstruction of(DigitisedCurve curve, Map<Double, Integer> atRisk, OptionalInt events) {
        NavigableMap<Double, Integer> table = new TreeMap<>(atRisk);
        double fallen = 1 - curve.survival()[curve.times().length - 1];
        boolean guessed = table.isEmpty() && events.isPresent() && fallen > 0;
        if (guessed) {
            table.put(0.0, (int) Math.round(events.getAsInt() / fallen));
        }
        if (table.isEmpty() || table.firstKey() != 0) {
            throw new InvalidInputException(
                    "The number of patients is unknown: give `at-risk` a first row at time 0, or give `patients`.");
        }
        int patients = table.firstEntry().getValue();
        if (patients < 1 || patients > Limits.ROWS || events.orElse(0) < 0 || events.orElse(0) > patients) {
            throw new InvalidInputException("There are " + patients + " patients: use 1 to " + Limits.ROWS
                    + ", with `events` from 0 to as many.");
        }
        table.tailMap(0.0, false).forEach((time, count) -> {
            if (count < 0 || count > table.lowerEntry(time).getValue()) {
                throw new InvalidInputException("The number at risk at " + Text.brief(time) + " is " + count
                        + ": use one from 0 to the number before it.");
            }
        });
        Reconstruction found = new Reconstruction(curve, table, events);
        if (guessed) {
            found.warnings.add("With only `events`, the number of patients is the least that could give this curve.");
        }
        return found;
    }

    /** Returns the curve that it follows. */
    public DigitisedCurve curve() {
        return curve;
    }

    /** Returns the patients. */
    public Cohort cohort() {
        return cohort;
    }

    /** Returns how far their curve is from the points, at most. */
    public double largestError() {
        return Arrays.stream(errors).max().orElse(0);
    }

    /** Returns the root mean square of that distance. */
    public double rootMeanSquaredError() {
        return Math.sqrt(
                Stats.mean(Arrays.stream(errors).map(error -> error * error).toArray()));
    }

    /** Returns what does not fit, and what was assumed. */
    public List<String> warnings() {
        return List.copyOf(warnings);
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
        int wanted = Math.max(0, events.orElse(Integer.MAX_VALUE) - deaths());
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

    private Stretch.Span span(double from, double to, boolean closed) {
        int[] inside = IntStream.range(0, times.length)
                .filter(i -> times[i] >= from && (closed || times[i] < to))
                .toArray();
        return new Stretch.Span(
                from,
                to,
                Arrays.stream(inside).mapToObj(i -> times[i]).toList(),
                Arrays.stream(inside).mapToObj(i -> heights[i]).toList());
    }

    private double height() {
        return stretches.isEmpty() ? 1 : stretches.get(stretches.size() - 1).survival;
    }

    private int deaths() {
        return stretches.stream().mapToInt(each -> each.deaths.size()).sum();
    }
}
