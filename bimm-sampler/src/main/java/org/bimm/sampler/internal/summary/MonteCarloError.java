package org.bimm.sampler.internal.summary;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Text;

/**
 * The Monte Carlo standard error of the log hazard ratio.
 *
 * @param value that error
 */
public record MonteCarloError(double value) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of("mcse", value);
    }

    @Override
    public List<String> diagnostics() {
        return List.of("The Monte Carlo error of log HR is " + Text.fixed(value, 4) + ".");
    }
}
