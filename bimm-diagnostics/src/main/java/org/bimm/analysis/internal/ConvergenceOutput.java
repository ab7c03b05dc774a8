package org.bimm.analysis.internal;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Lazy;
import org.bimm.internal.LazyMap;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/** Reports a sampler's diagnostics, which need not be computed until they are read. */
public record ConvergenceOutput(Lazy<ConvergenceSummary> summary) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of("convergence", new LazyMap(this::figures));
    }

    private Map<String, Object> figures() {
        ConvergenceSummary found = summary.get();
        return Maps.ordered(
                "log_hr_rhat", found.logHazardRatio().rhat(),
                "log_hr_ess_bulk", found.logHazardRatio().essBulk(),
                "log_hr_ess_tail", found.logHazardRatio().essTail(),
                "max_rhat", found.largestRhat(),
                "min_ess_bulk", found.smallestBulkEss(),
                "min_ess_tail", found.smallestTailEss(),
                "passed", found.passed());
    }

    @Override
    public List<String> diagnostics() {
        ConvergenceSummary found = summary.get();
        double ess = Double.isNaN(found.smallestTailEss())
                ? found.smallestBulkEss()
                : Math.min(found.smallestBulkEss(), found.smallestTailEss());
        return List.of("In " + found.draws() + " draws the largest R-hat is " + Text.fixed(found.largestRhat(), 3)
                + ", and the smallest ESS " + Text.fixed(ess, 0) + ".");
    }
}
