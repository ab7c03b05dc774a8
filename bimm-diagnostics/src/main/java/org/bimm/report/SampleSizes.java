package org.bimm.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.bimm.chart.internal.GridFigures;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.study.Performance;

/** The size at which each method reaches a power of 80%, where a study varies the size. */
final class SampleSizes {
    static final double POWER = 0.8;

    static final String NOTE =
            "Power counts only the rejections on the side of the true hazard ratio, and each arm's size is rounded up. The size's interval is for Monte Carlo error alone, and takes the scenario as true. A size holds only for a method whose coverage does.";

    /** What each factor counts. */
    private static final Map<String, String> UNITS = Map.of(
            "trial.patients", "patients in both arms together",
            "trial.control", "patients in the control arm",
            "trial.experimental", "patients in the experimental arm",
            "trial.events", "deaths in both arms together");

    static final Set<String> FACTORS = UNITS.keySet();

    private final List<Size> sizes = new ArrayList<>();

    /** A size below the grid is −∞, and one above it +∞. It is NaN if the method gave no intervals. */
    private record Size(String factor, String setting, String method, NavigableMap<Double, Performance> rows) {
        double needed() {
            return crossing(0);
        }

        double lower() {
            return crossing(Stats.criticalValue(0.95));
        }

        double upper() {
            return crossing(-Stats.criticalValue(0.95));
        }

        /**
         * Returns the size from which the power, moved by z Monte Carlo errors, stays at its goal. The power's normal quantile is
         * nearly linear in the root of the size. Both neighbours move the same way, which allows for the patients that they share.
         */
        private double crossing(double z) {
            double goal = Stats.normalQuantile(POWER);
            for (Map.Entry<Double, Performance> low : rows.descendingMap().entrySet()) {
                double below = probit(low.getValue(), z);
                if (below < goal) {
                    Map.Entry<Double, Performance> high = rows.higherEntry(low.getKey());
                    if (high == null) {
                        return Double.POSITIVE_INFINITY;
                    }
                    double share = (goal - below) / (probit(high.getValue(), z) - below);
                    return Math.ceil(
                            Math.pow((1 - share) * Math.sqrt(low.getKey()) + share * Math.sqrt(high.getKey()), 2));
                }
            }
            return rows.isEmpty() ? Double.NaN : Double.NEGATIVE_INFINITY;
        }

        /** Returns an arm's part of the size, where that is of both arms' patients. */
        double inArm(String key) {
            if (!factor.equals("trial.patients") || !Double.isFinite(needed())) {
                return Double.NaN;
            }
            Map<String, Object> largest =
                    rows.lastEntry().getValue().cell().scenario().values();
            return Math.ceil(needed()
                    * number(largest, key)
                    / (number(largest, "trial.control") + number(largest, "trial.experimental")));
        }

        String shown(double size) {
            return Double.isNaN(size)
                    ? "-"
                    : Double.isFinite(size)
                            ? Text.fixed(size, 0)
                            : size > 0 ? "over " + Text.exact(rows.lastKey()) : "under " + Text.exact(rows.firstKey());
        }
    }

    /** Finds a size for each such factor, setting of all else, and method. */
    SampleSizes(List<Performance> rows) {
        for (String factor : rows.get(0).cell().scenario().varied().keySet().stream()
                .filter(FACTORS::contains)
                .toList()) {
            rows.stream()
                    .collect(Collectors.groupingBy(
                            row -> List.of(GridFigures.rest(row, factor), row.method()),
                            LinkedHashMap::new,
                            Collectors.toList()))
                    .forEach((key, own) -> {
                        NavigableMap<Double, Performance> bySize = new TreeMap<>();
                        own.stream()
                                .filter(row -> !row.intervals().isEmpty())
                                .forEach(row ->
                                        bySize.put(number(row.cell().scenario().varied(), factor), row));
                        sizes.add(new Size(factor, key.get(0), key.get(1), bySize));
                    });
        }
    }

    boolean isEmpty() {
        return sizes.isEmpty();
    }

    /** A size or a limit that the grid does not bracket is NaN. */
    List<Map<String, Object>> records() {
        return sizes.stream()
                .map(size -> Maps.ordered(
                        "factor", size.factor(),
                        "setting", size.setting(),
                        "method", size.method(),
                        "needed", finite(size.needed()),
                        "needed_lower", finite(size.lower()),
                        "needed_upper", finite(size.upper()),
                        "unit", UNITS.getOrDefault(size.factor(), ""),
                        "needed_control", size.inArm("trial.control"),
                        "needed_experimental", size.inArm("trial.experimental")))
                .toList();
    }

    /** Returns a table for each factor, by a title that says what it counts. */
    Map<String, Grid> tables() {
        Map<String, Grid> tables = new LinkedHashMap<>();
        for (Size size : sizes) {
            boolean total = size.factor().equals("trial.patients");
            List<String> header = List.of("Setting", "Method", "Needed", "95% interval", "Control", "Experimental");
            List<String> cells = List.of(
                    size.setting(),
                    size.method(),
                    size.shown(size.needed()),
                    Double.compare(size.lower(), size.upper()) == 0
                            ? size.shown(size.lower())
                            : size.shown(size.lower()) + " to " + size.shown(size.upper()),
                    size.shown(size.inArm("trial.control")),
                    size.shown(size.inArm("trial.experimental")));
            int columns = total ? header.size() : header.size() - 2;
            tables.computeIfAbsent(
                            "The size that gives a power of 80%, in " + UNITS.get(size.factor()),
                            unused -> Grid.of(2, header.subList(0, columns).toArray(String[]::new)))
                    .add(cells.subList(0, columns).toArray());
        }
        return tables;
    }

    /** Returns the normal quantile of Wilson's limit for the power at z, which at z = 0 is the power itself. */
    private static double probit(Performance row, double z) {
        double n = row.intervals().size();
        double power = Math.max(0.5 / n, Math.min(1 - 0.5 / n, row.rejection().value() - StudyWarnings.wrongWay(row)));
        return Stats.normalQuantile(
                (power + z * z / (2 * n) + z * Math.sqrt(power * (1 - power) / n + z * z / (4 * n * n)))
                        / (1 + z * z / n));
    }

    private static double number(Map<String, Object> values, String key) {
        return ((Number) values.getOrDefault(key, 0)).doubleValue();
    }

    private static double finite(double value) {
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
