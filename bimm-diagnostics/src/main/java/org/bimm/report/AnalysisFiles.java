package org.bimm.report;

import java.nio.file.Path;
import java.util.List;
import org.bimm.analysis.Analysis;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.io.internal.Csv;
import org.bimm.sampler.Posterior;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** The data files that stand beside an analysis's results. */
final class AnalysisFiles {
    private AnalysisFiles() {}

    static void writeDraws(Analysis analysis, Path folder) {
        analysis.results()
                .forEach((name, result) -> result.attachment(Posterior.class)
                        .filter(posterior -> result.isEstimable())
                        .ifPresent(posterior ->
                                DrawsFiles.write(posterior.draws(), folder.resolve("draws-" + name + ".csv"))));
    }

    static void write(Analysis analysis, Path folder) {
        writeDraws(analysis, folder);
        analysis.results().forEach((name, result) -> {
            result.attachment(SearchCurve.class)
                    .ifPresent(curve -> search(curve, folder.resolve("search-" + name + ".csv")));
            if (result.isEstimable()) {

                result.attachment(AdjustedData.class)
                        .ifPresent(data -> counterfactual(data, folder.resolve("counterfactual-" + name + ".csv")));
                result.attachment(AdjustedSurvival.class)
                        .ifPresent(survival -> survival(survival, folder.resolve("survival-" + name + ".csv")));
            }
        });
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

    private static void survival(AdjustedSurvival survival, Path file) {
        Csv.write(file, List.of("arm", "time", "survival", "se"), csv -> {
            for (Arm arm : Arm.values()) {
                SurvivalCurve curve = survival.curve(arm);
                for (int step = 0; step < curve.size(); step++) {
                    csv.row(List.of(
                            arm.indicator(), curve.time(step), curve.survival(step), curve.standardError(step)));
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
