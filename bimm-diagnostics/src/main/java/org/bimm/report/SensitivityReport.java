package org.bimm.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import org.bimm.Execution;
import org.bimm.analysis.Sensitivity;
import org.bimm.analysis.internal.ModelEvidence;
import org.bimm.chart.internal.EstimateFigures;
import org.bimm.chart.internal.PosteriorFigures;
import org.bimm.diagnostics.Loo;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.sampler.Pipeline;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** One or more methods' {@link Sensitivity} analyses of a trial. */
public final class SensitivityReport extends PageReport {
    private final LoadedTrial input;
    private final List<Sensitivity> analyses;
    private final List<Estimator> methods;
    private final Settings settings;

    private SensitivityReport(LoadedTrial input, List<Sensitivity> analyses) {
        super("sensitivity", "Sensitivity to the assumptions");
        this.input = input;
        this.analyses = List.copyOf(analyses);
        methods = analyses.stream().map(Sensitivity::method).toList();
        SettingsRecord.requireDistinct(methods);
        // A method may have run without a setting that it refuses.
        settings = analyses.stream()
                .map(Sensitivity::settings)
                .max(Comparator.comparingInt(own -> own.given().size()))
                .orElseThrow();
    }

    /** Reports analyses that start from the same settings. */
    public static SensitivityReport of(LoadedTrial input, List<Sensitivity> analyses) {
        return new SensitivityReport(input, analyses);
    }

    @Override
    public String text() {
        Page page = new Page().lines(AnalysisTables.reading(input));
        analyses.forEach(
                analysis -> page.table(analysis.method().name(), grid(analysis)).lines(List.of(conclusion(analysis))));
        return page.list("Warnings", warnings()).toString();
    }

    /** Gives each topic once, and says which variations it concerns unless the analysis as given has it too. */
    @Override
    public List<String> warnings() {
        WarningList found = new WarningList();
        for (Sensitivity analysis : analyses) {
            String method = analysis.method().name();
            List<String> always = analysis.variations().get(0).result().gradedWarnings().stream()
                    .map(Warning::topic)
                    .toList();
            for (Sensitivity.Variation variation : analysis.variations()) {
                String own = variation.value().isEmpty() ? method : method + " " + label(variation);
                variation
                        .result()
                        .gradedWarnings()
                        .forEach(warning -> found.add(always.contains(warning.topic()) ? method : own, warning));
                variation
                        .result()
                        .reason()
                        .ifPresent(reason ->
                                found.add(own, new Warning(Severity.CAUTION, "Not estimable: " + reason + ".")));
            }
        }
        List<String> warnings = new ArrayList<>(input.warnings());
        warnings.addAll(found.lines());
        warnings.addAll(SettingsRecord.unused(methods, settings));
        return warnings;
    }

