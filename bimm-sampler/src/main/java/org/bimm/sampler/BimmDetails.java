package org.bimm.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.draws.Draws;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.RestrictedMeanInterval;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.Maps;
import org.bimm.internal.Streams;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.Imputation;
import org.bimm.sampler.internal.imputation.Unswitched;
import org.bimm.sampler.internal.inference.DrawFits;
import org.bimm.sampler.internal.inference.Inferred;
import org.bimm.sampler.internal.inference.Pooled;
import org.bimm.sampler.internal.inference.PooledSurvival;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.trial.Trial;

/** Writes what a BIMM method found into its result: the details, the draws and the curves. */
final class BimmDetails {
    private BimmDetails() {}

    /** Returns the estimate. */
    static Estimate record(Inferred inferred, Imputation imputation, BimmOptions options, Result.Builder result) {
        DrawFits fits = inferred.fits();
        Pooled pooled = fits.pooled();
        List<ArmModel> models =
                imputation.arms().stream().map(arm -> arm.draws().model()).toList();
        boolean exact = models.stream().allMatch(ArmModel::isExact);
        result.detail("model", models.get(0).name())
                .detail("draws", pooled.used())
                .detail("warmup", exact ? 0 : options.chains().warmup())
                .detail("within", pooled.within())
                .detail("between", pooled.between())
                .detail("imputation_share", pooled.between() / (pooled.within() + pooled.between()));
        if (exact) {
            result.detail("mcse", inferred.feedback() * Math.sqrt(pooled.between() / pooled.used()));
        }
        describe(models.get(0), imputation.trial()).forEach(result::detail);
        if (models.size() > 1) {
            result.detail("experimental", describe(models.get(1), imputation.trial()));
        }
        inferred.details().forEach(result::detail);
        if (inferred.curve() != null) {
            result.attach(SearchCurve.class, inferred.curve());
        }
        PooledSurvival survival = new PooledSurvival(
                imputation, inferred, AdjustedSurvival.horizon(imputation.trial(), options.outcome()));
        result.attach(Posterior.class, () -> posterior(imputation, inferred, options))
                .attach(AdjustedSurvival.class, survival::curves)
                .attach(ImputedTrials.class, () -> new ImputedTrials(imputation, inferred, options.imputations()));
        if (imputation.usesEffect()) {
            result.attach(RestrictedMeanInterval.class, () -> survival.interval(options.level()));
        }
        BimmWarnings.ofInference(inferred, pooled, result);
        return inferred.estimate();
    }

    private static Map<String, Object> describe(ArmModel model, Trial trial) {
        Map<String, Object> statistics = new LinkedHashMap<>();
        ArmData data = model.data();
        for (Transition transition : Transition.values()) {
            List<Integer> events = new ArrayList<>();
            double[] exposure = new double[data.pieces()];
            for (int j = 0; j < exposure.length; j++) {
                events.add(data.events(transition, j));
                exposure[j] = data.exposure(transition, j);
            }
            statistics.put(transition.symbol(), Maps.ordered("events", events, "exposure", exposure));
        }
        Map<String, Object> details = Maps.ordered(
                "pi2", trial.summary(data.arm()).pi2(), "cuts", data.cuts().inner());
        details.putAll(PriorRecord.of(model));
        details.put("sufficient_statistics", statistics);
        return details;
    }

    private static Posterior posterior(Imputation imputation, Inferred inferred, BimmOptions options) {
        DrawFits fits = inferred.fits();
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (Unswitched arm : imputation.arms()) {
            List<String> names = arm.draws().model().variables();
            for (int v = 0; v < names.size(); v++) {
                columns.put(names.get(v), arm.draws().column(v));
            }
            double[][] source = arm.draws().hazard(arm.source());
            for (int j = 0; j < source.length && arm.isImplied(); j++) {
                double[] implied = source[j].clone();
                Arrays.setAll(implied, k -> implied[k] * arm.factor().applyAsDouble(fits.imputedWith()[k]));
                columns.put(arm.data().variable(Transition.DEATH_WITHOUT_SWITCH, j), implied);
            }
        }
        columns.put("log_hr", fits.logHazardRatio());
        columns.put("log_hr_variance", fits.variance());
        return new Posterior(
                Draws.of(options.chains().chains(), columns),
                () -> inferred.posterior(Streams.of(options.seed(), "posterior", 0)),
                imputation.arms().stream()
                        .map(arm -> new HazardFit(arm.draws(), arm.isImplied()))
                        .toList());
    }
}
