package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.RestrictedMeanInterval;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.internal.Stats;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/** Each arm's Kaplan-Meier curve, pooled over the imputations of evenly spaced draws. */
public final class PooledSurvival {
    /** With this many, Monte Carlo error adds well under 1% to the variance of a restricted mean. */
    private static final int MOST_DRAWS = 200;

    /** Up to this feedback, the pooled errors of a curve miss little of it. */
    private static final double SLIGHT_FEEDBACK = 1.1;

    private final ImputationPlan imputation;
    private final Inferred inferred;
    private final double horizon;
    private final int[] draws;

    public PooledSurvival(ImputationPlan imputation, Inferred inferred, double horizon) {
        this.imputation = imputation;
        this.inferred = inferred;
        this.horizon = horizon;
        int[] usable = inferred.fits().fitted();
        int count = Math.min(MOST_DRAWS, usable.length);
        draws = IntStream.range(0, count)
                .map(k -> usable[(int) ((long) k * usable.length / count)])
                .toArray();
    }

    /** Returns the curves. They have standard errors unless those would miss much of the hazard ratio's feedback. */
    public AdjustedSurvival curves() {
        boolean withErrors =
                !imputation.usesEffect() || (inferred.invertsTest() && inferred.feedback() < SLIGHT_FEEDBACK);
        Trial trial = imputation.trial();
        Function<Arm, SurvivalCurve> curve = arm -> isImputed(arm)
                ? SurvivalCurve.pooled(
                        draws.length,
                        imputed(arm, this::imputedWith),
                        trial.summary(arm).longestFollowUp(),
                        horizon,
                        withErrors)
                : SurvivalCurve.of(observed(arm), horizon, true);
        return new AdjustedSurvival(horizon, curve.apply(Arm.CONTROL), curve.apply(Arm.EXPERIMENTAL));
    }

    /**
     * Returns the interval of the gain in restricted mean. Where a test was inverted, each limit is the pooled one when
     * imputing with the hazard ratio at its own limit. That takes the two measures to err together, as they nearly do.
     */
    public RestrictedMeanInterval interval(double level) {
        double critical = Stats.criticalValue(level);
        Estimate estimate = inferred.estimate();
        if (inferred.invertsTest()) {
            return new RestrictedMeanInterval(
                    limitAt(estimate.logUpper(), -critical), limitAt(estimate.logLower(), critical));
        }
        Pooled gain = gain(this::imputedWith);
        return new RestrictedMeanInterval(
                gain.estimate() - critical * gain.standardError(), gain.estimate() + critical * gain.standardError());
    }

    private double limitAt(double b, double z) {
        if (Double.isInfinite(b)) {
            return Double.NaN;
        }
        Pooled gain = gain(draw -> b);
        return gain.estimate() + z * gain.standardError();
    }

    private Pooled gain(IntToDoubleFunction logHazardRatio) {
        double[] gains = new double[draws.length];
        double[] variances = new double[draws.length];
        for (Arm arm : Arm.values()) {
            boolean imputed = isImputed(arm);
            IntFunction<KaplanMeier> curves = imputed ? imputed(arm, logHazardRatio) : k -> observed(arm);
            double mean = 0;
            double variance = 0;
            for (int k = 0; k < draws.length; k++) {
                if (imputed || k == 0) {
                    KaplanMeier curve = curves.apply(k);
                    mean = curve.restrictedMean(horizon);
                    variance = curve.restrictedMeanVariance(horizon);
                }
                gains[k] += arm == Arm.CONTROL ? -mean : mean;
                variances[k] += variance;
            }
        }
        return Pooled.of(gains, variances);
    }

    /** The curves must be asked for in order, since they take their random numbers from one stream. */
    private IntFunction<KaplanMeier> imputed(Arm arm, IntToDoubleFunction logHazardRatio) {
        Imputer imputer = imputation.imputer();
        imputer.useStream("survival", 0);
        return k -> {
            imputer.load(draws[k]);
            imputer.impute(logHazardRatio.applyAsDouble(draws[k]));
            return KaplanMeier.of(imputation.rows(imputer, arm));
        };
    }

    private double imputedWith(int draw) {
        return inferred.fits().imputedWith()[draw];
    }

    private boolean isImputed(Arm arm) {
        return Arrays.stream(imputation.moving())
                .anyMatch(row -> imputation.trial().patient(row).arm() == arm);
    }

    private KaplanMeier observed(Arm arm) {
        return KaplanMeier.of(AdjustedData.observed(imputation.trial()).survivalData(arm));
    }
}
