package org.bimm.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.PriorSensitivity;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.draws.Draws;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.RDump;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.ImputedTrials;
import org.bimm.sampler.Posterior;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** The data files that stand beside an analysis's results. */
final class AnalysisFiles {
    private AnalysisFiles() {}

    static void writeDraws(Analysis analysis, Path folder) {
        analysis.results().forEach((name, result) -> draws(name, result, folder));
    }

    /** Returns the writing of each method's files. */
    static List<Runnable> jobs(Analysis analysis, Path folder) {
        return analysis.results().entrySet().stream()
                .<Runnable>map(entry -> () -> write(analysis, entry.getKey(), entry.getValue(), folder))
                .toList();
    }

    private static void draws(String name, Result result, Path folder) {
        result.attachment(Posterior.class)
                .filter(posterior -> result.isEstimable())
                .map(posterior -> draws(posterior, result))
                .ifPresent(draws -> DrawsFiles.write(draws, folder.resolve("draws-" + name + ".csv")));
    }

    static Draws draws(Posterior posterior, Result result) {
        return result.output(PriorSensitivity.class).isPresent()
                ? posterior.drawsWithLogDensities()
                : posterior.draws();
    }

    static Map<String, Object> statistics(Posterior posterior) {
        Map<String, Object> data = new LinkedHashMap<>();
        posterior.arms().forEach(fit -> data.putAll(fit.data()));
        return data;
    }

    static Map<String, AdjustedData.Row> byId(AdjustedData data) {
        return IntStream.range(0, data.size())
                .mapToObj(data::row)
                .collect(Collectors.toMap(row -> row.patient().id(), row -> row));
    }

    private static void write(Analysis analysis, String name, Result result, Path folder) {
        draws(name, result, folder);
        result.attachment(SearchCurve.class)
                .ifPresent(curve -> search(curve, folder.resolve("search-" + name + ".csv")));
        if (!result.isEstimable()) {
            return;
        }
        result.attachment(Posterior.class).ifPresent(posterior -> {
            statistics(posterior, folder, "statistics-" + name);
            if (analysis.settings().get(BimmSettings.LOO)) {
                // Working these out again costs less than writing them, and keeping them would take far more memory.
                DrawsFiles.write(
                        posterior.logLikelihood(analysis.trial(), Integer.MAX_VALUE),
                        folder.resolve("log-lik-" + name + ".csv"));
            }
        });
        result.attachment(AdjustedData.class)
                .ifPresent(data -> counterfactual(data, folder.resolve("counterfactual-" + name + ".csv")));
        result.attachment(ImputedTrials.class)
                .filter(trials -> trials.size() > 0)
                .ifPresent(trials ->
                        imputations(trials, analysis.trial(), folder.resolve("imputations-" + name + ".csv")));
        result.attachment(SurvivalEstimates.class).ifPresent(estimates -> SurvivalFiles.write(estimates, folder, name));
    }

    /** Writes the model's data and prior: in JSON for Stan, and as an R dump for JAGS. */
    private static void statistics(Posterior posterior, Path folder, String name) {
        Map<String, Object> data = statistics(posterior);
        AtomicFiles.write(folder.resolve(name + ".json"), Json.write(data));
        AtomicFiles.write(folder.resolve(name + ".R"), RDump.write(data));
    }

    private static void counterfactual(AdjustedData data, Path file) {
        Csv.write(
                file,
                List.of(
                        "id",
                        "arm",
                        "treatment",
                        "start",
                        "time",
                        "event",
                        "weight",
                        "observed_time",
                        "observed_event",
                        "switched"),
                csv -> {
                    for (int i = 0; i < data.size(); i++) {
                        AdjustedData.Row row = data.row(i);
                        Patient patient = row.patient();
                        csv.row(List.of(
                                patient.id(),
                                patient.arm().indicator(),
                                row.treatment().indicator(),
                                row.start(),
                                row.stop(),
                                row.event(),
                                row.weight(),
                                patient.time(),
                                patient.event(),
                                patient.switched()));
                    }
                });
    }

    /** Stacks the trials under the column names that R's mice uses, with the patients in the order of the input. */
    private static void imputations(ImputedTrials trials, Trial trial, Path file) {
        List<String> own = List.of(".imp", ".id", "id", "arm", "time", "event", "switched");
        List<Covariate> covariates = trial.covariates().stream()
                .filter(each -> !own.contains(each.name()))
                .toList();
        Csv.write(
                file,
                Stream.concat(own.stream(), covariates.stream().map(Covariate::name))
                        .toList(),
                csv -> {
                    for (int m = 0; m < trials.size(); m++) {
                        Map<String, AdjustedData.Row> byId = byId(trials.get(m));
                        for (int i = 0; i < trial.size(); i++) {
                            Patient patient = trial.patient(i);
                            AdjustedData.Row row = Objects.requireNonNull(byId.get(patient.id()));
                            List<Object> cells = new ArrayList<>(List.of(
                                    m + 1,
                                    i + 1,
                                    patient.id(),
                                    patient.arm().indicator(),
                                    row.stop(),
                                    row.event(),
                                    patient.switched()));
                            for (Covariate covariate : covariates) {
                                cells.add(covariate.shown(i));
                            }
                            csv.row(cells);
                        }
                    }
                });
    }

    private static void search(SearchCurve curve, Path file) {
        Csv.write(
                file,
                curve.kind() == SearchCurve.Kind.LOG_RANK_ROOT
                        ? List.of("psi", "z")
                        : List.of("log_hr_in", "log_hr_out"),
                csv -> {
                    for (int i = 0; i < curve.x().size(); i++) {
                        csv.row(List.of(curve.x().get(i), curve.y().get(i)));
                    }
                });
    }
}
