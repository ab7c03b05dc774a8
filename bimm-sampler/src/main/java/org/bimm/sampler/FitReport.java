package org.bimm.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.RestrictedMeanInterval;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalDraws;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.inference.CurveSampler;
import org.bimm.sampler.internal.inference.DrawFits;
import org.bimm.sampler.internal.inference.Inferred;
import org.bimm.sampler.internal.inference.Pooled;
import org.bimm.sampler.internal.inference.PooledSurvival;
import org.bimm.sampler.internal.inference.WholeTrials;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.Sampling;
import org.bimm.sampler.internal.posterior.SuppliedModel;
import org.bimm.sampler.internal.summary.AcceptanceRates;
import org.bimm.sampler.internal.summary.Amplification;
import org.bimm.sampler.internal.summary.ModelSummary;
import org.bimm.sampler.internal.summary.MonteCarloError;
import org.bimm.sampler.internal.summary.PathReview;
import org.bimm.sampler.internal.summary.PoolingSummary;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** Writes what a {@link Fitting} found into its result: the outputs, the draws, the curves, and the warnings about the interval. */
final class FitReport {
    private FitReport() {}

    static void write(ImputationPlan plan, Inferred inferred, Chains chains, Settings settings, Result.Builder result) {
        report(plan, inferred, chains, result);
        result.attach(Posterior.class, () -> Posterior.of(plan, inferred, chains));
        attachCurves(inferred, settings, result);
        result.attach(
                PathReview.class, () -> PathReview.of(plan, inferred.estimate().logHazardRatio(), chains.seed()));
        attachTrials(inferred, settings, result);
        if (inferred.curve() != null) {
            result.attach(SearchCurve.class, inferred.curve());
        }
        if (plan.usesEffect() && !inferred.invertsTest()) {
            result.warn(
                    settings.find(Settings.BOOTSTRAP).orElse(0) > 0
                            ? "The published fixed points ignore that the hazard ratio feeds back into its own imputation. The bootstrap mends its interval, but its posterior is still too narrow. Use that of bimm-robust."
                            : "The published fixed points ignore that the hazard ratio feeds back into its own imputation, so its interval is too short and its p-value too small. Use those of bimm-robust.");
        }
        warnOfInterval(inferred, result);
    }

    private static void attachCurves(Inferred inferred, Settings settings, Result.Builder result) {
        Trial trial = inferred.refitter().imputation().trial();
        List<Double> times = settings.get(Settings.TIMES);
        Result curves = Result.builder()
                .attach(
                        AdjustedSurvival.class,
                        () -> AdjustedSurvival.of(
                                trial, settings, (arm, horizon) -> PooledSurvival.of(inferred, arm, times, horizon)))
                .attach(
                        SurvivalDraws.class,
                        () -> CurveSampler.draw(
                                inferred, SurvivalDraws.grid(trial, settings), settings.get(Settings.SEED)))
                .estimated(inferred.estimate());
        result.attach(
                        AdjustedSurvival.class,
                        () -> curves.attachment(AdjustedSurvival.class).orElseThrow())
                .attach(
                        SurvivalDraws.class,
                        () -> curves.attachment(SurvivalDraws.class).orElseThrow())
                .attach(
                        RestrictedMeanInterval.class,
                        () -> RestrictedMeanInterval.of(curves, settings.get(Settings.LEVEL))
                                .orElseThrow());
    }

    private static void attachTrials(Inferred inferred, Settings settings, Result.Builder result) {
        int size = settings.get(BimmSettings.IMPUTATIONS);
        if (size == 0) {
            result.attach(ImputedTrials.class, () -> ImputedTrials.NONE);
            return;
        }
        WholeTrials trials = new WholeTrials(inferred, settings.get(Settings.LEVEL));
        trials.warning().ifPresent(result::add);
        result.attach(ImputedTrials.class, () -> new ImputedTrials(trials, size));
    }

    private static void report(ImputationPlan plan, Inferred inferred, Chains chains, Result.Builder result) {
        List<ArmModel> models =
                plan.arms().stream().map(arm -> arm.draws().model()).toList();
        boolean exact = models.stream().allMatch(ArmModel::isExact);
        boolean supplied = models.get(0) instanceof SuppliedModel;
        Pooled pooled = inferred.fits().pooled();
        result.report(ModelSummary.of(models, plan.trial()))
                .report(new PoolingSummary(
                        pooled, exact || supplied ? 0 : chains.warmup(), inferred.feedback(), inferred.invertsTest()));
        if (!supplied) {
            result.attach(Sampling.class, () -> new Sampling(models, chains));
        }
        Amplification amplification = Amplification.of(
                inferred.amplification(),
                Arrays.stream(plan.moving()).mapToObj(plan.trial()::patient).toList());
        result.report(amplification);
        amplification.warning().ifPresent(result::add);
        if (exact) {
            result.report(new MonteCarloError(inferred.feedback() * Math.sqrt(pooled.between() / pooled.used())));
        }
        inferred.fits().searches().ifPresent(result::report);
        Map<String, Double> rates = Posterior.acceptanceRates(plan);
        if (!rates.isEmpty()) {
            result.report(new AcceptanceRates(rates));
        }
    }

    private static void warnOfInterval(Inferred inferred, Result.Builder result) {
        DrawFits fits = inferred.fits();
        int failed = fits.size() - fits.fitted().length;
        if (failed > 0) {
            result.add(new Warning(
                    Severity.CAUTION,
                    fits.fault(),
                    "In " + failed + " of " + fits.size() + " draws " + fits.fault()
                            + ". They are left out, which makes the interval a little too short."));
        }
        if (Double.isNaN(inferred.estimate().standardError())) {
            result.warn("The interval is unbounded: no hazard ratio "
                    + (Double.isInfinite(inferred.estimate().logLower()) ? "below" : "above")
                    + " the estimate can be ruled out, because the arms' treatment differs too little.");
        }
        if (!inferred.firmLimits()) {
            result.warn(
                    "A limit of the interval is ill determined: the test that it inverts changes little near it, or turns back. Hazard ratios well beyond it may fit the data too.");
        }
    }
}
