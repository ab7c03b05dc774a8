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
    static final Set<String> FACTORS = Set.of("trial.patients", "trial.control", "trial.experimental", "trial.events");

    private SampleSizes() {}

    /** Returns a row for each such factor, setting of all else, and method. The size is NaN if the grid does not bracket it. */
    static List<Map<String, Object>> of(List<Performance> rows) {
        List<Map<String, Object>> found = new ArrayList<>();
        for (String factor : rows.get(0).cell().scenario().varied().keySet().stream()
                .filter(FACTORS::contains)
                .toList()) {
            rows.stream()
                    .collect(Collectors.groupingBy(
                            row -> List.of(GridFigures.rest(row, factor), row.method()),
                            LinkedHashMap::new,
                            Collectors.toList()))
                    .forEach((key, own) -> found.add(Maps.ordered(
                            "factor",
                            factor,
                            "setting",
                            key.get(0),
                            "method",
                            key.get(1),
                            "needed",
                            needed(own, factor))));
        }
        return found;
    }

    static Grid grid(List<Map<String, Object>> sizes) {
        Grid grid = Grid.of(3, "Setting", "Method", "Factor", "Needed");
        sizes.forEach(row -> grid.add(
                row.getOrDefault("setting", ""),
                row.getOrDefault("method", ""),
                row.getOrDefault("factor", ""),
                row.get("needed") instanceof Double size && !size.isNaN() ? Text.fixed(size, 0) : "outside the grid"));
        return grid;
    }

    /** The normal quantile of power is nearly linear in the root of the size. */
    private static double needed(List<Performance> rows, String factor) {
        NavigableMap<Double, Double> bySize = new TreeMap<>();
        for (Performance row : rows) {
            if (row.intervals().isEmpty()) {
                continue;
            }
            double margin = 0.5 / row.intervals().size();
            bySize.put(
                    Math.sqrt(((Number) row.cell().scenario().varied().getOrDefault(factor, 0)).doubleValue()),
                    Stats.normalQuantile(Math.max(
                            margin, Math.min(1 - margin, row.rejection().value()))));
        }
        double goal = Stats.normalQuantile(POWER);
        for (Map.Entry<Double, Double> high : bySize.descendingMap().entrySet()) {
            Map.Entry<Double, Double> low = bySize.lowerEntry(high.getKey());
            if (low != null && low.getValue() < goal && high.getValue() >= goal) {
                return Math.ceil(Math.pow(
                        low.getKey()
                                + (high.getKey() - low.getKey())
                                        * (goal - low.getValue())
                                        / (high.getValue() - low.getValue()),
                        2));
            }
        }
        return Double.NaN;
    }
}
