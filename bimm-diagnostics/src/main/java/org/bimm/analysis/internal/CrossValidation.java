package org.bimm.analysis.internal;

import java.util.List;
import java.util.Map;
import org.bimm.diagnostics.Loo;
import org.bimm.estimate.Output;
import org.bimm.internal.Text;

/**
 * Leave-one-out cross-validation of the hazard model.
 *
 * @param loo its results
 */
public record CrossValidation(Loo loo) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of("loo", loo.summary());
    }

    @Override
    public List<String> findings() {
        return List.of("Leave-one-out cross-validation gives an elpd of " + Text.fixed(loo.elpd(), 1) + " (SE "
                + Text.fixed(loo.standardError(), 1) + "), with " + Text.fixed(loo.parameters(), 1)
                + " effective parameters.");
    }
}
