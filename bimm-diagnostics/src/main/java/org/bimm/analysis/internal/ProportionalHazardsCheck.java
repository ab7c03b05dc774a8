package org.bimm.analysis.internal;

import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;

/**
 * The test that the hazard ratio of treatment is constant over time.
 *
 * @param z its standard normal statistic; NaN where it does not apply
 */
public record ProportionalHazardsCheck(double z) implements Output {
    public double pValue() {
        return Stats.pValue(z);
    }

    @Override
    public Map<String, Object> details() {
        return Map.of("proportional_hazards", Maps.ordered("chisq", z * z, "p_value", pValue()));
    }

    @Override
    public Map<String, String> checks() {
        return Map.of("Proportional hazards p", Text.pValue(pValue()));
    }
}
