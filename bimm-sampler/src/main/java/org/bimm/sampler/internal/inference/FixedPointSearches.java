package org.bimm.sampler.internal.inference;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/**
 * How the draws' searches for a fixed point went.
 *
 * @param meanRefits the mean number of refits per draw
 * @param mostRefits the largest
 * @param endedOnJump how many draws ended where the map jumps across the diagonal
 */
public record FixedPointSearches(double meanRefits, int mostRefits, int endedOnJump) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of(
                "fixed_point",
                Maps.ordered("mean_refits", meanRefits, "max_refits", mostRefits, "ended_on_jump", endedOnJump));
    }

    @Override
    public List<String> diagnostics() {
        return List.of("The fixed point took " + Text.fixed(meanRefits, 1) + " refits a draw (at most " + mostRefits
                + "), and " + endedOnJump + " draws ended on a jump.");
    }
}
