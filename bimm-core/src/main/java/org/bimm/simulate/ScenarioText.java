package org.bimm.simulate;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/**
 * A scenario as it was written, with any keys that have been changed since. The tree is never changed in place.
 *
 * @param source what messages call it
 * @param lines its text, in which faults are located
 * @param root its keys
 */
record ScenarioText(String source, List<String> lines, JsonNode root) {
    private static final String PATIENTS = "trial.patients";

    ScenarioKeys keys() {
        return new ScenarioKeys(source, root, lines);
    }

    /**
     * Changes keys without checking them, in the order given, except that a table is set before the keys inside it. {@code
     * trial.patients} stands for both arms' sizes, in the ratio that they have by then.
     */
    ScenarioText with(Map<String, JsonNode> changes) {
        ObjectNode changed = root.deepCopy();
        changes.entrySet().stream()
                .sorted(Map.Entry.comparingByKey(Comparator.comparingInt(key -> key.split("\\.", -1).length)))
                .forEach(change -> {
                    if (change.getKey().equals(PATIENTS)) {
                        setPatients(changed.withObjectProperty("trial"), change.getValue());
                    } else {
                        set(changed, change.getKey(), change.getValue().deepCopy());
                    }
                });
        return new ScenarioText(
                changes.entrySet().stream()
                        .map(change -> Toml.shown(change.getKey()) + "=" + Toml.shown(change.getValue()))
                        .collect(Collectors.joining(", ", source + " as varied (", ")")),
                List.of(),
                changed);
    }

    private void set(ObjectNode tree, String key, JsonNode value) {
        String[] path = key.split("\\.", -1);
        if (path.length < 2
                || path.length > 3
                || tree.path(path[0]).isValueNode()
                || tree.path(path[0]).isArray()) {
            throw new InvalidInputException("`vary` has the key " + Text.quote(key) + ", which is not in a table of "
                    + source + ": use TABLE.KEY, such as trial.control.");
        }
        ObjectNode table = tree;
        for (int depth = 0; depth < path.length - 1; depth++) {
            // Giving a hazard a shape and a median replaces its rates.
            table = table.get(path[depth]) instanceof ObjectNode inner ? inner : table.putObject(path[depth]);
        }
        table.set(path[path.length - 1], value);
    }

    private static void setPatients(ObjectNode trial, JsonNode value) {
        double patients = value.doubleValue();
        if (!(patients >= 2 && patients <= 2 * ScenarioKeys.MOST_PER_ARM && patients == Math.rint(patients))) {
            throw new InvalidInputException("`vary` has " + PATIENTS + "=" + Toml.shown(value)
                    + ": use a whole number from 2 to " + 2 * ScenarioKeys.MOST_PER_ARM + ".");
        }
        double control = trial.path("control").doubleValue();
        double experimental = trial.path("experimental").doubleValue();
        // Sizes that give no ratio stay as they are, and are refused by name when the scenario is checked.
        if (control > 0 && experimental > 0) {
            long controls = Math.round(patients * control / (control + experimental));
            trial.put("control", controls).put("experimental", (long) patients - controls);
        }
    }
}
