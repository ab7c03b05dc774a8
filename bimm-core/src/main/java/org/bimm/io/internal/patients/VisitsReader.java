package org.bimm.io.internal.patients;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.bimm.InvalidInputException;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Text;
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

    private final Table table;
    private final Column id;
    private final Column start;
    private final ReadOptions options;
    private final Remarks remarks;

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
    public Trial addTo(Trial trial, Optional<Column> origin, Set<String> known) {
        Map<String, Integer> rowOf = new HashMap<>();
        trial.patients().forEach(patient -> rowOf.put(patient.id(), rowOf.size()));
        Set<String> strangers = new TreeSet<>(IntStream.range(0, id.size())
                .mapToObj(id::cell)
                .filter(name -> !known.contains(name) && !rowOf.containsKey(name))
                .toList());
        if (!strangers.isEmpty()) {
            remarks.warnings()
                    .add("The visits of " + Text.count(strangers.size(), "patient")
                            + " who are not in the trial are left out: " + Text.list(strangers) + ".");
        }
        int[] rows = IntStream.range(0, id.size())
                .filter(row -> rowOf.containsKey(id.cell(row)))
                .toArray();
        List<String> ids = Arrays.stream(rows).mapToObj(id::cell).toList();
        double[] starts = starts(
                start.select(rows),
                origin.map(days -> days.select(ids.stream()
                        .mapToInt(name -> rowOf.getOrDefault(name, -1))
                        .toArray())));
        List<Covariate> covariates =
                CovariateColumns.read(table.select(rows), List.of(id, start), List.of(start), options).stream()
                        .map(covariate -> carriedForward(covariate, ids, starts))
                        .toList();
        int[] kept = fromBaseline(ids, starts, latestBaselines(trial));
        try {
            return trial.withVisits(Visits.of(
                    Arrays.stream(kept).mapToObj(ids::get).toList(),
                    Arrays.stream(kept).mapToDouble(row -> starts[row]).toArray(),
                    covariates.stream().map(covariate -> covariate.select(kept)).toList()));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(table.source() + ": " + e.problems().get(0));
        }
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
        double[] starts =
                IntStream.range(0, cells.size()).mapToDouble(times::readSigned).toArray();
        for (int row = 0; row < starts.length; row++) {
            if (starts[row] == Patient.NEVER) {
                faults.add(cells, row, "gives no time: say when the row starts to hold, with 0 for baseline");
            }
        }
        faults.throwIfAny();
        if (times.holdsDates()) {
            remarks.dated().add(times.column.name());
            remarks.notes().add("The visits' dates became days, which the trial's times are taken to be too.");
        }
        return starts;
    }

    /** Returns the latest time at which each patient's first visit can stand for baseline: never after an outcome of theirs. */
    private Map<String, Double> latestBaselines(Trial trial) {
        double soon = SHORTLY
                * new Median()
                        .evaluate(trial.patients().stream()
                                .mapToDouble(Patient::time)
                                .toArray());
        double firstDay = isDated() ? 1 : 0;
        Map<String, Double> latest = new HashMap<>();
        for (Patient patient : trial.patients()) {
            double outcome = Math.min(patient.time(), Math.min(patient.progressionTime(), patient.switchTime()));
            latest.put(patient.id(), Math.max(firstDay, Math.min(soon, outcome)));
        }
        return latest;
    }

    /**
     * Sets the time of each patient's baseline visit to 0, and returns the rows from that visit on. The baseline visit
     * is the last one up to randomisation, or else the first one soon after it.
     */
    private int[] fromBaseline(List<String> ids, double[] starts, Map<String, Double> latest) {
        Map<String, Integer> baseline = new HashMap<>();
        for (int row : IndexSort.of(starts)) {
            if (starts[row] <= 0
                    || (starts[row] <= latest.getOrDefault(ids.get(row), 0.0) && !baseline.containsKey(ids.get(row)))) {
                baseline.put(ids.get(row), row);
            }
        }
        int[] kept = IntStream.range(0, starts.length)
                .filter(row -> starts[row] >= starts[baseline.getOrDefault(ids.get(row), row)])
                .toArray();
        long moved = baseline.values().stream()
                .filter(row -> starts[row] != 0 && !(isDated() && starts[row] == 1))
                .count();
        if (moved > 0) {
            remarks.notes()
                    .add("For " + Text.count(moved, "patient")
                            + " a visit shortly before or after randomisation stands for baseline.");
        }
        Map<String, Double> at = new HashMap<>();
        baseline.forEach((name, row) -> at.put(name, starts[row]));
        for (int row : kept) {
            starts[row] = starts[row] == at.getOrDefault(ids.get(row), Double.NaN) ? 0 : starts[row];
        }
        return kept;
    }

    /** Last observation carried forward: a visit that lacks a value keeps the previous one. */
    private Covariate carriedForward(Covariate covariate, List<String> ids, double[] starts) {
        Map<String, Integer> lastKnown = new HashMap<>();
        int[] source = new int[starts.length];
        int carried = 0;
        for (int row : IndexSort.of(starts)) {
            if (!Double.isNaN(covariate.value(row))) {
                lastKnown.put(ids.get(row), row);
            }
            source[row] = lastKnown.getOrDefault(ids.get(row), row);
            carried += source[row] == row ? 0 : 1;
        }
        if (carried > 0) {
            remarks.notes()
                    .add("At " + Text.count(carried, "visit") + " " + Text.quote(covariate.name())
                            + " is missing, so its last value still holds.");
        }
        return covariate.select(source);
    }
}
