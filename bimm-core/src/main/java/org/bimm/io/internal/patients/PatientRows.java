package org.bimm.io.internal.patients;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.Flags;
import org.bimm.io.internal.field.PlaceholderTimes;
import org.bimm.io.internal.field.Remarks;
import org.bimm.io.internal.field.TimeColumn;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** Turns the rows of a table into patients, and notes every fault on the way. */
public final class PatientRows {
    private final Map<Field, Column> fields;
    private final Map<Field, TimeColumn> times;
    private final Faults faults;
    private final Map<String, Integer> rowOfId = new HashMap<>();
    private int lateEvents;
    private int switchesAtTheEnd;

    public PatientRows(Map<Field, Column> fields, Map<Field, TimeColumn> times, Faults faults) {
        this.fields = fields;
        this.times = times;
        this.faults = faults;
    }

    /**
     * Returns the patient in a row, or nothing if one of its times is invalid. If there is no column of ids, the number
     * is the id.
     */
    public Optional<Patient> read(int row, int number, Arm arm) {
        String id = id(row, number);
        double time = time(Field.TIME, row);
        if (time == Patient.NEVER) {
            faults.add(column(Field.TIME), row, "gives no time: every patient needs a finite follow-up time");
            time = Double.NaN;
        }
        boolean event = fields.containsKey(Field.EVENT)
                ? Flags.read(column(Field.EVENT), row, faults)
                : !Flags.readCensored(column(Field.CENSORED), row, faults);
        double progression = Math.min(withinFollowUp(Field.PROGRESSION_TIME, row, time), progressionFree(row, time));
        double switched = withinFollowUp(Field.SWITCH_TIME, row, time);
        switchesAtTheEnd += switched == Patient.NEVER || Times.before(switched, time) ? 0 : 1;
        double cutoff = cutoff(row, time);
        return Double.isNaN(time + progression + switched + cutoff)
                ? Optional.empty()
                : Optional.of(new Patient(id, arm, time, event, progression, switched, cutoff));
    }

    /** Reports the progressions and switches that were ignored because they are at or after the end of follow-up. */
    public void remark(Remarks remarks) {
        if (lateEvents > 0) {
            remarks.warn(
                    "late PFS events",
                    "For " + Text.count(lateEvents, "patient")
                            + " the PFS event is after the end of follow-up, so it is not a progression.");
        }
        if (switchesAtTheEnd > 0) {
            remarks.notes()
                    .add("For " + Text.count(switchesAtTheEnd, "patient")
                            + " the switch is at the very end of follow-up, so it does not count.");
        }
    }

    private Column column(Field field) {
        return Objects.requireNonNull(fields.get(field));
    }

    private double time(Field field, int row) {
        TimeColumn column = times.get(field);
        return column == null ? Patient.NEVER : column.read(row);
    }

    private String id(int row, int number) {
        Column column = fields.get(Field.ID);
        if (column == null) {
            return Integer.toString(number);
        }
        String id = column.cell(row);
        Integer earlier = rowOfId.putIfAbsent(id, row);
        if (id.isEmpty()) {
            faults.add(column, row, "gives no id: fill it in, or remove the column");
        } else if (earlier != null) {
            faults.add(
                    column,
                    row,
                    "repeats the id at " + column.rowPlace(earlier)
                            + ": keep one row per patient, choose among them with `where`, or name each row's beginning with `column start=NAME`");
        }
        return id;
    }

    private double progressionFree(int row, double followUp) {
        double time = time(Field.PROGRESSION_FREE_TIME, row);
        lateEvents += time != Patient.NEVER && Times.before(followUp, time) ? 1 : 0;
        return Times.before(time, followUp) ? time : Patient.NEVER;
    }

    private double withinFollowUp(Field field, int row, double followUp) {
        double time = time(field, row);
        if (time != Patient.NEVER && Times.before(followUp, time)) {
            faults.add(
                    column(field),
                    row,
                    "is after the end of follow-up ("
                            + Text.printable(column(Field.TIME).cell(row))
                            + "): correct one of the two, or " + PlaceholderTimes.remedy(field));
            return Double.NaN;
        }
        return time;
    }

    private double cutoff(int row, double followUp) {
        double time = time(Field.CUTOFF_TIME, row);
        if (Times.before(time, followUp)) {
            faults.add(
                    column(Field.CUTOFF_TIME),
                    row,
                    "is before the end of follow-up ("
                            + Text.printable(column(Field.TIME).cell(row))
                            + "): give the longest follow-up that the patient could have had, or leave the cell empty");
            return Double.NaN;
        }
        return time;
    }
}
