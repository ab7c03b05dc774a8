package org.bimm.check;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.internal.Spans;
import org.bimm.model.Transition;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Patient;

/** Who is at risk of one transition, and when, on an even grid of its clock. */
final class RiskTime {
    private final int[] patient;
    private final double[] entry;
    private final double[] exit;
    private final boolean[] event;
    private final int[] first;
    private final int[] last;
    private final int intervals;
    private final double width;
    private final Spans entries;
    private final Spans exits;
    private final Spans edges;

    RiskTime(List<Patient> patients, Transition transition, Cuts cuts, int intervals) {
        this.intervals = intervals;
        patient = IntStream.range(0, patients.size())
                .filter(i -> transition.concerns(patients.get(i)))
                .toArray();
        entry = Arrays.stream(patient)
                .mapToDouble(i -> transition.entry(patients.get(i)))
                .toArray();
        exit = Arrays.stream(patient)
                .mapToDouble(i -> transition.exit(patients.get(i)))
                .toArray();
        event = new boolean[patient.length];
        for (int k = 0; k < event.length; k++) {
            event[k] = transition.happens(patients.get(patient[k]));
        }
        width = Arrays.stream(exit).max().orElse(0) / intervals;
        first = Arrays.stream(entry).mapToInt(this::interval).toArray();
        last = Arrays.stream(exit).mapToInt(this::interval).toArray();
        entries = new Spans(entry, cuts);
        exits = new Spans(exit, cuts);
        edges = new Spans(
                IntStream.rangeClosed(0, intervals).mapToDouble(i -> i * width).toArray(), cuts);
    }

    double width() {
        return width;
    }

    KaplanMeier kaplanMeier() {
        return KaplanMeier.of(SurvivalData.of(exit, event)
                .withStart(
                        Arrays.stream(entry).map(time -> time > 0 ? time : -1).toArray()));
    }

    double[] events() {
        double[] events = new double[intervals];
        for (int k = 0; k < exit.length; k++) {
            events[last[k]] += event[k] ? 1 : 0;
        }
        return events;
    }

    /** Returns, for each interval, the integral of the hazard over everyone's time at risk, times their multiplier. */
    double[] integrate(double[] rates, double[] multipliers) {
        double[] edge = new double[intervals + 1];
        double[] atEntry = new double[exit.length];
        double[] atExit = new double[exit.length];
        edges.addHazard(rates, 0, 1, edge);
        entries.addHazard(rates, 0, 1, atEntry);
        exits.addHazard(rates, 0, 1, atExit);
        double[] sums = new double[intervals];
        // Each patient has the whole of every interval from their first to before their last, and corrections at the
        // two ends.
        double[] entering = new double[intervals];
        for (int k = 0; k < exit.length; k++) {
            double own = multipliers[patient[k]];
            entering[first[k]] += own;
            entering[last[k]] -= own;
            sums[first[k]] -= own * (atEntry[k] - edge[first[k]]);
            sums[last[k]] += own * (atExit[k] - edge[last[k]]);
        }
        double through = 0;
        for (int i = 0; i < intervals; i++) {
            through += entering[i];
            sums[i] = Math.max(0, sums[i] + through * (edge[i + 1] - edge[i]));
        }
        return sums;
    }

    private int interval(double time) {
        return Math.max(0, Math.min(intervals - 1, (int) Math.ceil(time / width) - 1));
    }
}
