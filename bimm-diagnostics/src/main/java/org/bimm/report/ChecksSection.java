package org.bimm.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.internal.ModelEvidence;
import org.bimm.chart.internal.EstimateFigures;
import org.bimm.chart.internal.EvidenceFigures;
import org.bimm.chart.internal.HazardFigures;
import org.bimm.chart.internal.PathFigures;
import org.bimm.check.PredictiveCheck;
import org.bimm.diagnostics.Convergence;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;
import org.bimm.sampler.Borrowing;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.internal.summary.PathReview;

/** The folded sections of an analysis's page on whether the models fit and the samplers converged. */
final class ChecksSection {
    private final Analysis analysis;
    private final Map<String, Result> estimated;
    private final Html page;
    private final Settings settings;
    private final TimeLabels labels;

    ChecksSection(Analysis analysis, Html page) {
        this.analysis = analysis;
        this.page = page;
        estimated = new LinkedHashMap<>(analysis.results());
        estimated.values().removeIf(result -> !result.isEstimable());
        settings = analysis.settings();
        labels = AnalysisTables.labels(settings);
    }

    /** Takes the method that the page leads with, whose checks are shown in full. */
    void write(String method, Result result) {
        page.fold("Checks of fit", () -> {
            tables();
            result.attachment(Borrowing.class)
                    .ifPresent(
                            borrowing -> page.figure(
                                    "external",
                                    () -> EvidenceFigures.external(borrowing, settings.get(Settings.LEVEL), labels),
                                    "Where the two part by more than their bands, the cohort does not stand for the trial's patients."));
            result.attachment(Posterior.class)
                    .ifPresent(
                            posterior -> posterior
                                    .arms()
                                    .forEach(
                                            fit -> page.figure(
                                                    "predictive-" + fit.arm().label(),
                                                    () -> HazardFigures.predictive(
                                                            fit.arm(),
                                                            PredictiveCheck.of(
                                                                    fit,
                                                                    posterior.draws(),
                                                                    settings.get(Settings.SEED)),
                                                            labels),
                                                    "For " + method
                                                            + ". Each curve treats the other transitions as censoring. One that leaves its band, or a small p-value, calls for other cuts.")));
            estimated.forEach(this::paths);
        });
        List<String> sampling = AnalysisTables.sampling(analysis);
        if (!sampling.isEmpty()
                || analysis.results().values().stream()
                        .anyMatch(own -> fixedPoint(own).isPresent())) {
            page.fold("Sampling and convergence", () -> {
                page.list(sampling);
                analysis.results()
                        .forEach(
                                (name, own) -> fixedPoint(own)
                                        .ifPresent(
                                                curve -> page.figure(
                                                        "search-" + name,
                                                        () -> EstimateFigures.search(
                                                                curve, settings.get(Settings.LEVEL)),
                                                        "For " + name
                                                                + ": the closer the curve runs to the diagonal, the less the data say about where the two cross.")));
                result.attachment(Convergence.class).ifPresent(convergence -> convergence(method, result, convergence));
            });
        }
    }

    private static Optional<SearchCurve> fixedPoint(Result result) {
        return result.attachment(SearchCurve.class).filter(curve -> curve.kind() == SearchCurve.Kind.FIXED_POINT);
    }

    /** Gives each check a table of the methods that have it. */
    private void tables() {
        Map<String, Grid> checks = new LinkedHashMap<>();
        estimated.forEach((method, result) -> result.outputs()
                .forEach(output -> output.checks()
                        .forEach((title, cell) -> checks.computeIfAbsent(title, unused -> Grid.of(1, "Method", title))
                                .add(method, cell))));
        checks.values().forEach(page::table);
        page.note(
                "The test of proportional hazards is of each method's adjusted data (for BIMM, as imputed at the posterior mean), and does not apply to weighted data. A small p-value says that the hazard ratio changes over time."
                        + (estimated.values().stream()
                                        .anyMatch(result -> result.output(ModelEvidence.class)
                                                .isPresent())
                                ? " The marginal likelihood compares cuts and priors: higher is better."
                                : ""));
    }

    private void paths(String method, Result result) {
        result.attachment(PathReview.class)
                .ifPresent(
                        review -> review.arms()
                                .forEach(
                                        arm -> page.figure(
                                                "paths-" + arm.fit().arm().label() + "-" + method,
                                                () -> PathFigures.of(arm, labels),
                                                "For " + method
                                                        + ". Left: the switchers who were alive, against those who would have been with no switch. Right: unswitched patients' changes, less those that the model predicts from their past, added up. A curve on the right that leaves its band, or a small p-value, puts the imputed paths in doubt.")));
    }

    private void convergence(String method, Result result, Convergence convergence) {
        page.subheading("Convergence of " + method)
                .paragraph(
                        result.attachment(Posterior.class).orElseThrow().isExact()
                                ? "These draws are exact and independent, so R-hat and ESS vary by chance alone."
                                : convergence.verdict());
        ConvergenceTables.addFigures(page, convergence, List.of("log_hr_posterior"));
        page.fold(
                "All " + Text.count(convergence.variables().size(), "variable"),
                () -> page.note(
                                "log_hr is each imputed trial's Cox estimate, whose spread is only the part due to imputation. The posterior is log_hr_posterior. Hazards are "
                                        + labels.perUnit() + ".")
                        .table(ConvergenceTables.variables(convergence)));
    }
}
