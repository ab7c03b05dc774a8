package org.bimm.io.internal.field;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.jspecify.annotations.Nullable;

/** Reads dates, and drops any time of day. It never guesses the order of day and month, nor the century. */
public final class Dates {
    private static final String CLOCK = "(?:[T :]\\d{1,2}:\\d\\d.{0,20})?";
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})" + CLOCK);
    private static final Pattern NAMED_MONTH =
            Pattern.compile("(\\d{1,2})[-/. ]{0,2}(\\p{L}{3,9})[-/., ]{0,2}(\\d{4}|\\d\\d)" + CLOCK);
    private static final Pattern MONTH_FIRST = Pattern.compile("(\\p{L}{3,9})\\.? (\\d{1,2}),? (\\d{4})" + CLOCK);
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})[-/.](\\d{1,2})[-/.](\\d{4}|\\d\\d)" + CLOCK);

    private static final Pattern INCOMPLETE = Pattern.compile(
            "(?i)\\d{4}[-/](\\d\\d?|-|unk?|uk|xx)([-/](-|unk?|uk|xx|\\?\\?|nk|\\d\\d)?)?|\\d\\d?[-/]\\d{4}|((unk?|uk|xx|--)[-/ ]?)?\\p{L}{3,9}[-/ ]?\\d{4}");

    static final String PARTIAL = "is a partial date: complete it by the rule of your analysis plan, as in 2024-01-15";

    private final @Nullable Boolean dayFirst;

    public Dates(@Nullable Boolean dayFirst) {
        this.dayFirst = dayFirst;
    }

    /** Returns whether the cell has the form of a date, even an impossible or ambiguous one. */
    public static boolean resembles(String cell) {
        return YEAR_FIRST.matcher(cell).matches()
                || NAMED_MONTH.matcher(cell).matches()
                || MONTH_FIRST.matcher(cell).matches()
                || YEAR_LAST.matcher(cell).matches();
    }

    /** Returns whether the cell is a date without its day or month. */
    static boolean isPartial(String cell) {
        return INCOMPLETE.matcher(cell).matches() && !resembles(cell);
    }

    /** Returns the days since 1970, or NaN after noting a fault. */
    public double read(Column column, int row, Faults faults) {
        try {
            return parse(column.cell(row)).toEpochDay();
        } catch (InvalidInputException e) {
            faults.add(column, row, e.problems().get(0));
            return Double.NaN;
        }
    }

    private LocalDate parse(String cell) {
        Matcher parts = YEAR_FIRST.matcher(cell);
        if (parts.matches()) {
            return date(parts.group(1), Integer.parseInt(parts.group(2)), parts.group(3));
        }
        if (parts.usePattern(NAMED_MONTH).matches()) {
            return date(parts.group(3), month(parts.group(2)), parts.group(1));
        }
        if (parts.usePattern(MONTH_FIRST).matches()) {
            return date(parts.group(3), month(parts.group(1)), parts.group(2));
        }
        if (!parts.usePattern(YEAR_LAST).matches()) {
            throw new InvalidInputException(
                    isPartial(cell) || cell.matches("\\d{4}")
                            ? PARTIAL
                            : "is not a whole date: write it as 2024-01-31 or 31JAN2024");
        }
        if (dayFirst == null) {
            throw new InvalidInputException(
                    "could have the day or the month first: say which with `date-order dmy` or `date-order mdy`");
        }
        return date(parts.group(3), Integer.parseInt(parts.group(dayFirst ? 2 : 1)), parts.group(dayFirst ? 1 : 2));
    }

    private static int month(String name) {
        for (Month month : Month.values()) {
            if (month.name().startsWith(name.toUpperCase(Locale.ROOT))) {
                return month.getValue();
            }
        }
        throw new InvalidInputException("has no English name of a month: write it as 2024-01-31 or 31JAN2024");
    }

    private static LocalDate date(String year, int month, String day) {
        if (year.length() < 4) {
            throw new InvalidInputException("does not give the century: write the year with four digits");
        }
        try {
            return LocalDate.of(Integer.parseInt(year), month, Integer.parseInt(day));
        } catch (DateTimeException e) {
            throw new InvalidInputException("is not a day of the calendar: correct it, or check `date-order`");
        }
    }
}
