package org.bimm.io.internal.evidence;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;
import org.bimm.reconstruct.DigitisedCurve;

/**
 * One arm's curve, or its numbers at risk.
 *
 * @param label what the file calls the arm, or nothing
 * @param time the times
 * @param value the curve's height, or the count, at each
 */
public record Series(String label, Column time, Column value) {
    /** Reads it as survival, or as a cumulative incidence. */
    public DigitisedCurve asCurve(String source, boolean incidence) {
        Column heights = PrintedNumbers.bare(value);
        Faults faults = new Faults();
        double[] times = PrintedNumbers.numbers(time, decimals(time, heights), any -> true, "", faults);
        double[] given = PrintedNumbers.numbers(
                heights,
                decimals(heights, time),
                height -> height > -5 && height < 105,
                "is no " + (incidence ? "incidence" : "survival") + ": use a fraction or a percentage",
                faults);
        faults.throwIfAny();
        // Survival starts near 1 or near 100, but an incidence of 0.9 could be either a fraction or a percentage.
        if (incidence
                && given.length > 0
                && (value.name().contains("%") || value.cell(given.length - 1).endsWith("%"))) {
            for (int row = 0; row < given.length; row++) {
                given[row] /= 100;
            }
        }
        try {
            return incidence ? DigitisedCurve.ofIncidence(times, given) : DigitisedCurve.of(times, given);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(source + ": " + e.problems().get(0));
        }
    }

    /** Reads it as numbers at risk by time. */
    public Map<Double, Integer> asCounts() {
        Column cells = PrintedNumbers.counts(value);
        Faults faults = new Faults();
        if (value.size() == 0) {
            faults.add(value.notation().source() + " has no numbers in its column " + Text.quote(value.name())
                    + ": fill in the numbers at risk.");
        }
        double[] times = PrintedNumbers.numbers(
                time, PrintedNumbers.decimals(time), at -> at >= 0, "is negative: use the curve's own times", faults);
        double[] counts = PrintedNumbers.numbers(
                cells,
                PrintedNumbers.decimals(cells),
                count -> count >= 0 && count == Math.rint(count),
                "is no count: use a whole number",
                faults);
        NavigableMap<Double, Integer> table = new TreeMap<>();
        for (int row = 0; row < times.length; row++) {
            if (table.put(times[row], (int) counts[row]) != null && !Double.isNaN(times[row])) {
                faults.add(
                        time,
                        row,
                        "is repeated: give one arm's numbers at risk, or name the column of arms with `column curve=SOURCE`");
            }
        }
        faults.throwIfAny();
        for (int row = 0; row < times.length; row++) {
            Map.Entry<Double, Integer> before = table.lowerEntry(times[row]);
            if (before != null && counts[row] > before.getValue()) {
                boolean afterLabel = !label.isEmpty() && before.getKey().equals(table.firstKey());
                faults.add(
                        value,
                        row,
                        "is more than the " + before.getValue() + " at risk at time " + Text.brief(before.getKey())
                                + ": correct one of the two"
                                + (afterLabel ? ", or quote a label that ends in a number" : ""));
            }
        }
        faults.throwIfAny();
        return table;
    }

    /** Returns it without the rows in which it has no value, because another arm goes on for longer or has other times. */
    Series withoutBlanks() {
        return select(
                label,
                IntStream.range(0, value.size())
                        .filter(row -> !PrintedNumbers.isBlank(value.cell(row)))
                        .toArray());
    }

    Series select(String newLabel, int[] rows) {
        return new Series(newLabel, time.select(rows), value.select(rows));
    }

    private static Decimals decimals(Column own, Column beside) {
        Decimals shown = PrintedNumbers.decimals(own);
        return shown == Decimals.UNKNOWN ? PrintedNumbers.decimals(own, beside) : shown;
    }
}
