package org.bimm.sampler.internal.inference;

import java.util.List;
import java.util.function.IntFunction;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;

/** Each arm's Kaplan-Meier curve, pooled over the imputations of evenly spaced draws. */
public final class PooledSurvival {
    /** With this many, Monte Carlo error adds well under 1% to the variance of a restricted mean. */
    private static final int MOST_DRAWS = 200;

    /** Up to this feedback, the pooled errors of a curve miss little of it. */
    private static final double SLIGHT_FEEDBACK = 1.1;

    private PooledSurvival() {}

    /** Returns an arm's curve, with steps at these times too. It has standard errors unless those would miss much of the hazard ratio's feedback. */
    public static SurvivalCurve of(Inferred inferred, Arm arm, List<Double> times, double horizon) {
        ImputationPlan plan = inferred.refitter().imputation();
        if (!plan.moves(arm)) {
            return SurvivalCurve.of(
                    KaplanMeier.of(AdjustedData.observed(plan.trial()).survivalData(arm)), horizon, true);
        }
        int[] draws = inferred.fits().evenlySpaced(MOST_DRAWS);
        boolean withErrors = !plan.usesEffect() || (inferred.invertsTest() && inferred.feedback() < SLIGHT_FEEDBACK);
        return SurvivalCurve.pooled(
                draws.length,
                imputed(inferred, arm, draws),
                plan.trial().summary(arm).longestFollowUp(),
                times,
                horizon,
                withErrors);
    }

    /** The curves must be asked for in order, since they take their random numbers from one stream. */
    private static IntFunction<KaplanMeier> imputed(Inferred inferred, Arm arm, int[] draws) {
        ImputationPlan plan = inferred.refitter().imputation();
        Imputer imputer = plan.imputer();
        imputer.useStream("survival", 0);
        return k -> {
            imputer.load(draws[k]);
            imputer.impute(inferred.fits().imputedWith()[draws[k]]);
            return KaplanMeier.of(plan.rows(imputer, arm));
        };
    }
}
