package org.bimm.io.internal.patients;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Dates;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.Remarks;
import org.bimm.io.internal.field.TimeColumn;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** Reads a table with the columns {@code id} and {@code start}, and values that hold from then on. */
public final class VisitsReader {
    /** A first visit within this fraction of the median follow-up is treated as the baseline visit. */
    private static final double SHORTLY = 0.05;

    /** The share of visits that may come after follow-up without a warning. */
    private static final double MOST_LATE = 0.1;

    /** The share of the visits after each patient's first that may lack a value without a warning. */
    private static final double MOST_MISSING = 0.5;

    private final Table table;
    private final Column id;
    private final Column start;
    private final ReadOptions options;
    private final Remarks remarks;

    /** Each visit's patient and start, and an order in which each patient's visits come by time. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Timeline(int patientCount, int[] patients, double[] starts, int[] order) {}

    public VisitsReader(Table table, String trialId, ReadOptions options, Remarks remarks) {
        this.table = table;
        this.options = options;
        this.remarks = remarks;
        id = table.first("id", trialId).orElseGet(() -> table.require("id", "to name the patient"));
        start = table.require("start", "to say when each row starts to hold");
    }

    boolean isDated() {
        return TimeColumn.holdsWrittenDates(start);
    }

    /**
     * Returns the trial with these visits.
     *
     * @param origin the day of randomisation, with a row for each of the trial's patients
     * @param known the ids of the trial's file, those that were left out included
     */
    public Trial addTo(Trial trial, Optional<Column> origin, Optional<Column> known) {
        String[] ids = trial.patients().stream().map(Patient::id).toArray(String[]::new);
        Set<String> strangers = new TreeSet<>();
        int[] patientOfRow = placesAmong(ids, strangers);
        warnOfStrangers(strangers, known);
        int[] rows = rowsOfPatients(patientOfRow);
        boolean all = rows.length == patientOfRow.length;
        int[] patients = all ? patientOfRow : select(patientOfRow, rows);
        double[] starts = starts(all ? start : start.select(rows), origin.map(days -> days.select(patients)));
        Timeline timeline =
                new Timeline(ids.length, patients, starts, IndexSort.withinGroups(starts, patients, ids.length));
        List<Covariate> covariates =
                CovariateColumns.read(all ? table : table.select(rows), List.of(id, start), List.of(start), options)
                        .stream()
                        .map(covariate -> carriedForward(covariate, timeline))
                        .toList();
        warnOfLateVisits(trial, timeline);
        int[] kept = fromBaseline(timeline, latestBaselines(trial));
        try {
            return trial.withVisits(visits(ids, timeline, covariates, kept));
        } catch (InvalidInputException e) {
            boolean unmatched =
                    !strangers.isEmpty() && Arrays.stream(patients).distinct().count() < ids.length;
            throw new InvalidInputException(table.source() + ": " + e.problems().get(0)
                    + (unmatched
                            ? " Ids must be written alike, and this file has "
                                    + Text.quote(strangers.iterator().next()) + ", which is not in the trial."
                            : ""));
        }
    }

    /** Visits after follow-up do no harm, but many of them suggest another unit of time, or another trial's file. */
    private void warnOfLateVisits(Trial trial, Timeline visits) {
        double[] end = new double[trial.size()];
        Arrays.setAll(end, row -> trial.patient(row).time());
        int late = 0;
        for (int row = 0; row < visits.starts.length; row++) {
            late += Times.before(end[visits.patients[row]], visits.starts[row]) ? 1 : 0;
        }
        if (late > MOST_LATE * visits.starts.length) {
            remarks.warn(
                    "late visits",
                    "In " + table.source() + ", " + late + " of " + Text.count(visits.starts.length, "visit")
                            + " come after the end of the patient's follow-up, and have no effect. Check that the file belongs to this trial, and that its times have the same unit and origin.");
        }
    }

    private static Visits visits(String[] ids, Timeline timeline, List<Covariate> covariates, int[] rows) {
        if (rows.length == timeline.starts.length) {
            return Visits.ofPatients(List.of(ids), timeline.patients, timeline.starts, covariates);
        }
        return Visits.ofPatients(
                List.of(ids),
                select(timeline.patients, rows),
                Arrays.stream(rows).mapToDouble(row -> timeline.starts[row]).toArray(),
                covariates.stream().map(covariate -> covariate.select(rows)).toList());
    }

