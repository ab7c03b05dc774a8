package org.bimm.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.bimm.Execution;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalDraws;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.io.TrialWriter;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.internal.posterior.Sampling;
import org.bimm.simulate.ScenarioReader;
import org.bimm.trial.Trial;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The parts of {@code bimm-robust} on a trial with visits, from the {@code mediated} scenario, with one chain of 200 draws after 100 of warm-up. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 2, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls prepare first
public class VisitsBenchmark {
    private static final Settings SETTINGS = Settings.defaults()
            .withExecution(Execution.serial())
            .with(Settings.SWITCH_COVARIATES, List.of("marker"))
            .with(BimmSettings.CHAINS, 1)
            .with(BimmSettings.DRAWS, 200)
            .with(BimmSettings.WARMUP, 100);

    /** The patients in both arms. */
    @Param("400")
    public String patients = "";

    /** The months between visits. */
    @Param("1.5")
    public String interval = "";

    private Trial trial;
    private Path trialFile;
    private Path visitsFile;
    private Sampling sampling;

    @Setup
    public void prepare() throws IOException {
        // The marker's steps shrink with the interval, so that its path is as rough at either.
        String step = Double.toString(0.2 * Math.sqrt(Double.parseDouble(interval) / 1.5));
        trial = ScenarioReader.builtIn("mediated")
                .with(Map.of("trial.patients", patients, "marker.interval", interval, "marker.step_sd", step))
                .simulate(0.6, 1, 1)
                .sorted();
        trialFile = Files.writeString(Files.createTempFile("trial", ".csv"), TrialWriter.csv(trial));
        visitsFile = Files.writeString(Files.createTempFile("visits", ".csv"), TrialWriter.visitsCsv(trial));
        sampling = fit(SETTINGS).attachment(Sampling.class).orElseThrow();
    }

    @TearDown
    public void removeFiles() throws IOException {
        Files.delete(trialFile);
        Files.delete(visitsFile);
    }

    @Benchmark
    public LoadedTrial read() {
        return TrialReader.create().visits(visitsFile).load(trialFile);
    }

    /** The 300 sweeps alone. */
    @Benchmark
    public Object sweeps() {
        return sampling.run(Execution.serial());
    }

    @Benchmark
    public Estimate fitWithObservedPaths() {
        return fit(SETTINGS.with(BimmSettings.OBSERVED_CONFOUNDERS, true)).estimate();
    }

    @Benchmark
    public Estimate fitWithImputedPaths() {
        return fit(SETTINGS).estimate();
    }

    @Benchmark
    public SurvivalDraws fitAndDrawCurves() {
        return fit(SETTINGS).attachment(SurvivalDraws.class).orElseThrow();
    }

    private Result fit(Settings settings) {
        return Pipeline.robust().estimate(trial, settings);
    }
}
