package org.bimm.trial;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/** One group of patients outside the trial, with their times and events alone. Immutable. */
public final class Cohort {
    private final double[] times;
    private final boolean[] events;
    private final List<String> selection;

    private Cohort(double[] times, boolean[] events, List<String> selection) {
        this.selection = selection;
        this.times = times;
        this.events = events;
    }

    /**
     * Returns these patients, in order of time.
     *
     * @throws InvalidInputException if there are none, lengths differ, or a time is negative or not finite
     */
    public static Cohort of(double[] times, boolean[] events) {
        if (times.length != events.length
                || !Arrays.stream(times).allMatch(time -> time >= 0 && Double.isFinite(time))
                || Arrays.stream(times).noneMatch(time -> time > 0)) {
            throw new InvalidInputException(
                    "A cohort needs a finite time of 0 or more and an event for each patient, and some follow-up.");
        }
        int[] order = IntStream.range(0, times.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(i -> times[i]).thenComparing(i -> !events[i]))
                .mapToInt(i -> i)
                .toArray();
        boolean[] sorted = new boolean[order.length];
        for (int i = 0; i < order.length; i++) {
            sorted[i] = events[order[i]];
        }
        return new Cohort(Arrays.stream(order).mapToDouble(i -> times[i]).toArray(), sorted, List.of());
    }

    /** Returns the same patients, with a record of the value that each of these columns had to have in their file. */
    public Cohort selectedBy(Map<String, String> conditions) {
        return new Cohort(
                times,
                events,
                conditions.entrySet().stream()
                        .map(condition -> condition.getKey() + "=" + condition.getValue())
                        .sorted()
                        .toList());
    }

    /** Returns the number of patients. */
    public int size() {
        return times.length;
    }

    /** Returns their times, in ascending order. */
    public double[] times() {
        return times.clone();
    }

    /** Returns for each whether it ended in the event. */
    public boolean[] events() {
        return events.clone();
    }

    /** Returns the times of the events. */
    public double[] deaths() {
        return IntStream.range(0, size())
                .filter(i -> events[i])
                .mapToDouble(i -> times[i])
                .toArray();
    }

    /** Returns a few figures by which provenance can tell it from another. */
    public Map<String, Object> summary() {
        Map<String, Object> summary = new LinkedHashMap<>(Maps.ordered(
                "patients",
                size(),
                "events",
                deaths().length,
                "exposure",
                Stats.sum(times),
                "checksum",
                Integer.toHexString(31 * Arrays.hashCode(times) + Arrays.hashCode(events))));
        if (!selection.isEmpty()) {
            summary.put("where", selection);
        }
        return summary;
    }

    @Override
    public String toString() {
        return "Cohort of " + Text.count(size(), "patient") + " with " + Text.count(deaths().length, "event");
    }
}
