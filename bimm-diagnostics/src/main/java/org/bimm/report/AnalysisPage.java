package org.bimm.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bimm.analysis.Analysis;
import org.bimm.chart.internal.EstimateFigures;
import org.bimm.chart.internal.EvidenceFigures;
import org.bimm.chart.internal.HazardFigures;
import org.bimm.chart.internal.PathFigures;
import org.bimm.chart.internal.PosteriorFigures;
import org.bimm.chart.internal.SurvivalFigures;
import org.bimm.check.PredictiveCheck;
import org.bimm.diagnostics.Convergence;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Borrowing;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.internal.summary.PathReview;

/** Lays an analysis out for a colleague: the answer first, then the data, assumptions, warnings, figures and checks. */
final class AnalysisPage {
    private final LoadedTrial input;
    private final Analysis analysis;
    private final Html page;
    private final Settings settings;
    private final double level;
    private final Map<String, Result> estimated = new LinkedHashMap<>();

    AnalysisPage(LoadedTrial input, Analysis analysis, Html page) {
        this.input = input;
        this.analysis = analysis;
        this.page = page;
        settings = analysis.settings();
        level = settings.get(Settings.LEVEL);
        estimated.putAll(analysis.results());
        estimated.values().removeIf(result -> !result.isEstimable());
    }

    void write() {
        Headline headline = new Headline(input, analysis);
        Optional<Map.Entry<String, Result>> lead = headline.lead();
        List<String> warnings = AnalysisTables.warnings(input, analysis);
        page.answer(headline.sentence()
                + (warnings.isEmpty()
                        ? ""
                        : " Read the " + Text.count(warnings.size(), "warning") + " below before quoting this."));
        page.list(headline.details())
                .table(AnalysisTables.estimates(analysis))
                .paragraph(AnalysisTables.estimatesNote(analysis));
        SurvivalTables milestones = new SurvivalTables(analysis);
        if (milestones.isWanted()) {
            page.table(milestones.survival())
                    .table(milestones.restrictedMeans())
                    .paragraph(milestones.note());
        }
        page.list(AnalysisTables.failures(analysis).stream()
                .map(reason -> "Not estimable by " + reason)
                .toList());
        page.figure(
                "forest",
                () -> EstimateFigures.forest(
                        "Hazard ratio and " + AnalysisTables.level(settings) + " interval, by method",
                        analysis.results(),
                        name -> Objects.requireNonNull(analysis.results().get(name))
                                .attachment(Posterior.class)
                                .isPresent()),
                "The methods rest on different assumptions, so their spread shows how much the answer depends on those.");
        page.warnings(warnings).heading("Estimand").table(headline.estimand());
        page.heading("Data")
                .table(AnalysisTables.arms(input))
                .paragraph(
                        "The wait runs from progression to the switch. pi2 is the share of switchers among those who progressed or switched.")
                .list(AnalysisTables.reading(input, analysis.settings()));
        Grid assumptions = Grid.of(4, "Method", "In full", "Crossover", "Key assumption");
        analysis.methods()
                .forEach(method -> assumptions.add(
                        method.name(),
                        method.info().title(),
                        method.info().crossover(),
                        method.info().assumption()));
        page.heading("Assumptions")
                .table(assumptions)
                .paragraph(
                        "Under Markov crossover the hazard after progression follows the time since randomisation; under semi-Markov crossover, the time since progression.");
        page.heading("Figures");
        lead.ifPresent(entry -> leadFigures(entry.getKey(), entry.getValue()));
        analysis.results().forEach(this::methodFigures);
        page.heading("Diagnostics")
                .table(AnalysisTables.checks(estimated))
                .paragraph(
                        "A small p-value says that the hazard ratio changes over time. The test is of each method's adjusted data (for BIMM, as imputed at the posterior mean), and does not apply to weighted data. The marginal likelihood compares cuts and priors: higher is better.");
        page.list(AnalysisTables.sampling(analysis));
        lead.ifPresent(entry -> entry.getValue().attachment(Convergence.class).ifPresent(convergence -> {
            boolean exact =
                    entry.getValue().attachment(Posterior.class).orElseThrow().isExact();
            page.subheading("Convergence of " + entry.getKey())
                    .paragraph(
                            exact
                                    ? "These draws are exact and independent, so R-hat and ESS vary by chance alone."
                                    : convergence.verdict())
                    .table(ConvergenceTables.variables(convergence))
                    .paragraph(
                            "log_hr is each imputed trial's Cox estimate, whose spread is only the part due to imputation. The posterior is log_hr_posterior.");
            ConvergenceTables.addFigures(page, convergence, List.of("log_hr_posterior"));
        }));
    }