    @Override
    public String json() {
        Map<String, Object> tipping = new LinkedHashMap<>();
        for (Sensitivity analysis : analyses) {
            String method = analysis.method().name();
            double confounding = analysis.confoundingTippingPoint().orElse(Double.NaN);
            double modifier = analysis.tippingPoint().orElse(Double.NaN);
            boolean bridged = Pipeline.behind(analysis.method())
                    .flatMap(own -> own.model(settings).bridge())
                    .isPresent();
            tipping.put(method, bridged && analysis.variesConfounding() ? confounding : modifier);
            tipping.put(method + "/effect-modifier", modifier);
            tipping.put(method + "/hidden-confounding", confounding);
        }
        return Json.write(Maps.ordered(
                "format_version",
                FORMAT_VERSION,
                "rows",
                records(),
                "tipping_points",
                tipping,
                "warnings",
                warnings(),
                "provenance",
                AnalysisRecords.provenance(input, methods, settings)));
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    Execution execution() {
        return settings.execution();
    }

    @Override
    List<String> write(Html page) {
        for (Sensitivity analysis : analyses) {
            Map<String, Result> results = new LinkedHashMap<>();
            analysis.variations().forEach(variation -> results.put(label(variation), variation.result()));
            NavigableMap<Double, Estimate> byConfounding = analysis.byHiddenConfounding();
            page.heading(analysis.method().name()).answer(conclusion(analysis));
            if (byConfounding.size() > 1) {
                page.figure(
                        "hidden-confounding-" + analysis.method().name(),
                        () -> PosteriorFigures.hiddenConfounding(
                                analysis.method().name(), byConfounding, analysis.confoundingTippingPoint()),
                        "No data can show R. It is above 1 if the fitter patients switched, in ways that the confounders miss.");
            }
            page.figure(
                            "sensitivity-" + analysis.method().name(),
                            () -> EstimateFigures.forest(
                                    analysis.method().name() + ", with one assumption changed at a time",
                                    results,
                                    label(analysis.variations().get(0))::equals),
                            "Each row changes one setting of the analysis as given.")
                    .table(grid(analysis));
        }
        return page.warnings(warnings())
                .heading("Data")
                .table(AnalysisTables.arms(input))
                .list(AnalysisTables.reading(input))
                .finish(input.files(), SettingsRecord.of(methods, settings));
    }

    private static String label(Sensitivity.Variation variation) {
        return variation.value().isEmpty() ? "as given" : variation.setting() + " = " + variation.value();
    }

    private Grid grid(Sensitivity analysis) {
        Grid grid = Grid.of(
                1,
                "Variation",
                "HR",
                AnalysisTables.level(settings) + " interval",
                "p",
                "Log marginal likelihood",
                "LOO gain (SE)");
        for (Sensitivity.Variation variation : analysis.variations()) {
            Result result = variation.result();
            if (result.isEstimable()) {
                grid.add(
                        label(variation),
                        AnalysisTables.ratio(result.estimate().logHazardRatio()),
                        AnalysisTables.interval(result.estimate()),
                        Text.pValue(result.estimate().pValue()),
                        AnalysisTables.number(ModelEvidence.of(result), 1),
                        variation.isModel() ? gain(analysis, result) : "-");
            } else {
                grid.add(label(variation), "-", "not estimable", "-", "-", "-");
            }
        }
        return grid;
    }

    /** Returns a variation's cross-validation, beside that of the analysis as given. */
    private static Map<String, Object> validation(Sensitivity analysis, Sensitivity.Variation variation) {
        Optional<Loo> own = variation.isModel() ? variation.result().attachment(Loo.class) : Optional.empty();
        Optional<Loo> given = analysis.variations().get(0).result().attachment(Loo.class);
        return Maps.ordered(
                "elpd_loo",
                own.map(Loo::elpd),
                "se_elpd_loo",
                own.map(Loo::standardError),
                "p_loo",
                own.map(Loo::parameters),
                "elpd_diff",
                own.flatMap(loo -> given.map(other -> loo.elpd() - other.elpd())),
                "se_diff",
                own.flatMap(loo -> given.map(loo::differenceError)),
                "loo_unreliable",
                own.map(Loo::unreliable));
    }

    private static String gain(Sensitivity analysis, Result result) {
        return result.attachment(Loo.class)
                .flatMap(loo -> analysis.variations()
                        .get(0)
                        .result()
                        .attachment(Loo.class)
                        .map(given -> Text.fixed(loo.elpd() - given.elpd(), 1) + " ("
                                + Text.fixed(loo.differenceError(given), 1) + ")"
                                + (loo.unreliable() > 0 ? ", large k" : "")))
                .orElse("-");
    }

    private static String conclusion(Sensitivity analysis) {
        double[] logs = analysis.variations().stream()
                .filter(variation -> variation.isModel() && variation.result().isEstimable())
                .mapToDouble(variation -> variation.result().estimate().logHazardRatio())
                .sorted()
                .toArray();
        if (logs.length == 0) {
            return "No variation gives an estimate.";
        }
        String range = "Over the pieces, priors and models, the HR runs from " + AnalysisTables.ratio(logs[0]) + " to "
                + AnalysisTables.ratio(logs[logs.length - 1]) + "." + confounding(analysis);
        if (!analysis.variesModifier()) {
            return range;
        }
        return range
                + (analysis.tippingPoint().isPresent()
                        ? " The tipping point is d = "
                                + Text.fixed(analysis.tippingPoint().getAsDouble(), 2)
                                + ": if the switchers' log effect is that many times the overall one, the interval just reaches 1."
                        : " The effect modifier has no tipping point: for d from 0 to "
                                + Text.brief(Sensitivity.LARGEST_MODIFIER)
                                + ", wherever there is an interval, whether it excludes 1 does not change.");
    }

    private static String confounding(Sensitivity analysis) {
        OptionalDouble point = analysis.confoundingTippingPoint();
        if (point.isPresent()) {
            return " The tipping point is R = " + Text.fixed(point.getAsDouble(), 2)
                    + ": if stayers die at that many times the rate that switchers would have, the interval just reaches 1.";
        }
        return analysis.variesConfounding()
                ? " Hidden confounding has no tipping point: for R from 1/8 to 8, whether the interval excludes 1 does not change."
                : "";
    }

    private List<Map<String, Object>> records() {
        return analyses.stream()
                .flatMap(analysis -> analysis.variations().stream().map(variation -> {
                    Map<String, Object> row = Maps.ordered("setting", variation.setting(), "value", variation.value());
                    row.putAll(AnalysisRecords.row(analysis.method().name(), variation.result()));
                    row.put("log_marginal_likelihood", ModelEvidence.of(variation.result()));
                    row.putAll(validation(analysis, variation));
                    return row;
                }))
                .toList();
    }
}
