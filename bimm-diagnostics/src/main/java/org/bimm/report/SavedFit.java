package org.bimm.report;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.bimm.analysis.Analysis;
import org.bimm.draws.Draws;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Result;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.internal.Maps;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Json;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.ImputedTrials;
import org.bimm.sampler.Posterior;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Warning;

/**
 * All that another program needs to answer questions about an analysis without running it again. {@code fit.json} holds the text
 * exactly, and describes the tables of numbers. Each of those is a file of little-endian doubles, column after column, since reading
 * them from CSV would take longer than the analysis.
 */
final class SavedFit {
    /** Unless another number is asked for. It keeps the Monte Carlo error of a pooled estimate under a tenth of its standard error. */
    private static final int IMPUTATIONS = 100;

    /** Without {@code loo}, a method's log-likelihood is thinned to at most this many numbers, which take 32 MB. */
    private static final int MOST_LOG_LIKELIHOODS = 4_000_000;

    private final Analysis analysis;
    private final Trial trial;
    private final Path folder;

    SavedFit(Analysis analysis, Path folder) {
        this.analysis = analysis;
        this.trial = analysis.trial();
        this.folder = folder;
    }

    void write() {
        Map<String, Object> methods = new LinkedHashMap<>();
        analysis.results().forEach((name, result) -> {
            if (result.isEstimable()) {
                methods.put(name, method(name, result));
            }
        });
        AtomicFiles.write(
                folder.resolve("fit.json"),
                Json.write(Maps.ordered(
                        "format_version", Report.FORMAT_VERSION,
                        "patients", patients(),
                        "covariates", covariates(),
                        "observed", observed(),
                        "methods", methods)));
    }

    private Map<String, Object> patients() {
        return Maps.ordered(
                "id", each(Patient::id),
                "arm", each(patient -> patient.arm().indicator()),
                "time", each(Patient::time),
                "event", each(patient -> patient.event() ? 1 : 0),
                "switched", each(patient -> patient.switched() ? 1 : 0));
    }

    private <T> List<T> each(Function<Patient, T> field) {
        return trial.patients().stream().map(field).toList();
    }

    private Map<String, Object> covariates() {
        Map<String, Object> columns = new LinkedHashMap<>();
        for (Covariate covariate : trial.covariates()) {
            columns.put(
                    covariate.name(),
                    IntStream.range(0, trial.size()).mapToObj(covariate::shown).toList());
        }
        return columns;
    }

    private Map<String, Object> observed() {
        List<double[]> rows = new ArrayList<>();
        for (Arm arm : Arm.values()) {
            KaplanMeier curve = KaplanMeier.of(AdjustedData.observed(trial).survivalData(arm));
            for (double time : curve.times()) {
                rows.add(new double[] {arm.indicator(), time, curve.survival(time)});
            }
        }
        return table("observed", List.of("arm", "time", "survival"), rows);
    }

    private Map<String, Object> method(String name, Result result) {
        Map<String, Object> parts = new LinkedHashMap<>();
        result.attachment(SurvivalEstimates.class).ifPresent(estimates -> {
            parts.put(
                    "survival",
                    table("survival-" + name, SurvivalFiles.CURVE_COLUMNS, SurvivalFiles.curveRows(estimates)));
            estimates
                    .draws()
                    .ifPresent(draws -> parts.put(
                            "survival_draws",
                            table(
                                    "survival-draws-" + name,
                                    SurvivalFiles.drawColumns(draws),
                                    SurvivalFiles.drawRows(draws, estimates.curves()))));
        });
        result.attachment(Posterior.class).ifPresent(posterior -> {
            parts.put("draws", table("draws-" + name, AnalysisFiles.draws(posterior, result)));
            parts.put("log_lik", table("log-lik-" + name, logLikelihood(posterior)));
            parts.put("statistics", AnalysisFiles.statistics(posterior));
            parts.put(
                    "adjusted_arms",
                    posterior.arms().stream().map(fit -> fit.arm().indicator()).toList());
        });
        result.attachment(ImputedTrials.class).ifPresent(asked -> {
            ImputedTrials trials = asked.size() > 0 ? asked : asked.withSize(IMPUTATIONS);
            parts.put("imputations", imputations("imputations-" + name, trials));
            parts.put(
                    "imputation_warnings",
                    trials.warning().map(Warning::text).stream().toList());
        });
        return parts;
    }

    private Draws logLikelihood(Posterior posterior) {
        int patients =
                posterior.arms().stream().mapToInt(fit -> fit.patients().size()).sum();
        int perChain =
                Math.max(1, MOST_LOG_LIKELIHOODS / patients / posterior.draws().chains());
        return posterior.logLikelihood(trial, analysis.settings().get(BimmSettings.LOO) ? Integer.MAX_VALUE : perChain);
    }

    /** Only the switchers have rows, since nobody else's follow-up is imputed. */
    private Map<String, Object> imputations(String name, ImputedTrials trials) {
        int[] switchers = IntStream.range(0, trial.size())
                .filter(i -> trial.patient(i).switched())
                .toArray();
        List<double[]> rows = new ArrayList<>();
        for (int m = 0; m < trials.size(); m++) {
            Map<String, AdjustedData.Row> byId = AnalysisFiles.byId(trials.get(m));
            for (int i : switchers) {
                AdjustedData.Row row =
                        Objects.requireNonNull(byId.get(trial.patient(i).id()));
                rows.add(new double[] {m + 1, i + 1, row.stop(), row.event() ? 1 : 0});
            }
        }
        Map<String, Object> table = new LinkedHashMap<>(table(name, List.of(".imp", ".id", "time", "event"), rows));
        table.put("trials", trials.size());
        return table;
    }

    private Map<String, Object> table(String name, Draws draws) {
        Map<String, Object> table = new LinkedHashMap<>(table(
                name,
                draws.names(),
                draws.size(),
                column -> draws.values(draws.names().get(column))));
        table.put("chains", draws.chains());
        return table;
    }

    private Map<String, Object> table(String name, List<String> columns, List<double[]> rows) {
        return table(name, columns, rows.size(), column -> {
            double[] values = new double[rows.size()];
            Arrays.setAll(values, row -> rows.get(row)[column]);
            return values;
        });
    }

    /** Writes a table's file, and returns its description. */
    private Map<String, Object> table(String name, List<String> columns, int rows, IntFunction<double[]> column) {
        String file = name + ".f64";
        AtomicFiles.writeBytes(folder.resolve(file), out -> {
            ByteBuffer bytes = ByteBuffer.allocate(rows * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (int j = 0; j < columns.size(); j++) {
                bytes.asDoubleBuffer().put(column.apply(j));
                out.write(bytes.array());
            }
        });
        return Maps.ordered("file", file, "rows", rows, "columns", columns);
    }
}
