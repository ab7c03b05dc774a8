package org.bimm.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.analysis.Analysis;
import org.bimm.baseline.internal.switching.SwitchModelUsed;
import org.bimm.baseline.internal.weighting.WeightSummary;
import org.bimm.chart.internal.EstimateFigures;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Output;
import org.bimm.estimate.Result;
import org.bimm.internal.Text;

/** The folded section of an analysis's page on the methods that weight patients. */
final class WeightsSection {
    private final Html page;
    private final Map<String, Result> weighted;

    WeightsSection(Analysis analysis, Html page) {
        this.page = page;
        weighted = new LinkedHashMap<>(analysis.results());
        weighted.values()
                .removeIf(result -> result.attachment(AdjustedData.class)
                        .filter(AdjustedData::isWeighted)
                        .isEmpty());
    }

    void write() {
        if (!weighted.isEmpty()) {
            page.fold("Weights: " + Text.list(weighted.keySet()), () -> {
                table();
                weighted.forEach(
                        (method, result) -> page.figure(
                                "weights-" + method,
                                () -> EstimateFigures.weights(
                                        method,
                                        result.attachment(AdjustedData.class).orElseThrow()),
                                "A long tail, or a pile at the cap, means that few patients stand in for many. These are the rows that the outcome model was fitted to, in which a patient's consecutive intervals of equal weight are merged."));
            });
        }
    }

    private void table() {
        Grid grid = Grid.of(1, "Method", "Weights", "Min", "25%", "Median", "Mean", "75%", "Max", "Capped");
        List<String> models = new ArrayList<>();
        weighted.forEach((method, result) -> {
            result.output(WeightSummary.class)
                    .ifPresent(own -> grid.add(
                            method,
                            own.rows(),
                            Text.fixed(own.min(), 3),
                            Text.fixed(own.lowerQuartile(), 3),
                            Text.fixed(own.median(), 3),
                            Text.fixed(own.mean(), 3),
                            Text.fixed(own.upperQuartile(), 3),
                            Text.fixed(own.max(), 3),
                            own.capped()));
            for (Output output : result.outputs()) {
                if (output instanceof SwitchModelUsed used) {
                    models.add("In the " + used.arm().label() + " arm, the weights of " + method + " come from "
                            + used.description() + ".");
                }
            }
        });
        page.list(models);
        if (!grid.rows().isEmpty()) {
            page.table(grid)
                    .note(
                            "These are the weights after capping, in the arms that are adjusted. Where weights change over time, a patient has one for each interval between updates."
                                    + (models.isEmpty() ? "" : " Stabilised weights should have a mean near 1."));
        }
    }
}
