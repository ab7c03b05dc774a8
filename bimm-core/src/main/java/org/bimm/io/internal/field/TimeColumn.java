package org.bimm.io.internal.field;

import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;
import org.bimm.trial.Patient;

/** A column read as times since randomisation. It holds numbers throughout, or dates throughout. */
public final class TimeColumn {
    /** Excel's and SAS's day numbers have been above this since 1987, and no follow-up lasts as many days. */
    private static final double DAY_NUMBER = 10_000;

    /** SAS's and Unix's date-times have been above this since 1986, and no follow-up lasts as many seconds. */
    private static final double SECOND_NUMBER = 5e8;

    public final Column column;
    private final Decimals decimals;
    private final Optional<Column> origin;
    private final Dates dates;
    private final Faults faults;
    private final boolean written;
    private final boolean numbered;
    private final boolean inSeconds;

    public TimeColumn(Column column, Decimals decimals, Optional<Column> origin, Dates dates, Faults faults) {
        this.column = column;
        this.decimals = decimals;
        this.origin = origin;
        this.dates = dates;
        this.faults = faults;
        written = holdsWrittenDates(column);
        numbered = !written && origin.isPresent() && holdsDayNumbers();
        inSeconds = IntStream.range(0, column.size()).noneMatch(row -> column.number(row, decimals) < SECOND_NUMBER);
    }

    /** Returns whether it holds dates, written out or as day numbers. */
    public boolean holdsDates() {
        return written || numbered;
    }

    /** Returns whether it holds anything. */
    public boolean isFilled() {
        return firstRow(column) < column.size();
    }

    /** Returns whether there are values, and all could be the numbers that Excel or SAS keep dates as. */
    public boolean holdsDayNumbers() {
        for (int row = 0; row < column.size(); row++) {
            double value = column.number(row, decimals);
            if (value < DAY_NUMBER || value > 10 * DAY_NUMBER) {
                return false;
            }
        }
        return isFilled() && !Double.isNaN(column.number(firstRow(column), decimals));
    }

    /** Returns a time, {@link Patient#NEVER} if the cell is missing, or NaN after a fault. */
    public double read(int row) {
        double time = readSigned(row);
        if (holdsDates() ? time < 1 : time < 0) {
            faults.add(
                    column,
                    row,
                    (holdsDates()
                                    ? "is before its origin, "
                                            + Text.quote(origin.orElseThrow().cell(row)) + ": correct one of the two"
                                    : "is negative: use the time since randomisation")
                            + ". If it is a filler, leave the cell empty, or name a flag with `column switched=FLAG` or `column progressed=FLAG`");
            return Double.NaN;
        }
        return time;
    }

    /** As {@link #read}, but allows a time before randomisation. */
    public double readSigned(int row) {
        if (column.isMissing(row)) {
            return Patient.NEVER;
        }
        if (holdsDates()) {
            return sinceOrigin(row);
        }
        double time = column.number(row, decimals);
        if (Double.isNaN(time)) {
            String cell = column.cell(row);
            faults.add(
                    column,
                    row,
                    Dates.isPartial(cell)
                            ? Dates.PARTIAL
                            : Dates.resembles(cell)
                                    ? "is a date among numbers: use one kind throughout the column"
                                    : decimals.explain(cell));
        } else if (inSeconds) {
            faults.add(
                    column,
                    row,
                    "looks like a date-time kept in seconds: give the column a date or date-time format, or write it as a date");
            return Double.NaN;
        }
        return time;
    }

    /** Returns {@link #readSigned} of every row at once, if all are plain numbers that need no more work. */
    public Optional<double[]> plainTimes() {
        return holdsDates() || inSeconds ? Optional.empty() : column.knownNumbers(decimals);
    }

    private double sinceOrigin(int row) {
        Column start = origin.orElseThrow();
        double days;
        if (written) {
            days = dates.read(column, row, faults) - dates.read(start, row, faults);
        } else if (start.number(row, decimals) >= DAY_NUMBER) {
            days = Math.floor(column.number(row, decimals)) - Math.floor(start.number(row, decimals));
            if (Double.isNaN(days)) {
                faults.add(column, row, decimals.explain(column.cell(row)));
            }
        } else {
            faults.add(
                    column,
                    row,
                    "looks like a date kept as a day number, but " + Text.quote(start.name()) + " is "
                            + Text.quote(start.cell(row)) + " there: write both as dates, or both as day numbers");
            return Double.NaN;
        }
        return days + 1;
    }

    public static boolean holdsWrittenDates(Column column) {
        int row = firstRow(column);
        return row < column.size()
                && column.cell(row).length() >= 6
                && (Dates.resembles(column.cell(row)) || Dates.isPartial(column.cell(row)));
    }

    private static int firstRow(Column column) {
        int row = 0;
        while (row < column.size() && column.isMissing(row)) {
            row++;
        }
        return row;
    }
}
