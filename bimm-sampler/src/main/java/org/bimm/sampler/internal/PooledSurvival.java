package org.bimm.sampler.internal;

import java.util.function.Function;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;

/** Each arm's Kaplan-Meier curve, pooled over the imputations of evenly spaced draws. */
public final class PooledSurvival {
    /** With this many, Monte Carlo error adds well under 1% to the variance of a restricted mean. */
    private static final int MOST_DRAWS = 200;

    private PooledSurvival() {}

    /**
     * Pools. Where everyone switched there are no standard errors, since they would miss the feedback of the hazard
     * ratio into its own imputation.
     *
     * @param logHazardRatio for each draw, the value to impute with where everyone switched; NaN to skip the draw
     */
    public static AdjustedSurvival of(Imputation plan, double[][][] hazards, double[] logHazardRatio, double horizon) {
        int[] usable = IntStream.range(0, logHazardRatio.length)
                .filter(draw -> !Double.isNaN(logHazardRatio[draw]))
                .toArray();
        int count = Math.min(MOST_DRAWS, usable.length);
        DrawFitter fitter = new DrawFitter(plan).complete("survival", 0);
        // A sorted trial has its control patients first.
        int controls = plan.trial.summary(Arm.CONTROL).patients();
        AdjustedData observed = AdjustedData.observed(plan.trial);
        Function<Arm, SurvivalCurve> curve = arm -> plan.switchers(arm).isEmpty()
                ? SurvivalCurve.of(KaplanMeier.of(observed.survivalData(arm)), horizon, true)
                : SurvivalCurve.pooled(
                        count,
                        k -> {
                            int draw = usable[(int) ((long) k * usable.length / count)];
                            fitter.load(hazards, draw);
                            fitter.impute(logHazardRatio[draw]);
                            return KaplanMeier.of(
                                    arm == Arm.CONTROL
                                            ? fitter.rows(0, controls)
                                            : fitter.rows(controls, plan.trial.size()));
                        },
                        plan.trial.summary(arm).longestFollowUp(),
                        horizon,
                        !plan.needsFixedPoint());
        return new AdjustedSurvival(horizon, curve.apply(Arm.CONTROL), curve.apply(Arm.EXPERIMENTAL));
    }
}
