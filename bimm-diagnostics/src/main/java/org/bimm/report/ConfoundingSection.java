package org.bimm.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.internal.ConfoundingScan;
import org.bimm.analysis.internal.Rerun;
import org.bimm.chart.internal.PosteriorFigures;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.internal.Text;

/** What an analysis's page says of hidden confounding: one sentence beside the answer, and a folded section. */
final class ConfoundingSection {
    private final String method;
    private final ConfoundingScan scan;
    private final String level;

    private ConfoundingSection(String method, ConfoundingScan scan, String level) {
        this.method = method;
        this.scan = scan;
        this.level = level;
    }

    /** Scans one of the methods, if it can be. */
    static Optional<ConfoundingSection> of(Analysis analysis, Estimator method) {
        return ConfoundingScan.of(
                        Rerun.of(analysis.trial(), method, analysis.methods(), analysis.settings()),
                        Objects.requireNonNull(analysis.results().get(method.name())))
                .map(scan -> new ConfoundingSection(method.name(), scan, AnalysisTables.level(analysis.settings())));
    }

    String sentence() {
        Estimate given = Objects.requireNonNull(scan.byRatio().get(scan.assumed()));
        boolean excludes = given.logLower() > 0 || given.logUpper() < 0;
        OptionalDouble point = scan.tippingPoint();
        String rate = " times the rate that switchers would have without their switch, given any confounders.";
        return point.isPresent()
                ? "The tipping point for hidden confounding is about "
                        + Text.brief(new BigDecimal(point.getAsDouble(), new MathContext(2)).doubleValue())
                        + ": the interval would just " + (excludes ? "reach" : "exclude")
                        + " 1 if patients who had not switched died at that many" + rate
                : "Hidden confounding has no tipping point in the range tried: the interval "
                        + (excludes ? "excludes" : "includes")
                        + " 1 if patients who had not switched died at anything from "
                        + Text.brief(scan.byRatio().firstKey()) + " to "
                        + Text.brief(scan.byRatio().lastKey()) + rate;
    }

    void write(Html page) {
        Grid grid = Grid.of(1, "R", "HR", level + " interval");
        scan.byRatio()
                .forEach((ratio, estimate) -> grid.add(
                        Text.brief(ratio) + (ratio == scan.assumed() ? ", as assumed" : ""),
                        AnalysisTables.ratio(estimate.logHazardRatio()),
                        AnalysisTables.interval(estimate)));
        page.fold(
                "Hidden confounding",
                () -> page.paragraph(
                                "R is the rate of death of patients who had not switched, over the rate that switchers would have had without their switch, given any confounders. No data can show it. It is above 1 if the fitter patients switched, in ways that the confounders miss.")
                        .paragraph(sentence())
                        .figure(
                                "hidden-confounding-" + method,
                                () -> PosteriorFigures.hiddenConfounding(method, scan.byRatio(), scan.tippingPoint()),
                                "Each value of R but the one assumed has a run of up to " + ConfoundingScan.DRAWS
                                        + " draws, aligned with the full analysis, and the tipping point is interpolated between them. The command sensitivity finds it more exactly, and varies the other assumptions too.")
                        .table(grid));
    }
}
