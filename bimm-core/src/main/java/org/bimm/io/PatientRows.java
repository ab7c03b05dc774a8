package org.bimm.io;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** Turns the rows of a table into patients, and notes every fault on the way. */
final class PatientRows {
    private final Map<Field, Column> fields;
    private final TimeCells times;
    private final Faults faults;
    private final Map<String, Integer> rowOfId = new HashMap<>();

    PatientRows(Map<Field, Column> fields, TimeCells times, Faults faults) {
        this.fields = fields;
        this.times = times;
        this.faults = faults;
    }

    /** Returns the patient in a row, or nothing if a time in it is at fault. */
    Optional<Patient> read(int row, Arm arm) {
        String id = id(row);
        Column followUp = Objects.requireNonNull(fields.get(Field.TIME));
        double time = times.read(followUp, row);
        if (time == Patient.NEVER) {
            faults.add(followUp, row, "gives no time: every patient needs a finite follow-up time");
            time = Double.NaN;
        }
        boolean event = Flags.read(Objects.requireNonNull(fields.get(Field.EVENT)), row, faults);
        double progression = withinFollowUp(Field.PROGRESSION_TIME, row, time);
        double switched = withinFollowUp(Field.SWITCH_TIME, row, time);
        double cutoff = cutoff(row, time);
        return Double.isNaN(time + progression + switched + cutoff)
                ? Optional.empty()
                : Optional.of(new Patient(id, arm, time, event, progression, switched, cutoff));
    }

    private String id(int row) {
        Column column = fields.get(Field.ID);
        if (column == null) {
            return Integer.toString(row + 1);
        }
        String id = column.cell(row);
        Integer earlier = rowOfId.putIfAbsent(id, row);
        if (id.isEmpty()) {
            faults.add(column, row, "gives no id: fill it in, or remove the column");
        } else if (earlier != null) {
            faults.add(column, row, "repeats the id at " + column.rowPlace(earlier) + ": keep one row per patient");
        }
        return id;
    }

    private double withinFollowUp(Field field, int row, double followUp) {
        Column column = fields.get(field);
        double time = times.read(column, row);
        if (column != null && time != Patient.NEVER && Times.before(followUp, time)) {
            faults.add(
                    column,
                    row,
                    "is after the end of follow-up (" + Text.exact(followUp)
                            + "): correct one of the two, or leave the cell empty if it did not happen");
            return Double.NaN;
        }
        return time;
    }

    private double cutoff(int row, double followUp) {
        Column column = fields.get(Field.CUTOFF_TIME);
        double time = times.read(column, row);
        if (column != null && Times.before(time, followUp)) {
            faults.add(
                    column,
                    row,
                    "is before the end of follow-up (" + Text.exact(followUp)
                            + "): give the longest follow-up that the patient could have had, or leave the cell empty");
            return Double.NaN;
        }
        return time;
    }
}
