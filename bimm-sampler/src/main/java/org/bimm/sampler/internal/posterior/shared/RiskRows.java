package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.estimate.internal.Regressors;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.internal.Times;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.survival.Design;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/**
 * The time at risk of one transition, split wherever a patient switches or their confounders change. Immutable.
 *
 * <p>Regressors are centred and scaled, so that one prior suits them all.
 */
public final class RiskRows {
    private static final String PROGRESSION_TIME = "log_progression_time";

    /** Earlier progressions count as this share of the median, so that one at entry has a logarithm. */
    private static final double EARLIEST = 0.01;

    /** A stretch of a patient's clock, and the time since entry at which it begins. */
    private record Row(int patient, double from, double to, double since, boolean switched, boolean event) {}

    /** For each row, its patient's place in the arm. */
    final int[] patient;

    final double[] start;
    final double[] stop;
    final boolean[] event;

    /** For each row, 1 after a switch and else 0. */
    final int[] switched;

    final List<String> names = new ArrayList<>();
    final List<double[]> columns = new ArrayList<>();
    final List<Double> scales = new ArrayList<>();

    final List<Double> centres = new ArrayList<>();

    /**
     * Where these are the rows after progression, and some switched before it: everyone's time in the first state, switched or not, with
     * the same regressors. One that is not known there is at its mean.
     */
    final Optional<RiskRows> firstState;

    /** The confounders that the user named. */
    final List<Confounder> confounders = new ArrayList<>();

    /** A confounder, with the first of its columns and their number. */
    record Confounder(String name, int first, int columns) {}

    private final boolean standardised;
    private boolean hasProgressionTime;
    private DoubleUnaryOperator progressionColumn = time -> 0;

    private RiskRows(List<Row> rows, boolean standardised, List<Row> earlier) {
        firstState = earlier.isEmpty() ? Optional.empty() : Optional.of(new RiskRows(earlier, standardised, List.of()));
        this.standardised = standardised;
        patient = new int[rows.size()];
        start = new double[rows.size()];
        stop = new double[rows.size()];
        switched = new int[rows.size()];
        event = new boolean[rows.size()];
        for (int i = 0; i < event.length; i++) {
            Row row = rows.get(i);
            patient[i] = row.patient();
            start[i] = row.from();
            stop[i] = row.to();
            switched[i] = row.switched() ? 1 : 0;
            event[i] = row.event();
        }
    }

