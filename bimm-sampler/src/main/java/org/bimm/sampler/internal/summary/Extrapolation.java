package org.bimm.sampler.internal.summary;

import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.trial.Arm;

/**
 * How much of an arm's imputed time lies beyond what unswitched follow-up supports.
 *
 * @param arm the arm
 * @param supportedUntil the time since progression up to which enough patients were followed without a switch
 * @param shareBeyond the share of the imputed time that lies later
 */
public record Extrapolation(Arm arm, double supportedUntil, double shareBeyond) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of(
                arm == Arm.CONTROL ? "extrapolation" : "extrapolation_experimental",
                Maps.ordered("supported_until", supportedUntil, "share_beyond", shareBeyond));
    }
}
