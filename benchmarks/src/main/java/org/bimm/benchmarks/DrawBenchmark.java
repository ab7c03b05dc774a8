package org.bimm.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.bimm.Execution;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Streams;
import org.bimm.io.TrialReader;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.sampler.internal.ArmModel;
import org.bimm.sampler.internal.Centre;
import org.bimm.sampler.internal.Chains;
import org.bimm.sampler.internal.Confounders;
import org.bimm.sampler.internal.DrawFitter;
import org.bimm.sampler.internal.Imputation;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One whole draw: sample the hazards, impute and refit. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
public class DrawBenchmark {
    private final ArmModel model;
    private final Kernel kernel;
    private final DrawFitter fitter;
    private final double guess;
    private final double[] state = new double[20];
    private final double[][][] draw = new double[1][20][1];

    /** Prepares the example trial. Run from the project's root. */
    public DrawBenchmark() {
        Trial trial = TrialReader.read(Path.of("examples/trial.csv")).sorted();
        List<Patient> control = trial.patients().stream()
                .filter(patient -> patient.arm() == Arm.CONTROL)
                .toList();
        Cuts cuts = Cuts.of(1, 2, 3, 4);
        model = new ArmModel(
                Arm.CONTROL,
                control,
                cuts,
                data -> HazardPrior.of(5, new GammaPrior(1, 2)),
                HazardModels.independent(),
                Confounders.none());
        Imputation plan = new Imputation(trial, List.of(model), Settings.defaults(), false);
        guess = new Centre(plan, new double[][][] {new Chains(1, 100, 0, 1).run(model, Execution.serial())})
                .logHazardRatio();
        kernel = model.kernel(Streams.of(1, "benchmark", 0));
        fitter = new DrawFitter(plan);
    }

    @Benchmark
    public double wholeDraw() {
        kernel.step(state, model.data());
        for (int v = 0; v < state.length; v++) {
            draw[0][v][0] = state[v];
        }
        fitter.load(draw, 0);
        return fitter.imputeAndRefit(guess);
    }
}
