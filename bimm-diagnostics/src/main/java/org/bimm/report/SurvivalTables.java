package org.bimm.report;

import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.internal.SurvivalSummary;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;

/** The tables of survival and restricted means at the times that the user asked for. */
final class SurvivalTables {
    private final Analysis analysis;
    private final TimeLabels labels;

    SurvivalTables(Analysis analysis) {
        this.analysis = analysis;
        labels = AnalysisTables.labels(analysis.settings());
    }

    /** Returns whether any times were asked for. */
    boolean isWanted() {
        return !analysis.settings().get(Settings.TIMES).isEmpty();
    }

    Grid survival() {
        Grid grid = Grid.of(1, "Survival (%)", labels.title("Time"), "Control", "Experimental", "Difference");
        DoubleFunction<String> percent = share -> Text.fixed(100 * share, 1);
        each((method, at) -> grid.add(
                method,
                Text.brief(at.time()),
                cell(at.control(), percent),
                cell(at.experimental(), percent),
                cell(at.difference(), percent)));
        return grid;
    }

    Grid restrictedMeans() {
        Grid grid = Grid.of(1, "Mean survival", labels.title("Up to"), "Control", "Experimental", "Difference");
        each((method, at) -> {
            DoubleFunction<String> time = mean -> Text.time(mean, at.time());
            grid.add(
                    method,
                    Text.brief(at.time()),
                    cell(at.controlMean(), time),
                    cell(at.experimentalMean(), time),
                    cell(at.gain(), time));
        });
        return grid;
    }

    String note() {
        boolean someLack = analysis.results().values().stream()
                .flatMap(result -> result.attachment(SurvivalEstimates.class).stream())
                .anyMatch(estimates -> estimates.draws().isEmpty());
        return "In brackets: " + AnalysisTables.level(analysis.settings()) + " intervals."
                + (someLack ? " Where a method has none, give `bootstrap` to get them." : "");
    }

    private void each(BiConsumer<String, SurvivalSummary.Milestone> row) {
        analysis.results()
                .forEach((method, result) -> result.output(SurvivalSummary.class)
                        .ifPresent(summary -> summary.milestones().forEach(at -> row.accept(method, at))));
    }

    private static String cell(SurvivalEstimates.Interval interval, DoubleFunction<String> shown) {
        if (Double.isNaN(interval.estimate())) {
            return "past follow-up";
        }
        return shown.apply(interval.estimate())
                + (Double.isNaN(interval.lower())
                        ? ""
                        : " (" + shown.apply(interval.lower()) + " to " + shown.apply(interval.upper()) + ")");
    }
}