    private static int[] rowsOfPatients(int[] patientOfRow) {
        int[] rows = new int[patientOfRow.length];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (patientOfRow[row] >= 0) {
                rows[count++] = row;
            }
        }
        return Arrays.copyOf(rows, count);
    }

    private static int[] select(int[] values, int[] rows) {
        int[] chosen = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            chosen[i] = values[rows[i]];
        }
        return chosen;
    }

    /** Keeps those of the ids that the trial's file does not know, and warns of them. */
    private void warnOfStrangers(Set<String> strangers, Optional<Column> known) {
        if (!strangers.isEmpty()) {
            known.ifPresent(column -> column.distinct().forEach(strangers::remove));
        }
        if (!strangers.isEmpty()) {
            remarks.warn(
                    "visits of strangers",
                    "The visits of " + Text.count(strangers.size(), "patient") + " not in the trial are left out: "
                            + Text.list(strangers) + ".");
        }
    }

    /** Returns the place of each row's patient among these ids, or −1 for a stranger, whom it adds to the set. */
    private int[] placesAmong(String[] ids, Set<String> strangers) {
        Map<String, Integer> placeOf = new HashMap<>(2 * ids.length);
        IntStream.range(0, ids.length).forEach(place -> placeOf.put(ids[place], place));
        int[] patients = new int[id.size()];
        for (int row = 0; row < patients.length; row++) {
            patients[row] = row > 0 && id.repeats(row) ? patients[row - 1] : placeOf(id.cell(row), placeOf, strangers);
        }
        return patients;
    }

    private static int placeOf(String name, Map<String, Integer> places, Set<String> strangers) {
        int place = places.getOrDefault(name, -1);
        if (place < 0) {
            strangers.add(name);
        }
        return place;
    }

    private double[] starts(Column cells, Optional<Column> origin) {
        if (isDated() && origin.isEmpty()) {
            throw new InvalidInputException(
                    table.source() + " has dates in " + Text.quote(start.name())
                            + ": name the trial's column of the day of randomisation with `origin`, or give the time since then.");
        }
        Faults faults = new Faults();
        TimeColumn times = new TimeColumn(
                cells, start.notation().among(List.of(start)), origin, new Dates(options.dayFirst), faults);
        double[] starts = times.plainTimes().orElseGet(() -> eachStart(times, faults));
        faults.throwIfAny();
        if (times.holdsDates()) {
            remarks.dated().add(times.column.name());
            remarks.notes().add("The visits' dates became days, which the trial's times are taken to be too.");
        }
        return starts;
    }

    private static double[] eachStart(TimeColumn times, Faults faults) {
        double[] starts = new double[times.column.size()];
        for (int row = 0; row < starts.length; row++) {
            starts[row] = times.readSigned(row);
            if (starts[row] == Patient.NEVER) {
                faults.add(times.column, row, "gives no time: say when the row starts to hold, with 0 for baseline");
            }
        }
        return starts;
    }

    /** Returns the latest time at which each patient's first visit can stand for baseline: never after an outcome of theirs. */
    private double[] latestBaselines(Trial trial) {
        double[] latest = new double[trial.size()];
        Arrays.setAll(latest, row -> trial.patient(row).time());
        double soon = SHORTLY * Stats.quantile(Stats.sorted(latest), 0.5);
        double firstDay = isDated() ? 1 : 0;
        for (int row = 0; row < latest.length; row++) {
            Patient patient = trial.patient(row);
            double outcome = Math.min(patient.time(), Math.min(patient.progressionTime(), patient.switchTime()));
            latest[row] = Math.max(firstDay, Math.min(soon, outcome));
        }
        return latest;
    }

    /**
     * Sets the time of each patient's baseline visit to 0, and returns the rows from that visit on. The baseline visit
     * is the last one up to randomisation, or else the first one soon after it.
     */
    private int[] fromBaseline(Timeline visits, double[] latest) {
        int[] patients = visits.patients;
        double[] starts = visits.starts;
        double[] baseline = new double[visits.patientCount];
        Arrays.fill(baseline, Double.NaN);
        for (int row : visits.order) {
            if (starts[row] <= 0 || (starts[row] <= latest[patients[row]] && Double.isNaN(baseline[patients[row]]))) {
                baseline[patients[row]] = starts[row];
            }
        }
        boolean dated = isDated();
        long moved = Arrays.stream(baseline)
                .filter(at -> Math.abs(at) > 0 && !(dated && at == 1))
                .count();
        if (moved > 0) {
            remarks.notes()
                    .add("For " + Text.count(moved, "patient")
                            + " a visit shortly before or after randomisation stands for baseline.");
        }
        int[] kept = new int[starts.length];
        int count = 0;
        for (int row = 0; row < starts.length; row++) {
            if (!(starts[row] < baseline[patients[row]])) {
                starts[row] = starts[row] == baseline[patients[row]] ? 0 : starts[row];
                kept[count++] = row;
            }
        }
        return Arrays.copyOf(kept, count);
    }

    /** Last observation carried forward: a visit that lacks a value keeps the previous one. */
    private Covariate carriedForward(Covariate covariate, Timeline visits) {
        int[] lastKnown = new int[visits.patientCount];
        Arrays.fill(lastKnown, -1);
        int[] source = new int[visits.order.length];
        int carried = 0;
        for (int row : visits.order) {
            int patient = visits.patients[row];
            if (!Double.isNaN(covariate.value(row))) {
                lastKnown[patient] = row;
            }
            source[row] = lastKnown[patient] < 0 ? row : lastKnown[patient];
            carried += source[row] == row ? 0 : 1;
        }
        if (carried == 0) {
            return covariate;
        }
        remarks.notes()
                .add("At " + Text.count(carried, "visit") + " " + Text.quote(covariate.name())
                        + " is missing, so its last value still holds.");
        if (carried > MOST_MISSING * (source.length - visits.patientCount)) {
            remarks.warn(
                    "few values of " + covariate.name(),
                    "In " + table.source() + ", " + Text.quote(covariate.name())
                            + " is missing at over half of the visits after a patient's first, so a model that uses it sees few of its changes. Check that the file has all its measurements.");
        }
        return covariate.select(source);
    }
}