    /**
     * Returns the time at risk of death after progression. The log of the time of progression is a regressor too.
     *
     * @param standardised false only where the regressors' scale must not depend on the data, as in calibration
     */
    public static RiskRows afterProgression(
            Trial trial, ArmData data, List<String> confounders, boolean standardised, Consumer<String> warnings) {
        List<Covariate> measured = measured(trial, confounders);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < data.patients().size(); i++) {
            Patient patient = data.patients().get(i);
            if (patient.progressed()) {
                split(
                        i,
                        patient,
                        patient.progressionTime(),
                        patient.time(),
                        patient.event(),
                        changes(trial.visits(), measured, patient),
                        rows);
            }
        }
        List<Row> earlier = data.earlySwitchers().length > 0 ? untilProgression(trial, data, confounders) : List.of();
        RiskRows risk = new RiskRows(rows, standardised, earlier);
        risk.addProgressionTime(data);
        risk.addConfounders(trial, data, rows, earlier, confounders, "hazard after progression", warnings);
        return risk;
    }

    /** Returns the time at risk of one of the two ways out of the first state. */
    public static RiskRows beforeProgression(
            Trial trial, ArmData data, Transition transition, List<String> confounders) {
        List<Covariate> measured = measured(trial, confounders);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < data.patients().size(); i++) {
            Patient patient = data.patients(transition).get(i);
            if (transition.exit(patient) > 0) {
                split(
                        i,
                        patient,
                        0,
                        transition.exit(patient),
                        transition.happens(patient),
                        changes(trial.visits(), measured, patient),
                        rows);
            }
        }
        RiskRows risk = new RiskRows(rows, true, List.of());
        // A confounder that is known, or varies, only from progression on has no part here, and that is no fault.
        risk.addConfounders(
                trial,
                data,
                rows,
                List.of(),
                confounders.stream()
                        .filter(name -> isKnown(trial, name, data.arm(), rows))
                        .toList(),
                "hazards before progression",
                warning -> {});
        return risk;
    }

    private static List<Row> untilProgression(Trial trial, ArmData data, List<String> confounders) {
        List<Covariate> measured = measured(trial, confounders);
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < data.patients().size(); i++) {
            Patient patient = data.observed(i);
            double end = Math.min(patient.progressionTime(), patient.time());
            if (end > 0) {
                split(i, patient, 0, end, false, changes(trial.visits(), measured, patient), rows);
            }
        }
        return rows;
    }

    /** Returns the number of events in each piece. */
    int[] eventsIn(Cuts cuts) {
        int[] events = new int[cuts.pieces()];
        for (int i = 0; i < size(); i++) {
            events[cuts.pieceOf(stop[i])] += event[i] ? 1 : 0;
        }
        return events;
    }

    /** Returns whether a regressor is a confounder that the user named, rather than the time of progression. */
    boolean isConfounder(int regressor) {
        return regressor > 0 || !hasProgressionTime;
    }

    /** Returns a row's regressors, in a new array. */
    double[] regressors(int row) {
        double[] own = new double[columns.size()];
        for (int j = 0; j < own.length; j++) {
            own[j] = columns.get(j)[row];
        }
        return own;
    }

    /** Returns whether the next row is the same patient's. */
    boolean continuesAfter(int row) {
        return row + 1 < size() && patient[row + 1] == patient[row];
    }

    /** Returns the rows at whose start any of these columns changes within a patient. */
    int[] changesOf(int first, int count) {
        return IntStream.range(1, size())
                .filter(row -> continuesAfter(row - 1) && differsFromPrevious(row, first, count))
                .toArray();
    }

    private boolean differsFromPrevious(int row, int first, int count) {
        for (int j = first; j < first + count; j++) {
            if (columns.get(j)[row] != columns.get(j)[row - 1]) {
                return true;
            }
        }
        return false;
    }

    int size() {
        return patient.length;
    }

    /** Changes a patient's regressors to those of a progression at this time. */
    void setProgressionTime(double[] regressors, double time) {
        if (hasProgressionTime) {
            regressors[0] = progressionColumn.applyAsDouble(time);
        }
    }

    /** Returns, by patient, their first row after a switch; −1 if they have none. */
    int[] firstSwitchedRows(int patients) {
        int[] first = new int[patients];
        Arrays.fill(first, -1);
        for (int row = size() - 1; row >= 0; row--) {
            first[patient[row]] = switched[row] == 1 ? row : first[patient[row]];
        }
        return first;
    }

    /** Returns the last row of the patient whose row this is. */
    int lastRowFrom(int row) {
        int last = row;
        while (continuesAfter(last)) {
            last++;
        }
        return last;
    }

    /** Returns those of these confounders that are measured at visits. */
    private static List<Covariate> measured(Trial trial, List<String> confounders) {
        return confounders.stream()
                .flatMap(name -> trial.visits().covariate(name).stream())
                .toList();
    }

    /** Returns when any of these confounders takes a new value. A visit that repeats them all splits no row, and so changes no result. */
    private static double[] changes(Visits visits, List<Covariate> measured, Patient patient) {
        int[] own = measured.isEmpty() ? new int[0] : visits.rows(patient.id());
        double[] times = new double[own.length];
        int count = 0;
        for (int k = 1; k < own.length; k++) {
            boolean changed = false;
            for (Covariate each : measured) {
                changed |= Double.compare(each.value(own[k]), each.value(own[k - 1])) != 0;
            }
            times[count] = visits.start(own[k]);
            count += changed ? 1 : 0;
        }
        return Arrays.copyOf(times, count);
    }

    private static void split(
            int place, Patient patient, double origin, double end, boolean event, double[] visits, List<Row> rows) {
        double[] changes = Arrays.copyOf(visits, visits.length + 2);
        changes[visits.length] = patient.switchTime();
        changes[visits.length + 1] = end;
        Arrays.sort(changes);
        double from = origin;
        for (double change : changes) {
            boolean last = !Times.before(change, end);
            if (last || Times.before(from, change)) {
                double to = last ? end : change;
                rows.add(new Row(
                        place,
                        from - origin,
                        to - origin,
                        from,
                        !Times.before(from, patient.switchTime()),
                        last && event));
                from = to;
            }
            if (last) {
                return;
            }
        }
    }

    private void addProgressionTime(ArmData data) {
        double[] times = Arrays.stream(patient)
                .mapToDouble(i -> data.patients().get(i).progressionTime())
                .toArray();
        double earliest = standardised ? EARLIEST * Stats.quantile(Stats.sorted(times), 0.5) : Double.MIN_NORMAL;
        DoubleUnaryOperator log = time -> Math.log(Math.max(earliest, time));
        double[] logs = Arrays.stream(times).map(log).toArray();
        if (!standardised || (earliest > 0 && Stats.variance(logs) > 0)) {
            hasProgressionTime = true;
            progressionColumn = log.andThen(add(PROGRESSION_TIME, logs, new double[0]));
        }
    }

    private void addConfounders(
            Trial trial,
            ArmData data,
            List<Row> rows,
            List<Row> earlier,
            List<String> confounders,
            String hazard,
            Consumer<String> warnings) {
        int[] arm = trial.rows(each -> each.arm() == data.arm());

        String model = "the " + data.arm().label() + " arm's " + hazard;
        for (String name : rows.isEmpty() ? List.<String>of() : confounders) {
            List<Row> wanted = isKnown(trial, name, data.arm(), earlier)
                    ? Stream.concat(rows.stream(), earlier.stream()).toList()
                    : rows;
            int[] own = wanted.stream().mapToInt(row -> arm[row.patient()]).toArray();
            Design design = Regressors.designAt(
                    trial, List.of(name), own, i -> wanted.get(i).since(), model, warnings);
            Confounder confounder =
                    new Confounder(name, columns.size(), design.names().size());
            this.confounders.add(confounder);
            firstState.ifPresent(before -> before.confounders.add(confounder));
            for (int j = 0; j < design.names().size(); j++) {
                double[] values = design.column(j);
                add(
                        design.names().get(j),
                        Arrays.copyOf(values, size()),
                        Arrays.copyOfRange(values, size(), values.length));
            }
        }
    }

    /** Returns how the regressor was centred and scaled. */
    private DoubleUnaryOperator add(String name, double[] byRow, double[] inFirstState) {
        double centre = standardised ? Stats.mean(byRow) : 0;
        double scale = standardised && Stats.variance(byRow) > 0 ? Stats.sd(byRow) : 1;
        DoubleUnaryOperator standard = value -> (value - centre) / scale;
        names.add(name);
        scales.add(scale);
        columns.add(Arrays.stream(byRow).map(standard).toArray());
        centres.add(centre);
        firstState.ifPresent(before -> {
            before.names.add(name);
            before.scales.add(scale);
            before.centres.add(centre);
            before.columns.add(
                    Arrays.copyOf(Arrays.stream(inFirstState).map(standard).toArray(), before.size()));
        });
        return standard;
    }

    private static boolean isKnown(Trial trial, String name, Arm arm, List<Row> rows) {
        int[] own = trial.rows(each -> each.arm() == arm);
        Optional<Covariate> changing = trial.visits().covariate(name);
        return rows.stream()
                .noneMatch(row -> Double.isNaN(
                        changing.isPresent()
                                ? changing.get()
                                        .value(trial.visits()
                                                .rowAt(
                                                        trial.patient(own[row.patient()])
                                                                .id(),
                                                        row.since()))
                                : trial.covariate(name).value(own[row.patient()])));
    }
}
