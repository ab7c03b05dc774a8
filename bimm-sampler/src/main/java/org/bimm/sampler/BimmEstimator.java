package org.bimm.sampler;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bimm.NotEstimableException;
import org.bimm.draws.Draws;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.ArmModel;
import org.bimm.sampler.internal.Centre;
import org.bimm.sampler.internal.Chains;
import org.bimm.sampler.internal.DrawFits;
import org.bimm.sampler.internal.Imputation;
import org.bimm.sampler.internal.Pooled;
import org.bimm.sampler.internal.PooledSurvival;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/** BIMM from end to end: sample the hazards, impute and refit for each draw, and pool. */
final class BimmEstimator implements Estimator {
    /** Leaving out draws without a fit pulls the estimate inwards, so only a few may be. */
    private static final double MOST_FAILED = 0.01;

    @Override
    public String name() {
        return "bimm";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Bayesian imputed multiplicative method",
                "semi-Markov",
                "Switchers would fare like stayers; if all switch, one common HR.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(
                Settings.ADJUST,
                Settings.EFFECT_MODIFIER,
                BimmSettings.CUTS,
                BimmSettings.PIECES,
                BimmSettings.PRIOR,
                BimmSettings.MODEL,
                BimmSettings.CHAINS,
                BimmSettings.DRAWS,
                BimmSettings.WARMUP);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        List<ArmModel> arms = new ArrayList<>();
        for (Arm arm : settings.get(Settings.ADJUST).arms()) {
            arms.add(ArmModels.of(trial, arm, settings));
        }
        Chains chains = new Chains(
                settings.get(BimmSettings.CHAINS),
                settings.get(BimmSettings.DRAWS),
                settings.get(BimmSettings.WARMUP),
                settings.get(Settings.SEED));
        double[][][] hazards = new double[arms.size()][][];
        Arrays.setAll(hazards, a -> chains.run(arms.get(a), settings.execution()));
        Imputation plan = new Imputation(trial, arms, settings);
        Centre centre = new Centre(plan, hazards);
        AdjustedData typical = centre.data(centre.logHazardRatio());
        // This one general fit explains collinearity and monotone likelihoods, which the hot loop only detects.
        OutcomeModel.fit(typical, settings, result);
        for (ArmModel arm : arms) {
            ArmModels.warn(arm, trial.summary(arm.arm()), settings, typical, result);
        }

        DrawFits fits = DrawFits.of(plan, hazards, centre, settings.execution());
        Pooled pooled = Pooled.of(fits.logHazardRatio, fits.variance);
        requireFits(pooled, chains.total(), plan.needsFixedPoint(), result);
        result.detail("model", arms.get(0).model().name())
                .detail("draws", pooled.used())
                .detail("warmup", arms.get(0).isExact() ? 0 : chains.warmup())
                .detail("within", pooled.within())
                .detail("between", pooled.between())
                .detail("imputation_share", pooled.between() / (pooled.within() + pooled.between()));
        if (arms.get(0).isExact()) {
            result.detail("mcse", Math.sqrt(pooled.between() / pooled.used()));
        }
        ArmModels.describe(arms.get(0), trial.summary(Arm.CONTROL)).forEach(result::detail);
        if (arms.size() > 1) {
            result.detail("experimental", ArmModels.describe(arms.get(1), trial.summary(Arm.EXPERIMENTAL)));
        }
        if (plan.needsFixedPoint()) {
            result.detail("fixed_point", fits.searchSummary()).attach(SearchCurve.class, centre::curve);
            result.warn(
                    "Everyone who progressed switched (pi2 = 1), so the estimate rests on an assumption that the data cannot test: that the effect after switching matches the overall one. The published interval is then too short, and its p-value too small.");
        } else if (settings.given().contains(Settings.EFFECT_MODIFIER)) {
            result.warn(
                    "BIMM uses --effect-modifier only when everyone who progressed switched, so it has no effect here.");
        }
        result.attach(Posterior.class, () -> posterior(plan, arms, hazards, fits, chains.chains()));
        result.attach(
                AdjustedSurvival.class,
                () -> PooledSurvival.of(plan, hazards, fits.logHazardRatio, AdjustedSurvival.horizon(trial, settings)));
        return Estimate.wald(pooled.estimate(), pooled.standardError(), settings.get(Settings.LEVEL));
    }

    private static void requireFits(Pooled pooled, int draws, boolean searches, Result.Builder result) {
        int failed = draws - pooled.used();
        String fault = failed + " of " + draws + " draws "
                + (searches ? "the fixed point does not exist" : "the likelihood of the imputed trial is monotone");
        if (failed > MOST_FAILED * draws) {
            throw new NotEstimableException("in " + fault);
        }
        if (failed > 0) {
            result.warn("In " + fault + ". They are left out, which makes the interval a little too short.");
        }
    }

    private static Posterior posterior(
            Imputation plan, List<ArmModel> arms, double[][][] hazards, DrawFits fits, int chains) {
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int a = 0; a < arms.size(); a++) {
            ArmModel arm = arms.get(a);
            List<String> names = arm.variables();
            for (int v = 0; v < names.size(); v++) {
                columns.put(names.get(v), hazards[a][v]);
            }
            int pieces = arm.cuts().pieces();
            for (int j = 0; j < pieces && arm.everyoneSwitched(); j++) {
                double[] switched = hazards[a][Transition.DEATH_AFTER_SWITCH.index(j, pieces)];
                double[] implied = new double[switched.length];
                Arrays.setAll(implied, k -> switched[k] * plan.ratio(arm.arm(), fits.logHazardRatio[k]));
                columns.put(arm.variable(Transition.DEATH_WITHOUT_SWITCH, j), implied);
            }
        }
        columns.put("log_hr", fits.logHazardRatio);
        columns.put("log_hr_variance", fits.variance);
        return new Posterior(
                Draws.of(chains, columns), arms.stream().map(HazardFit::new).toList());
    }
}
