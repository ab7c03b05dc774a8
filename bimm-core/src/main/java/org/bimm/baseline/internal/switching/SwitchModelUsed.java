package org.bimm.baseline.internal.switching;

import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.trial.Arm;

/**
 * The model of switching that one arm's weights come from.
 *
 * @param arm the arm
 * @param name as {@code switch-model} takes it
 * @param description a phrase that says what it is
 */
public record SwitchModelUsed(Arm arm, String name, String description) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of(arm == Arm.CONTROL ? "switch_model" : "switch_model_experimental", name);
    }
}
