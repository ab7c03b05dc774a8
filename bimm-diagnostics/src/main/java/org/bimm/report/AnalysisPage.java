package org.bimm.report;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bimm.analysis.Analysis;
import org.bimm.chart.internal.EstimateFigures;
import org.bimm.chart.internal.PosteriorFigures;
import org.bimm.chart.internal.SurvivalFigures;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.Posterior;
import org.bimm.trial.Arm;

/** Lays an analysis out for a colleague: the answer, the curves and the warnings, and then the detail in folded sections. */
final class AnalysisPage {
    private final LoadedTrial input;
    private final Analysis analysis;
    private final Html page;
    private final Settings settings;
    private final TimeLabels labels;
    private final Headline headline;
    private final Optional<Map.Entry<String, Result>> lead;

    AnalysisPage(LoadedTrial input, Analysis analysis, Html page) {
        this.input = input;
        this.analysis = analysis;
        this.page = page;
        settings = analysis.settings();
        labels = AnalysisTables.labels(settings);
        headline = new Headline(input, analysis);
        lead = headline.lead();
    }

    void write(Optional<ConfoundingSection> confounding) {
        List<String> warnings = AnalysisTables.warnings(input, analysis);
        page.answer(headline.sentence()
                        + (warnings.isEmpty()
                                ? ""
                                : " Read the " + Text.count(warnings.size(), "warning")
                                        + " below before quoting this."))
                .list(Stream.concat(headline.effects().stream(), confounding.map(ConfoundingSection::sentence).stream())
                        .toList())
                .note(
                        labels.unit()
                                .map(unit -> "Times are in " + unit + ".")
                                .orElse(
                                        "Times are in the unit of the data file, which was not named. `time-unit` labels them."));
        lead.ifPresent(entry -> entry.getValue()
                .attachment(SurvivalEstimates.class)
                .ifPresent(curves -> survival(entry.getKey(), curves)));
        page.paragraph(terms()).warnings(warnings).contents();
        methods();
        lead.ifPresent(entry -> page.fold("The effect in more detail", () -> effect(entry.getKey(), entry.getValue())));
        page.fold("Estimand and assumptions", this::assumptions);
        page.fold(
                "Data",
                () -> page.table(AnalysisTables.arms(input, labels))
                        .note(
                                "The wait runs from progression to the switch. pi2 is the share of switchers among those who progressed or switched.")
                        .list(AnalysisTables.reading(input, settings)));
        new SwitchingSection(analysis, page).write();
        new ModelSection(analysis, page).write(headline);
        confounding.ifPresent(section -> section.write(page));
        new AccelerationSection(analysis, page).write();
        new WeightsSection(analysis, page).write();
        lead.ifPresent(entry -> new ChecksSection(analysis, page).write(entry.getKey(), entry.getValue()));
    }

    /** Returns the meaning of the words that the warnings and the sections use. */
    private String terms() {
        boolean bridged = analysis.methods().stream()
                .anyMatch(method -> Pipeline.behind(method)
                        .flatMap(own -> own.model(method.applied(settings)).bridge())
                        .isPresent());
        return "In what follows, a switcher is a patient who started the other arm's treatment, and a stayer is one who progressed and did not switch. pi2 is the share of switchers among those who progressed or switched."
                + (bridged
                        ? " The bridge is a prior that centres the effect of a switch on the effect of the randomised treatment."
                        : "");
    }

    private void survival(String method, SurvivalEstimates estimates) {
        List<Arm> arms = headline.leader()
                .filter(own -> own.standing() != Standing.UNADJUSTED)
                .map(own -> own.applied(settings).get(Settings.ADJUST).arms())
                .orElse(List.of());
        page.figure(
                "survival",
                () -> SurvivalFigures.survival(analysis.trial(), method, estimates, arms, labels),
                "Each band is the pointwise " + AnalysisTables.level(settings)
                        + " interval of the solid curve of its colour. "
                        + (arms.isEmpty()
                                ? "Switching is not adjusted for."
                                : estimates.draws().isPresent()
                                        ? "It includes the uncertainty of the adjustment."
                                        : "The adjusted curves get theirs from the bootstrap, which was not run.")
                        + " Numbers at risk are as observed.");
    }

