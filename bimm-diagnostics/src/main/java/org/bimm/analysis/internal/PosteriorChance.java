package org.bimm.analysis.internal;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/**
 * The posterior probability that the hazard ratio is below a threshold.
 *
 * @param threshold that hazard ratio
 * @param probability the probability
 */
public record PosteriorChance(double threshold, double probability) implements Output {
    @Override
    public Map<String, Object> details() {
        return Maps.ordered("threshold", threshold, "probability_below_threshold", probability);
    }

    @Override
    public List<String> effects() {
        return List.of("The posterior chance that the hazard ratio is below " + Text.brief(threshold) + " is "
                + (probability > 0.999 ? "over 99.9%" : probability < 0.001 ? "under 0.1%" : Text.percent(probability))
                + ".");
    }
}
