package org.bimm.benchmarks;

import java.util.List;
import java.util.concurrent.TimeUnit;
import org.bimm.Execution;
import org.bimm.estimate.internal.Regressors;
import org.bimm.model.HazardModels;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.inference.Inference;
import org.bimm.sampler.internal.inference.Inferred;
import org.bimm.sampler.internal.inference.Refitter;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.refit.Refits;
import org.bimm.stage.Imputation;
import org.bimm.stage.IntervalRule;
import org.bimm.stage.Pooling;
import org.bimm.survival.Ties;
import org.bimm.trial.Trial;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One draw, stage by stage. Vary the parameters with {@code -p}, as {@code benchmarks/run} does. */
@State(Scope.Thread)
@OperationsPerInvocation(DrawBenchmark.DRAWS)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(value = 1, jvmArgsAppend = "-XX:+UseSerialGC")
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@SuppressWarnings("NullAway.Init") // JMH calls prepare first
public class DrawBenchmark {
    /** A default run, so that set-up counts for as much as it does there. */
    static final int DRAWS = 12_000;

    /** Patients in both arms. */
    @Param("400")
    public int patients;

    /** Pieces of each hazard. */
    @Param("5")
    public int pieces;

    /** The rate of switching. At 1, a draw includes its fixed point. */
    @Param("0.75")
    public double pi2;

    /** One of plain, tied, strata, covariate and calibrated. */
    @Param("plain")
    public String path = "";

    private Trial trial;
    private ArmModel model;
    private HazardDraws stored;
    private Imputer imputer;
    private Refitter refitter;

    @Setup
    public void prepare() {
        trial = Trials.of(patients, pi2, path.equals("tied"));
        model = Trials.model(trial, pieces, HazardModels.independent(), List.of());
        stored = sample();
        List<UnswitchedHazard> arms =
                List.of(pi2 < 1 ? UnswitchedHazard.likeStayers(stored, 1) : UnswitchedHazard.byCommonEffect(stored, 1));
        ImputationPlan plan = ImputationPlan.of(
                trial,
                arms,
                path.equals("calibrated") ? Imputation.completeCensoredTimes() : Imputation.mapCensoredTimes(),
                1);
        int[] everyone = trial.rows(patient -> true);
        Refits refits = new Refits(
                trial,
                plan.moving(),
                plan.limits(),
                Regressors.strata(trial, path.equals("strata") ? List.of("site") : List.of(), everyone),
                Regressors.design(
                        trial, path.equals("covariate") ? List.of("x") : List.of(), everyone, "", warning -> {}),
                Ties.EFRON);
        imputer = plan.imputer();
        refitter = new Refitter(plan, refits, Execution.serial());
    }

    /** Samples the hazards. */
    @Benchmark
    public HazardDraws sample() {
        return new Chains(1, DRAWS, 0, 1).run(model, Execution.serial());
    }

    /** Imputes. */
    @Benchmark
    public Imputer impute() {
        for (int draw = 0; draw < DRAWS; draw++) {
            imputer.load(draw);
            imputer.impute(-0.7);
        }
        return imputer;
    }

    /** Imputes, refits and pools, as often as the fixed point or the inverted test needs. */
    @Benchmark
    public Inferred infer() {
        IntervalRule rule = path.equals("calibrated") ? IntervalRule.INVERT_TEST : IntervalRule.FIXED_POINTS;
        return new Inference(rule, Pooling.rubin(), 0.95).infer(refitter);
    }
}