    private void methods() {
        List<String> naive = analysis.methods().stream()
                .filter(method -> method.standing() == Standing.NAIVE)
                .map(Estimator::name)
                .toList();
        page.heading("Estimates by method")
                .table(AnalysisTables.estimates(analysis, labels))
                .note(
                        AnalysisTables.estimatesNote(analysis)
                                + (naive.isEmpty()
                                        ? ""
                                        : " The naive methods (" + Text.list(naive)
                                                + ") are biased whenever switching is related to prognosis, and are given only for comparison."))
                .list(AnalysisTables.failures(analysis).stream()
                        .map(reason -> "Not estimable by " + reason)
                        .toList());
        page.figure(
                "forest",
                () -> EstimateFigures.forest(
                        "Hazard ratio and " + AnalysisTables.level(settings) + " interval, by method",
                        analysis.results(),
                        name -> lead.filter(entry -> entry.getKey().equals(name))
                                .isPresent()),
                "The methods rest on different assumptions, so their spread shows how much the answer depends on those."
                        + lead.map(entry -> " The answer above is that of " + entry.getKey() + ".")
                                .orElse(""));
    }

    private void effect(String method, Result result) {
        page.list(headline.findings());
        SurvivalTables milestones = new SurvivalTables(analysis);
        if (milestones.isWanted()) {
            page.table(milestones.survival())
                    .table(milestones.restrictedMeans())
                    .note(milestones.note());
        }
        List<SurvivalEstimates.Period> periods = result.attachment(SurvivalEstimates.class)
                .map(SurvivalEstimates::hazardRatios)
                .orElse(List.of());
        if (periods.isEmpty()) {
            page.paragraph("There is no hazard ratio over time for " + method
                    + ": it needs draws of the curves, such as `bootstrap` gives, and enough events.");
        } else {
            page.figure(
                    "hr-over-time",
                    () -> SurvivalFigures.hazardRatios(method, periods, result.estimate(), labels),
                    "A period's hazard ratio is the ratio of the arms' increases in cumulative hazard, and ignores covariates and strata. Later periods compare only the survivors, who may differ between the arms. A band that is unbounded runs to the edge.");
            Grid grid = Grid.of(1, labels.title("Period"), "HR", AnalysisTables.level(settings) + " interval");
            for (SurvivalEstimates.Period period : periods) {
                SurvivalEstimates.Interval log = period.logHazardRatio();
                grid.add(
                        Text.brief(period.from()) + " to " + Text.brief(period.to()),
                        AnalysisTables.ratio(log.estimate()),
                        Double.isNaN(log.lower())
                                ? "-"
                                : AnalysisTables.ratio(log.lower()) + " to " + AnalysisTables.ratio(log.upper()));
            }
            page.table(grid);
        }
        result.attachment(Posterior.class)
                .ifPresent(posterior -> page.figure(
                        "posterior",
                        () -> PosteriorFigures.posterior(
                                method,
                                posterior.draws().values("log_hr_posterior"),
                                result.estimate(),
                                settings.get(BimmSettings.THRESHOLD)),
                        "It holds the trial's sampling error and the uncertainty of the imputation together."));
    }

    private void assumptions() {
        Grid grid = Grid.of(4, "Method", "In full", "Crossover", "Key assumption");
        analysis.methods()
                .forEach(method -> grid.add(
                        method.name(),
                        method.info().title(),
                        method.info().crossover(),
                        method.info().assumption()));
        page.terms(headline.estimand(labels))
                .table(grid)
                .note(
                        "Under Markov crossover the hazard after progression follows the time since randomisation; under semi-Markov crossover, the time since progression.");
    }
}
