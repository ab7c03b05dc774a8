package org.bimm.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.diagnostics.PowerScaling;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/** Each variable's sensitivity to the prior and to the likelihood. */
record PowerScalingSection(PowerScaling scaling) implements DrawsSection {
    @Override
    public Map<String, Object> record(String variable) {
        Optional<PowerScaling.Sensitivity> own = scaling.variables().stream()
                .filter(each -> each.name().equals(variable))
                .findFirst();
        return Maps.ordered(
                "prior_sensitivity", own.map(PowerScaling.Sensitivity::prior),
                "likelihood_sensitivity", own.map(PowerScaling.Sensitivity::likelihood));
    }

    @Override
    public void write(Page page) {
        page.table("Sensitivity by power scaling, where over 0.05 is notable:", grid());
    }

    @Override
    public void write(Html page) {
        page.heading("Sensitivity by power scaling")
                .paragraph("A sensitivity over 0.05 is notable.")
                .table(grid());
    }

    @Override
    public List<String> warnings() {
        return scaling.warnings();
    }

    @Override
    public Optional<String> verdict() {
        List<String> sensitive = scaling.variables().stream()
                .filter(each -> each.prior() > PowerScaling.THRESHOLD)
                .map(PowerScaling.Sensitivity::name)
                .toList();
        return sensitive.isEmpty()
                ? Optional.empty()
                : Optional.of("The prior has a notable influence on " + Text.list(sensitive) + ".");
    }

    @Override
    public boolean hasFinding() {
        return verdict().isPresent();
    }

    private Grid grid() {
        Grid grid = Grid.of(2, "Variable", "Suggests", "To the prior", "To the likelihood");
        for (PowerScaling.Sensitivity each : scaling.variables()) {
            grid.add(
                    each.name(),
                    each.suggestsConflict()
                            ? "a conflict"
                            : each.suggestsWeakData()
                                    ? "weak data"
                                    : Double.isNaN(each.prior()) ? "" : "little influence of the prior",
                    Text.fixed(each.prior(), 3),
                    Text.fixed(each.likelihood(), 3));
        }
        return grid;
    }
}
