package org.bimm.baseline;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.bimm.baseline.internal.switching.LogisticSwitching;
import org.bimm.baseline.internal.switching.SwitchModelUsed;
import org.bimm.baseline.internal.switching.SwitchingModel;
import org.bimm.baseline.internal.weighting.Positivity;
import org.bimm.baseline.internal.weighting.WeightedRows;
import org.bimm.baseline.internal.weighting.Weights;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.trial.Arm;
import org.bimm.trial.SwitchTiming;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/**
 * Inverse probability weighting. At each death, those at risk are weighted by the stabilised inverse probability of
 * their own history of switching. IPCW (Robins and Finkelstein 2000) censors switchers at the switch. The marginal
 * structural model (Robins, Hernán and Brumback 2000) keeps their follow-up after it.
 */
final class Ipcw implements Estimator {
    private final boolean followsOn;

    private Ipcw(boolean followsOn) {
        this.followsOn = followsOn;
    }

    static Estimator censoring() {
        return new Ipcw(false);
    }

    static Estimator marginalStructural() {
        return new Ipcw(true);
    }

    @Override
    public String name() {
        return followsOn ? "msm" : "ipcw";
    }

    @Override
    public MethodInfo info() {
        return followsOn
                ? new MethodInfo(
                        "Marginal structural model",
                        "Markov",
                        "As ipcw, and a switch multiplies the hazard by one factor.")
                : new MethodInfo(
                        "Inverse probability of censoring weighting",
                        "none",
                        "No unmeasured confounding; at any value of the confounders, some do not switch.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(
                Settings.ADJUST,
                Settings.SWITCH_COVARIATES,
                BaselineSettings.SWITCH_MODEL,
                BaselineSettings.WEIGHT_CAP,
                BaselineSettings.WEIGHT_QUANTILE);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        Map<Arm, SwitchingModel> denominators = denominators(trial, settings, result);
        denominators.forEach((arm, model) -> Positivity.check(trial, arm, rows(trial, arm), model, result));
        List<String> covariates = settings.get(Settings.COVARIATES);
        Estimate estimate = OutcomeModel.fit(
                weighted(
                        trial,
                        denominators,
                        covariates,
                        settings,
                        Integer.MAX_VALUE,
                        result,
                        weights -> weights.report(result)),
                settings,
                result);
        attachMarginalCurves(trial, denominators, settings, Integer.MAX_VALUE, result);
        return estimate;
    }

    @Override
    public double computeResample(Trial resample, Settings settings, Result.Builder result) {
        Result.Builder unread = Result.builder();
        Map<Arm, SwitchingModel> denominators = denominators(resample, settings, unread);
        List<String> covariates = settings.get(Settings.COVARIATES);
        double estimate = OutcomeModel.logHazardRatio(
                weighted(
                        resample,
                        denominators,
                        covariates,
                        settings,
                        WeightedRows.RESAMPLE_UPDATES,
                        unread,
                        weights -> {}),
                settings,
                result);
        attachMarginalCurves(resample, denominators, settings, WeightedRows.RESAMPLE_UPDATES, result);
        return estimate;
    }

    /**
     * Weights whose numerator depends on covariates remove selection only conditionally on those covariates. The Cox model adjusts
     * for them, but a Kaplan-Meier curve does not, so it gets weights with a marginal numerator.
     */
    private void attachMarginalCurves(
            Trial trial,
            Map<Arm, SwitchingModel> denominators,
            Settings settings,
            int mostUpdates,
            Result.Builder result) {
        if (!settings.get(Settings.COVARIATES).isEmpty()) {
            result.attach(
                    AdjustedSurvival.class,
                    () -> OutcomeModel.survival(
                            weighted(
                                    trial,
                                    denominators,
                                    List.of(),
                                    settings,
                                    mostUpdates,
                                    Result.builder(),
                                    weights -> {}),
                            settings));
        }
    }

