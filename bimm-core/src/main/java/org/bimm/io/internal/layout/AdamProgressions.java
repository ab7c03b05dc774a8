package org.bimm.io.internal.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Dates;
import org.bimm.io.internal.field.Remarks;
import org.bimm.io.internal.field.TimeColumn;

/** Takes each patient's progression from another parameter of an ADaM file, on the endpoint's own clock. */
final class AdamProgressions {
    private static final Pattern UNIT = Pattern.compile("(?i)\\b(hour|day|week|month|year)s?\\b");

    /** If times and dates disagree in scale by more than this, the cause is a different unit and not rounding. */
    private static final double OTHER_SCALE = 1.25;

    private final Table endpoint;
    private final Table progression;
    private final String code;

    /** Takes a row of each parameter per patient; that of progression is empty where it is not an event. */
    AdamProgressions(Table endpoint, Table progression, String code) {
        this.endpoint = endpoint;
        this.progression = progression;
        this.code = code;
    }

    /** Returns a row's unit as its AVALU, or else its PARAM, gives it; empty if neither does. */
    static String unit(Table table, int row) {
        String stated = table.find("AVALU").map(column -> column.cell(row)).orElse("");
        Matcher word = UNIT.matcher(
                stated.isEmpty()
                        ? table.find("PARAM").map(column -> column.cell(row)).orElse("")
                        : stated);
        return (word.find() ? word.group(1) : stated).toLowerCase(Locale.ROOT);
    }

    /** Returns the times, from this column. Those in another unit or from another start are worked out from the dates. */
    Column times(Column followUp, Column time, Dates dates, Faults faults, Remarks remarks) {
        int[] events = IntStream.range(0, time.size())
                .filter(row -> !Column.isMissing(time.cell(row)))
                .toArray();
        if (events.length == 0
                || TimeColumn.holdsWrittenDates(time)
                || time.name().equalsIgnoreCase("ADT")) {
            return time;
        }
        Decimals decimals = time.notation().among(List.of(followUp, time));
        double[] byDates = new double[time.size()];
        for (int row : events) {
            double start = day(endpoint, "STARTDT", row, dates);
            byDates[row] = decimals.parse(followUp.cell(row))
                    * ((day(progression, "ADT", row, dates) - start + 1)
                            / (day(endpoint, "ADT", row, dates) - start + 1));
        }
        double scale = new Median()
                .evaluate(Arrays.stream(events)
                        .mapToDouble(row -> Math.abs(Math.log(decimals.parse(time.cell(row)) / byDates[row])))
                        .toArray());
        Optional<String> difference = Arrays.stream(events)
                .mapToObj(this::difference)
                .flatMap(Optional::stream)
                .findFirst()
                .or(() -> scale > Math.log(OTHER_SCALE)
                        ? Optional.of("is on another scale than the endpoint, going by ADT")
                        : Optional.empty());
        if (difference.isEmpty()) {
            return time;
        }
        for (int row : events) {
            if (!(byDates[row] >= 0)) {
                faults.add(
                        time,
                        row,
                        "is of " + code + ", which " + difference.get()
                                + ", and no whole dates in STARTDT and ADT can convert it: give both parameters one AVALU and one STARTDT");
            }
        }
        remarks.notes().add(code + " " + difference.get() + ", so its times were worked out from ADT.");
        return time.mapped(row -> Column.isMissing(time.cell(row)) ? "" : decimals.write(byDates[row]));
    }

    private Optional<String> difference(int row) {
        String own = unit(progression, row);
        String other = unit(endpoint, row);
        if (!own.isEmpty() && !other.isEmpty() && own.charAt(0) != other.charAt(0)) {
            return Optional.of("has the unit " + Text.quote(own) + " beside the endpoint's " + Text.quote(other));
        }
        return cell(progression, "STARTDT", row).equals(cell(endpoint, "STARTDT", row))
                ? Optional.empty()
                : Optional.of("counts from another STARTDT than the endpoint");
    }

    private static String cell(Table table, String name, int row) {
        return table.find(name).map(column -> column.cell(row)).orElse("");
    }

    /** Returns a date as a number of days, or NaN. */
    private static double day(Table table, String name, int row, Dates dates) {
        String cell = cell(table, name, row);
        return Dates.resembles(cell)
                ? dates.read(table.require(name, ""), row, new Faults())
                : Decimals.UNGROUPED.parse(cell);
    }
}
