package org.bimm.io;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.bimm.InvalidInputException;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** Reads a table with the columns {@code id} and {@code start}, and values that hold from then on. */
final class VisitsReader {

    private VisitsReader() {}

    static Trial addTo(Trial trial, Table table, String trialId, Remarks remarks) {
        Column id = table.first("id", trialId).orElseGet(() -> table.require("id", "to name the patient"));
        Column start = table.require("start", "to say when each row starts to hold");
        Faults faults = new Faults();
        if (TimeColumn.holdsWrittenDates(start)) {
            throw new InvalidInputException(table.source() + " has dates in " + Text.quote(start.name())
                    + ": give the time since randomisation, with 0 for baseline.");
        }
        Decimals own = start.notation().among(List.of(start));
        TimeColumn times = new TimeColumn(start, own, Optional.empty(), new Dates(null), faults);
        List<String> ids = new ArrayList<>();
        double[] starts = new double[table.rows()];
        for (int row = 0; row < starts.length; row++) {
            ids.add(id.cell(row));
            starts[row] = times.read(row);
            if (starts[row] == Patient.NEVER) {
                faults.add(start, row, "gives no time: say when the row starts to hold, with 0 for baseline");
            }
        }
        faults.throwIfAny();
        Set<String> strangers = new TreeSet<>(ids);
        trial.patients().forEach(patient -> strangers.remove(patient.id()));
        if (!strangers.isEmpty()) {
            remarks.warnings()
                    .add("The visits of " + Text.count(strangers.size(), "patient")
                            + " who are not in the trial are left out: " + Text.list(strangers) + ".");
        }
        List<Covariate> covariates = new ArrayList<>();
        for (Covariate covariate : CovariateColumns.read(table, List.of(id, start), List.of(start))) {
            covariates.add(carriedForward(covariate, ids, starts, remarks));
        }
        try {
            return trial.withVisits(Visits.of(ids, starts, covariates));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(table.source() + ": " + e.problems().get(0));
        }
    }

    /** A value holds until another is given, so a visit that lacks one keeps the last. */
    private static Covariate carriedForward(Covariate covariate, List<String> ids, double[] starts, Remarks remarks) {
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