    private void leadFigures(String method, Result result) {
        result.attachment(Borrowing.class)
                .ifPresent(
                        borrowing -> page.figure(
                                "external",
                                () -> EvidenceFigures.external(borrowing, level),
                                "Where the two part by more than their bands, the cohort does not stand for the trial's patients."));
        result.attachment(Posterior.class)
                .ifPresent(posterior -> page.figure(
                        "posterior",
                        () -> PosteriorFigures.posterior(
                                method,
                                posterior.draws().values("log_hr_posterior"),
                                result.estimate(),
                                settings.get(BimmSettings.THRESHOLD)),
                        "It holds the trial's sampling error and the uncertainty of the imputation together."));
        result.attachment(SurvivalEstimates.class)
                .ifPresent(estimates -> curveFigures(method, estimates, result.estimate()));
        result.attachment(Posterior.class)
                .ifPresent(posterior -> posterior.arms().forEach(fit -> {
                    page.figure(
                            "hazards-" + fit.arm().label(),
                            () -> HazardFigures.hazards(fit, posterior.draws(), level),
                            "A switcher's time after the switch is carried from the lower right hazard to the lower left one. Each panel has its own scale.");
                    page.figure(
                            "predictive-" + fit.arm().label(),
                            () -> HazardFigures.predictive(
                                    fit.arm(), PredictiveCheck.of(fit, posterior.draws(), settings.get(Settings.SEED))),
                            "Each curve treats the other transitions as censoring. One that leaves its band, or a small p-value, calls for other cuts.");
                }));
    }

    private void curveFigures(String method, SurvivalEstimates estimates, Estimate overall) {
        TimeLabels labels = new TimeLabels(settings.find(Settings.TIME_UNIT));
        page.figure(
                "survival",
                () -> SurvivalFigures.survival(
                        analysis.trial(), method, estimates, settings.get(Settings.ADJUST), labels),
                "Each band is the pointwise " + AnalysisTables.level(settings)
                        + " interval of the solid curve of its colour. "
                        + (estimates.draws().isPresent()
                                ? "It includes the uncertainty of the adjustment."
                                : "The adjusted curves get theirs from the bootstrap, which was not run.")
                        + " Numbers at risk are as observed.");
        List<SurvivalEstimates.Period> periods = estimates.hazardRatios();
        if (!periods.isEmpty()) {
            page.figure(
                    "hr-over-time",
                    () -> SurvivalFigures.hazardRatios(method, periods, overall, labels),
                    "A period's hazard ratio is the ratio of the arms' increases in cumulative hazard, and ignores covariates and strata. Later periods compare only the survivors, who may differ between the arms.");
        }
    }

    private void methodFigures(String method, Result result) {
        result.attachment(SearchCurve.class)
                .ifPresent(
                        curve -> page.figure(
                                "search-" + method,
                                () -> EstimateFigures.search(curve, level),
                                curve.kind() == SearchCurve.Kind.FIXED_POINT
                                        ? "For " + method
                                                + ": the closer the curve runs to the diagonal, the less the data say about where the two cross."
                                        : "The estimate of psi is where Z crosses zero. Its interval is where Z stays within the limits; a flat or ragged curve makes both unreliable."));
        result.attachment(PathReview.class)
                .filter(review -> result.isEstimable())
                .ifPresent(
                        review -> review.arms()
                                .forEach(
                                        arm -> page.figure(
                                                "paths-" + arm.fit().arm().label() + "-" + method,
                                                () -> PathFigures.of(arm),
                                                "For " + method
                                                        + ". Left: the switchers who were alive, against those who would have been with no switch. Right: unswitched patients' changes, less those that the model predicts from their past, added up. A curve on the right that leaves its band, or a small p-value, puts the imputed paths in doubt.")));
        result.attachment(AdjustedData.class)
                .filter(AdjustedData::isWeighted)
                .ifPresent(data -> page.figure(
                        "weights-" + method,
                        () -> EstimateFigures.weights(method, data),
                        "A long tail, or a pile at the cap, means that few patients stand in for many."));
    }
}
