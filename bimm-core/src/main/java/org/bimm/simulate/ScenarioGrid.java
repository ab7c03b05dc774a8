package org.bimm.simulate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Text;

/** A factorial grid over a scenario's keys. */
public final class ScenarioGrid {
    /** The most scenarios that a grid may make. */
    public static final int LARGEST = 500;

    /** Each scenario counts once for each of its rates of switching. */
    private static final int MOST_SETTINGS = 10_000;

    private ScenarioGrid() {}

    /**
     * Returns each scenario at each combination of the factors' values, the last factor changing fastest.
     *
     * @param factors values in TOML, by dotted key
     * @throws InvalidInputException if the grid is too large, or a key or value is not allowed
     */
    public static List<Scenario> of(List<Scenario> scenarios, Map<String, List<String>> factors) {
        double size = factors.values().stream().mapToDouble(List::size).reduce(scenarios.size(), (a, b) -> a * b);
        if (size > LARGEST && !factors.isEmpty()) {
            throw new InvalidInputException("`vary` makes a grid of " + Text.fixed(size, 0)
                    + " scenarios, and the limit is " + LARGEST + ": use fewer values, or split the study.");
        }
        List<Map<String, String>> combinations = List.of(Map.of());
        for (Map.Entry<String, List<String>> factor : factors.entrySet()) {
            List<Map<String, String>> longer = new ArrayList<>();
            for (Map<String, String> combination : combinations) {
                for (String value : factor.getValue()) {
                    Map<String, String> changes = new LinkedHashMap<>(combination);
                    changes.put(factor.getKey(), value);
                    longer.add(changes);
                }
            }
            combinations = longer;
        }
        List<Scenario> grid = new ArrayList<>();
        for (Scenario scenario : scenarios) {
            combinations.forEach(changes -> grid.add(scenario.with(changes)));
        }
        if (grid.stream().mapToLong(scenario -> scenario.pi2().size()).sum() > MOST_SETTINGS) {
            throw Limits.exceeded(
                    "The grid", MOST_SETTINGS, "settings", "give `vary` or `pi2` fewer values, or split the study");
        }
        return List.copyOf(grid);
    }
}
