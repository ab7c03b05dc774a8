package org.bimm.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.bimm.analysis.Analysis;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Maps;
import org.bimm.io.InputFile;
import org.bimm.io.LoadedTrial;
import org.bimm.io.Version;
import org.bimm.io.internal.ShellCommand;
import org.bimm.sampler.internal.summary.ModelSummary;
import org.bimm.trial.Arm;
import org.bimm.trial.ArmSummary;
import org.bimm.trial.SwitchTiming;

/** An analysis as plain data, under the keys that programs rely on. */
final class AnalysisRecords {
    /** The outputs' columns that a CSV file has even if no method fills them. Any others come last. */
    private static final List<String> FIXED_COLUMNS = List.of("psi", "control_median", "rmst_difference", "horizon");

    private AnalysisRecords() {}

    static Map<String, Object> document(LoadedTrial input, Analysis analysis) {
        List<Object> results = new ArrayList<>();
        analysis.methods().forEach(method -> {
            Result result = Objects.requireNonNull(analysis.results().get(method.name()));
            Map<String, Object> row = row(method.name(), result);
            row.putAll(Maps.ordered(
                    "title",
                    method.info().title(),
                    "crossover",
                    method.info().crossover(),
                    "assumption",
                    method.info().assumption(),
                    "details",
                    result.details()));
            results.add(row);
        });
        Map<String, Object> priors = new LinkedHashMap<>();
        Map<String, Object> models = new LinkedHashMap<>();
        analysis.results()
                .forEach((name, result) -> result.output(ModelSummary.class).ifPresent(model -> {
                    models.put(name, model.name());
                    priors.put(name, model.arms().get(0).prior().plain());
                }));
        Map<String, Object> provenance = provenance(input, analysis.methods(), analysis.settings());
        provenance.put("models", models);
        provenance.put("priors", priors);
        List<String> warnings = new ArrayList<>(input.warnings());
        warnings.addAll(analysis.warnings());
        return Maps.ordered(
                "format_version",
                Report.FORMAT_VERSION,
                "data",
                data(input),
                "results",
                results,
                "warnings",
                warnings,
                "provenance",
                provenance);
    }

    /** Returns a flat row per method, with enough provenance to trace it when rows of many runs are stacked. */
    static List<Map<String, Object>> rows(LoadedTrial input, Analysis analysis) {
        List<Map<String, Object>> rows = new ArrayList<>();
        analysis.results().forEach((name, result) -> {
            Map<String, Object> row = row(name, result);
            FIXED_COLUMNS.forEach(column -> row.put(column, Optional.empty()));
            row.putAll(Maps.ordered(
                    "level",
                    analysis.settings().get(Settings.LEVEL),
                    "version",
                    Version.current(),
                    "seed",
                    analysis.settings().get(Settings.SEED),
                    "settings",
                    ShellCommand.of(ShellCommand.pairs(SettingsRecord.of(analysis.methods(), analysis.settings()))),
                    "input_sha256",
                    input.files().get(0).sha256()));
            result.outputs()
                    .forEach(output -> output.columns().forEach((column, value) -> {
                        boolean taken = row.containsKey(column)
                                && !(FIXED_COLUMNS.contains(column)
                                        && Optional.empty().equals(row.get(column)));
                        row.put(taken ? "output_" + column : column, value);
                    }));
            rows.add(row);
        });
        List<String> columns =
                rows.stream().flatMap(row -> row.keySet().stream()).distinct().toList();
        rows.replaceAll(row -> {
            Map<String, Object> whole = new LinkedHashMap<>();
            columns.forEach(column -> whole.put(column, row.getOrDefault(column, Optional.empty())));
            return whole;
        });
        return rows;
    }

    static Map<String, Object> provenance(LoadedTrial input, List<Estimator> methods, Settings settings) {

        return Maps.ordered(
                "version",
                Version.current(),
                "seed",
                settings.get(Settings.SEED),
                "input_sha256",
                input.files().get(0).sha256(),
                "inputs",
                files(input.files()),
                "settings",
                SettingsRecord.of(methods, settings));
    }

    static Map<String, Object> row(String method, Result result) {
        Map<String, Object> row =
                Maps.ordered("method", method, "status", result.isEstimable() ? "ok" : "not_estimable");
        Optional<Estimate> estimate = result.isEstimable() ? Optional.of(result.estimate()) : Optional.empty();
        row.put("log_hr", estimate.map(Estimate::logHazardRatio));
        row.put("se", estimate.map(Estimate::standardError));
        row.put("hr", estimate.map(Estimate::hazardRatio));
        row.put(
                "hr_lower",
                estimate.filter(found -> Double.isFinite(found.logLower())).map(Estimate::lower));
        row.put(
                "hr_upper",
                estimate.filter(found -> Double.isFinite(found.logUpper())).map(Estimate::upper));
        row.put("p_value", estimate.map(Estimate::pValue));
        row.put("reason", result.reason());
        row.put("warnings", result.warnings());
        return row;
    }

    private static Map<String, Object> data(LoadedTrial input) {
        Map<String, Object> data =
                Maps.ordered("layout", input.layout(), "columns", input.columns(), "notes", input.notes());
        for (Arm arm : Arm.values()) {
            ArmSummary summary = input.trial().summary(arm);
            SwitchTiming timing = SwitchTiming.of(input.trial(), arm);
            data.put(
                    arm.label(),
                    Maps.ordered(
                            "label",
                            input.label(arm),
                            "patients",
                            summary.patients(),
                            "events",
                            summary.events(),
                            "progressions",
                            summary.progressions(),
                            "switches",
                            summary.switches(),
                            "pi2",
                            summary.pi2(),
                            "true_progressions",
                            timing.progressions(),
                            "switches_before_progression",
                            timing.earlySwitches(),
                            "median_wait",
                            timing.medianWait()));
        }
        return data;
    }

    static List<Map<String, Object>> files(List<InputFile> files) {
        return files.stream()
                .map(file -> Maps.ordered(
                        "role", file.role(), "name", file.name(), "format", file.format(), "sha256", file.sha256()))
                .toList();
    }
}