    private AdjustedData weighted(
            Trial trial,
            Map<Arm, SwitchingModel> denominators,
            List<String> covariates,
            Settings settings,
            int mostUpdates,
            Result.Builder result,
            Consumer<Weights> used) {
        WeightedRows rows = new WeightedRows(trial, settings.get(Settings.ADJUST), followsOn, mostUpdates, result);
        Map<Arm, SwitchingModel> numerators = new EnumMap<>(Arm.class);
        for (Arm arm : denominators.keySet()) {
            numerators.put(
                    arm,
                    denominators.get(arm) instanceof LogisticSwitching logistic
                            ? logistic.with(
                                    (owners, starts) -> Regressors.design(
                                            trial, covariates, owners, SwitchingModel.nameIn(arm), result::warn),
                                    SwitchingModel.nameIn(arm),
                                    result::warn)
                            : SwitchingModel.marginal(
                                    trial,
                                    rows(trial, arm),
                                    covariates,
                                    settings.get(Settings.TIES),
                                    SwitchingModel.nameIn(arm),
                                    result::warn));
        }
        Weights weights = new Weights(settings.get(BaselineSettings.WEIGHT_CAP));
        if (settings.get(BaselineSettings.WEIGHT_QUANTILE) < 1) {
            rows.of(denominators, numerators, weights);
            weights = weights.truncatedAt(settings.get(BaselineSettings.WEIGHT_QUANTILE));
        }
        AdjustedData data = rows.of(denominators, numerators, weights);
        used.accept(weights);
        return data;
    }

    private static Map<Arm, SwitchingModel> denominators(Trial trial, Settings settings, Result.Builder result) {
        Map<Arm, SwitchingModel> models = new EnumMap<>(Arm.class);
        for (Arm arm : settings.get(Settings.ADJUST).arms()) {
            if (trial.summary(arm).switches() > 0) {
                models.put(arm, denominator(trial, arm, settings, result));
            }
        }
        return models;
    }

    private static SwitchingModel denominator(Trial trial, Arm arm, Settings settings, Result.Builder result) {
        int[] rows = rows(trial, arm);
        List<String> confounders = settings.get(Settings.SWITCH_COVARIATES);
        SwitchTiming timing = SwitchTiming.of(trial, arm);
        SwitchModel choice = settings.find(BaselineSettings.SWITCH_MODEL)
                .orElse(timing.progressions() > 0 ? SwitchModel.PROGRESSION : SwitchModel.COX);
        if (timing.progressions() == 0 && confounders.isEmpty()) {
            result.warn(
                    Severity.GRAVE,
                    "Nothing explains who switches, so the weights change little and this is close to cas. Give progression times or `switch-covariates`.");
        }
        // If every switch is at progression, switching is a single decision, which a hazard on the time since entry
        // cannot describe.
        boolean allAtProgression = Arrays.stream(rows)
                .mapToObj(trial::patient)
                .noneMatch(patient -> patient.switchedEarly() || patient.waitForSwitch() > 0);
        boolean byState = choice == SwitchModel.PROGRESSION || (choice == SwitchModel.COX && allAtProgression);
        result.report(new SwitchModelUsed(
                arm,
                choice.name().toLowerCase(Locale.ROOT),
                byState
                        ? "discrete-time models of switching before and after progression"
                        : (choice == SwitchModel.COX ? "a Cox" : "a pooled logistic")
                                + " model of switching on the time since randomisation"));
        if (byState) {
            return SwitchingModel.byState(trial, rows, confounders, SwitchingModel.nameIn(arm), result::warn);
        }
        if (2 * timing.earlySwitches() < trial.summary(arm).switches()) {
            result.warn(
                    Severity.GRAVE,
                    "Most switches follow progression, but the " + (choice == SwitchModel.COX ? "Cox" : "logistic")
                            + " switching model runs on the time since entry, so its weights can be far off. Leave out `switch-model`.");
        }
        if (choice == SwitchModel.LOGISTIC) {
            return new LogisticSwitching(
                    trial,
                    rows,
                    (owners, starts) -> Regressors.designAt(
                            trial, confounders, owners, i -> starts[i], SwitchingModel.nameIn(arm), result::warn),
                    SwitchingModel.nameIn(arm),
                    result::warn);
        }
        return SwitchingModel.sinceEntry(
                trial, rows, confounders, settings.get(Settings.TIES), SwitchingModel.nameIn(arm), result::warn);
    }

    private static int[] rows(Trial trial, Arm arm) {
        return trial.rows(patient -> patient.arm() == arm);
    }
}
