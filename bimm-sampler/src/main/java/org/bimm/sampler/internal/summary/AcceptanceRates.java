package org.bimm.sampler.internal.summary;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.bimm.estimate.Output;
import org.bimm.internal.Text;

/**
 * The share of proposals accepted after warm-up, by each step that can reject.
 *
 * @param rates by what the step updates
 */
public record AcceptanceRates(Map<String, Double> rates) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of("acceptance_rates", rates);
    }

    @Override
    public List<String> diagnostics() {
        return List.of(rates.entrySet().stream()
                .map(step -> Text.percent(step.getValue()) + " for " + step.getKey())
                .collect(Collectors.joining(", ", "The acceptance rate is ", ".")));
    }
}
