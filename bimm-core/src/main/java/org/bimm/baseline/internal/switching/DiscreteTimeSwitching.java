package org.bimm.baseline.internal.switching;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.survival.DiscreteHazard;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/**
 * A discrete-time logistic model of switching in one state, before or after progression, on the time since that state
 * began. Each distinct time of a switch, called a moment here, has its own intercept. The model therefore allows for
 * many tied switches, as at progression or at a scheduled visit.
 */
public final class DiscreteTimeSwitching implements SwitchingModel {
    /**
     * The cost is the number of moments times the number of patients. Above this product, neighbouring moments are
     * merged.
     */
    private static final int MOST_PAIRS = 2_000_000;

    private static final int FEWEST_MOMENTS = 100;

    /** The two states, which a patient enters at {@link #origin} and would leave at {@link #end} without a switch. */
    public enum State {
        BEFORE_PROGRESSION("before progression"),
        AFTER_PROGRESSION("after progression");

        final String label;

        State(String label) {
            this.label = label;
        }

        public boolean holdsSwitch(Patient patient) {
            return patient.switched() && patient.switchedEarly() == (this == BEFORE_PROGRESSION);
        }

        public double origin(Patient patient) {
            if (this == BEFORE_PROGRESSION) {
                return 0;
            }
            return patient.switchedEarly() ? Patient.NEVER : patient.progressionTime();
        }

        double end(Patient patient) {
            return this == BEFORE_PROGRESSION ? Math.min(patient.progressionTime(), patient.time()) : patient.time();
        }

        double switchOnClock(Patient patient) {
            return this == BEFORE_PROGRESSION ? patient.switchTime() : patient.waitForSwitch();
        }
    }

    /** A run of moments over which a patient's confounders stay as they were at {@code since}. */
    private record Span(int patient, int first, int end, double since, boolean switches) {}

    private final State state;
    private final List<Patient> patients;
    private final double[] moments;
    private final List<Span> spans = new ArrayList<>();

    /** The index of each patient's first span, followed by the number of spans. */
    private final int[] firstSpan;

    private final DiscreteHazard chances;

    /** Fits the model to these rows of the trial, of whom at least one switched in this state. The time of entering it may be a regressor too. */
    public DiscreteTimeSwitching(
            State state,
            Trial trial,
            int[] rows,
            List<String> confounders,
            boolean withOrigin,
            String name,
            Consumer<String> warnings) {
        this.state = state;
        patients = Arrays.stream(rows).mapToObj(trial::patient).toList();
        moments = moments();
        firstSpan = new int[rows.length + 1];
        for (int i = 0; i < rows.length; i++) {
            addSpans(i, confounders.isEmpty() ? Visits.none() : trial.visits());
            firstSpan[i + 1] = spans.size();
        }
        boolean[] switches = new boolean[spans.size()];
        boolean anyStays = false;
        for (int s = 0; s < switches.length; s++) {
            switches[s] = spans.get(s).switches();
            anyStays |= !switches[s] || spans.get(s).end() > spans.get(s).first() + 1;
        }
        String model = name + " " + state.label;
        double[] origins = spans.stream()
                .mapToDouble(span -> state.origin(patients.get(span.patient())))
                .toArray();
        chances = DiscreteHazard.of(
                spans.stream().mapToInt(Span::first).toArray(),
                spans.stream().mapToInt(Span::end).toArray(),
                switches,
                Regressors.designAt(
                                trial,
                                anyStays ? confounders : List.of(),
                                spans.stream()
                                        .mapToInt(span -> rows[span.patient()])
                                        .toArray(),
                                s -> spans.get(s).since(),
                                model,
                                warnings)
                        .and(
                                withOrigin && anyStays && Stats.variance(origins) > 0
                                        ? Design.of("time of progression", origins)
                                        : Design.empty()));
        Regressors.requireConverged(chances.fit(), model, warnings);
    }

    @Override
    public DoubleUnaryOperator hazardOf(int patient) {
        if (firstSpan[patient] == firstSpan[patient + 1]) {
            return time -> 0;
        }
        double origin = state.origin(patients.get(patient));
        int count = momentsBefore(origin, state.end(patients.get(patient)));
        double[] cumulative = new double[count + 1];
        for (int k = 0, span = firstSpan[patient]; k < count; k++) {
            span += k == spans.get(span).end() && span + 1 < firstSpan[patient + 1] ? 1 : 0;
            cumulative[k + 1] = cumulative[k] + Stats.log1p(chances.odds(span, k));
        }
        return time -> cumulative[Math.min(count, momentsBefore(origin, time))];
    }

    /** Returns a patient's chance of switching at each moment at which they still could. */
    public double[] chancesOf(int patient) {
        int last = firstSpan[patient + 1] - 1;
        double[] own =
                new double[last < firstSpan[patient] ? 0 : spans.get(last).end()];
        for (int k = 0, span = firstSpan[patient]; k < own.length; k++) {
            span += k == spans.get(span).end() ? 1 : 0;
            own[k] = 1 / (1 + 1 / chances.odds(span, k));
        }
        return own;
    }

    private double[] moments() {
        double[] times = Stats.sorted(patients.stream()
                .filter(state::holdsSwitch)
                .mapToDouble(state::switchOnClock)
                .toArray());
        return Times.distinct(Times.thinned(times, Math.max(FEWEST_MOMENTS, MOST_PAIRS / patients.size())));
    }

    /** A switch at the very end of follow-up is not one, so only those followed past a moment are at risk at it. */
    private void addSpans(int i, Visits visits) {
        Patient patient = patients.get(i);
        double origin = state.origin(patient);
        boolean switches = state.holdsSwitch(patient);
        int end = switches
                ? Math.min(moments.length, momentsBefore(origin, patient.switchTime()) + 1)
                : momentsBefore(origin, state.end(patient));
        int first = 0;
        double since = origin;
        for (int visit : visits.rows(patient.id())) {
            int from = momentsBefore(origin, visits.start(visit));
            if (from >= end) {
                break;
            }
            if (from > first) {
                spans.add(new Span(i, first, from, since, false));
                first = from;
            }
            since = Math.max(origin, visits.start(visit));
        }
        if (end > first) {
            spans.add(new Span(i, first, end, since, switches));
        }
    }

    private int momentsBefore(double origin, double time) {
        int low = 0;
        for (int high = moments.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (Times.before(origin + moments[middle], time)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
