package org.bimm.bench;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.Execution;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.Catalogue;
import org.bimm.analysis.Sensitivity;
import org.bimm.baseline.BaselineSettings;
import org.bimm.baseline.Baselines;
import org.bimm.baseline.SwitchModel;
import org.bimm.diagnostics.Loo;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.internal.Streams;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.io.TrialWriter;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Scratch;
import org.bimm.model.HazardModels;
import org.bimm.reconstruct.DigitisedCurve;
import org.bimm.reconstruct.Reconstruction;
import org.bimm.report.AnalysisReport;
import org.bimm.sampler.Bimm;
import org.bimm.sampler.Posterior;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.study.Study;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;

/** What each {@link StandardJob} does, at one size of trial. */
final class Workloads {
    private static final double MOST_SWITCH = 0.75;
    private static final List<String> RISK = List.of("risk");
    private static final List<String> NOISE = List.of("a", "b", "c", "d");
    private static final int STACKED_TRIALS = 10;
    private static final int VALIDATED_PER_CHAIN = 125;

    private final int patients;
    private final Scenario scenario;
    private final Settings settings;

    Workloads(int patients, Execution execution) {
        this.patients = patients;
        scenario = sized("selective-switching");
        settings = Settings.defaults().withExecution(execution);
    }

    Supplier<Object> of(StandardJob job) {
        Trial trial = scenario.simulate(MOST_SWITCH, 1, 1);
        Trial allSwitch = scenario.simulate(1, 1, 1);
        Settings resampled = settings.with(Settings.BOOTSTRAP, 1000);
        return switch (job) {
            case COVARIATE -> estimate(Bimm.published(), trial, settings.with(Settings.COVARIATES, RISK));
            case CALIBRATED -> estimate(Bimm.calibrated(), allSwitch, settings);
            case ROBUST -> estimate(Bimm.robust(), trial, settings);
            case CONFOUNDER -> estimate(Bimm.robust(), trial, settings.with(Settings.SWITCH_COVARIATES, RISK));
            case ADJUSTED -> adjusted(trial);
            case SENSITIVITY -> () -> sensitivity(allSwitch);
            case REPORT -> () -> report(trial);
            case RPSFT -> estimate(Baselines.rpsft(), trial, resampled.with(BaselineSettings.RECENSOR, true));
            case TSAFT -> estimate(Baselines.tsaft(), trial, resampled.with(Settings.SWITCH_COVARIATES, RISK));
            case IPCW ->
                estimate(
                        Baselines.ipcw(),
                        sized("complication").simulate(MOST_SWITCH, 1, 1),
                        resampled
                                .with(Settings.SWITCH_COVARIATES, List.of("complication"))
                                .with(BaselineSettings.SWITCH_MODEL, SwitchModel.COX));
            case RECONSTRUCT -> reconstruction(trial);
            case LOO -> validation(trial);
            case TRIALS -> study();
        };
    }

    private Scenario sized(String name) {
        return ScenarioReader.builtIn(name).with("trial.patients", Integer.toString(patients));
    }

    /** A method that gave up early would look fast, so having no estimate is an error. */
    private static Supplier<Object> estimate(Estimator method, Trial trial, Settings settings) {
        return () -> method.estimate(trial, settings).estimate();
    }

    private Supplier<Object> adjusted(Trial trial) {
        UniformRandomProvider random = Streams.of(1, "bench", 0);
        List<Covariate> covariates = new ArrayList<>(List.of(trial.covariate("risk")));
        NOISE.forEach(name -> covariates.add(
                Covariate.numeric(name, random.doubles(trial.size()).toArray())));
        return estimate(
                Bimm.robust(),
                Trial.of(trial.patients(), covariates),
                settings.with(
                        Settings.COVARIATES,
                        covariates.stream().map(Covariate::name).toList()));
    }

    private List<Sensitivity> sensitivity(Trial trial) {
        return Stream.of(Bimm.published(), Bimm.calibrated(), Bimm.robust())
                .map(method -> Sensitivity.ofEstimates(trial, method, settings, HazardModels.all()))
                .toList();
    }

    private Object report(Trial trial) {
        Analysis analysis = Analysis.of(trial, Catalogue.builtIn().defaultMethods(), settings);
        Scratch.inTemporaryFolder(folder ->
                AnalysisReport.of(LoadedTrial.of("simulated", trial), analysis).writeTo(folder, List.of()));
        return analysis;
    }

    private static Supplier<Object> reconstruction(Trial trial) {
        KaplanMeier curve = KaplanMeier.of(AdjustedData.observed(trial).survivalData());
        double[] times = curve.times();
        double[] survival = Arrays.stream(times).map(curve::survival).toArray();
        Map<Double, Integer> atRisk = Stream.of(0.0, 2.0, 4.0)
                .collect(Collectors.toMap(time -> time, time -> trial.rows(patient -> patient.time() >= time).length));
        return () -> Reconstruction.of(DigitisedCurve.of(times, survival), atRisk, OptionalInt.empty());
    }

    private Supplier<Object> validation(Trial trial) {
        Posterior posterior = Bimm.published()
                .estimate(trial, settings)
                .attachment(Posterior.class)
                .orElseThrow();
        return () -> Loo.of(posterior.logLikelihood(trial, VALIDATED_PER_CHAIN), settings.execution());
    }

    private Supplier<Object> study() {
        StringWriter text = new StringWriter();
        TrialWriter.writeStacked(
                text, STACKED_TRIALS, replicate -> scenario.simulate(MOST_SWITCH, 1, replicate), false);
        return () -> Scratch.inTemporaryFolder(folder -> {
            Path file = folder.resolve("trials.csv");
            AtomicFiles.write(file, text.toString());
            Scenario stacked = Scenario.ofTrials(TrialReader.create().loadStacked(file), 0.5);
            return Study.of(List.of(stacked), List.of(Baselines.itt()), settings, STACKED_TRIALS)
                    .run();
        });
    }
}
