package org.bimm.chart.internal;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.bimm.internal.Text;

/**
 * An axis's title, range and ticks. XChart's own ticks on a log axis fall only at round decades or overlap, so all
 * ticks are chosen here, and a log axis is drawn in logarithms.
 *
 * @param title what it measures
 * @param low its lower end, as drawn
 * @param high its upper end, as drawn
 * @param ticks the labels, by position
 */
record Axis(String title, double low, double high, NavigableMap<Double, String> ticks) {
    private static final List<double[]> RATIO_TICKS = List.of(
            new double[] {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9},
            new double[] {1, 1.5, 2, 3, 5, 7},
            new double[] {1, 2, 5},
            new double[] {1});

    private static final int LONGEST_PLAIN = 8;

    /** Covers the finite values given, with about five round ticks. */
    static Axis linear(String title, double... values) {
        double[] range = range(values);
        double rough = (range[1] - range[0]) / 5.5;
        double unit = Math.pow(10, Math.floor(Math.log10(rough)));
        int multiple = rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10;
        BigDecimal step = BigDecimal.valueOf(multiple).scaleByPowerOfTen((int) Math.round(Math.log10(unit)));
        List<BigDecimal> places = new ArrayList<>();
        for (long k = (long) Math.ceil(range[0] / (multiple * unit) - 1e-9);
                k <= range[1] / (multiple * unit) + 1e-9 && places.size() < 12;
                k++) {
            places.add(step.multiply(BigDecimal.valueOf(k)).stripTrailingZeros());
        }
        // All ticks have one notation.
        boolean plain =
                places.stream().allMatch(tick -> tick.abs().toPlainString().length() <= LONGEST_PLAIN);
        DecimalFormat scientific = new DecimalFormat("0.############E0", DecimalFormatSymbols.getInstance(Locale.ROOT));
        NavigableMap<Double, String> ticks = new TreeMap<>();
        for (BigDecimal tick : places) {
            ticks.put(
                    tick.doubleValue(),
                    (plain || tick.signum() == 0 ? tick.toPlainString() : scientific.format(tick)).replace('-', '−'));
        }
        return new Axis(title, range[0], range[1], ticks);
    }

    /** Covers the finite logarithms given, with round ratios as ticks. */
    static Axis ratio(String title, int mostTicks, double... logs) {
        double[] range = range(Arrays.stream(logs)
                .filter(Double::isFinite)
                .map(log -> Math.max(-7, Math.min(7, log)))
                .toArray());
        NavigableMap<Double, String> ticks = new TreeMap<>();
        for (double[] mantissas : RATIO_TICKS) {
            ticks.clear();
            for (int power = -4; power <= 4; power++) {
                for (double mantissa : mantissas) {
                    double ratio = mantissa * Math.pow(10, power);
                    if (Math.log(ratio) >= range[0] && Math.log(ratio) <= range[1]) {
                        ticks.put(Math.log(ratio), Text.brief(ratio));
                    }
                }
            }
            if (ticks.size() <= mostTicks
                    && Math.log(mantissas.length > 1 ? 10 / mantissas[mantissas.length - 1] : 10)
                            > (range[1] - range[0]) / (1.3 * mostTicks)) {
                break;
            }
        }
        return new Axis(title, range[0], range[1], ticks);
    }

    /** Covers the finite base-10 logarithms given, from one power of ten to another. */
    static Axis decades(String title, double... logs) {
        double[] range = range(logs);
        NavigableMap<Double, String> ticks = new TreeMap<>();
        for (int power = (int) Math.floor(range[0]); power <= Math.ceil(range[1]); power++) {
            ticks.put(
                    (double) power, String.format(Locale.ROOT, "%,." + Math.max(0, -power) + "f", Math.pow(10, power)));
        }
        return new Axis(title, ticks.firstKey(), ticks.lastKey(), ticks);
    }

    /** Names rows from the top: row i is at −i. */
    static Axis rows(List<String> names) {
        NavigableMap<Double, String> ticks = new TreeMap<>();
        for (int i = 0; i < names.size(); i++) {
            ticks.put((double) -i, Style.label(names.get(i)));
        }
        return new Axis("", 0.5 - names.size(), 0.5, ticks);
    }

    double clamp(double value) {
        return Math.max(low, Math.min(high, value));
    }

    private static double[] range(double[] values) {
        double low = Arrays.stream(values).filter(Double::isFinite).min().orElse(0);
        double high = Arrays.stream(values).filter(Double::isFinite).max().orElse(1);
        double least = high == low ? Math.max(0.5, Math.abs(low) / 10) : 1e-9 * Math.abs(low);
        return high - low > least ? new double[] {low, high} : new double[] {low - least, high + least};
    }
}
