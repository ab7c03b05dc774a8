package org.bimm.sampler;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.estimate.Variant;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.stage.Bridge;
import org.bimm.stage.Imputation;
import org.bimm.stage.IntervalRule;
import org.bimm.stage.Model;
import org.bimm.stage.Pooling;
import org.bimm.stage.Refit;
import org.bimm.trial.Trial;

/**
 * A BIMM method, as a value that joins stages: a {@link Model}, an {@link Imputation}, a {@link Refit}, a {@link Pooling} and an {@link
 * IntervalRule}. Any of them can be replaced. Immutable.
 *
 * <pre>{@code
 * Pipeline mine = Pipeline.robust().named("robust-smooth").withHazards(HazardModels.smooth());
 * Estimate estimate = mine.fit(trial, Settings.defaults()).estimate();
 * }</pre>
 */
public final class Pipeline implements BimmMethod {
    private static final String CROSSOVER = "semi-Markov";
    private static final String LIKE_STAYERS = "Switchers would fare like stayers; if all switch, one common HR.";
    private static final String BRIDGED =
            "Switchers are like stayers, given confounders, and gain about the overall effect.";

    private static final Pipeline PUBLISHED = of(
                    "bimm",
                    Model.separateHazards(HazardModels.independent()),
                    Imputation.mapCensoredTimes(),
                    IntervalRule.FIXED_POINTS)
            .describedAs("Bayesian imputed multiplicative method", Standing.ADJUSTED);

    private static final Pipeline CALIBRATED = of(
                    "bimm-calibrated",
                    Model.separateHazardsCutByStayers(HazardModels.independent()),
                    Imputation.completeCensoredTimes(),
                    IntervalRule.INVERT_TEST)
            .describedAs("BIMM with completed censored times and test inversion", Standing.REFINED);

    private static final Pipeline ROBUST = of(
                    "bimm-robust",
                    Model.sharedShape(HazardModels.independent(), Bridge.normal()),
                    Imputation.completeCensoredTimes(),
                    IntervalRule.INVERT_TEST)
            .describedAs("BIMM with one hazard shape and a bridge to randomisation", Standing.RECOMMENDED);

    private final Label label;
    private final Model model;
    private final Imputation imputation;
    private final Refit refit;
    private final Pooling pooling;
    private final IntervalRule intervalRule;

    private record Label(String name, String title, Standing standing) {}

    private Pipeline(
            Label label, Model model, Imputation imputation, Refit refit, Pooling pooling, IntervalRule intervalRule) {
        this.label = label;
        this.model = Objects.requireNonNull(model, "model");
        this.imputation = Objects.requireNonNull(imputation, "imputation");
        this.refit = Objects.requireNonNull(refit, "refit");
        this.pooling = Objects.requireNonNull(pooling, "pooling");
        this.intervalRule = Objects.requireNonNull(intervalRule, "intervalRule");
    }

    /** Joins these stages, with {@link Refit#cox} and {@link Pooling#rubin}. */
    public static Pipeline of(String name, Model model, Imputation imputation, IntervalRule intervalRule) {
        return new Pipeline(
                new Label(name, name, Standing.REFINED), model, imputation, Refit.cox(), Pooling.rubin(), intervalRule);
    }

    /** Returns {@code bimm}, the method as published. */
    public static Pipeline published() {
        return PUBLISHED;
    }

    /** Returns {@code bimm-calibrated}; see {@link Bimm#calibrated}. */
    public static Pipeline calibrated() {
        return CALIBRATED;
    }

    /** Returns {@code bimm-robust}; see {@link Bimm#robust}. */
    public static Pipeline robust() {
        return ROBUST;
    }

    /** Returns the pipeline of a method, or of the method that it is a {@link Variant} of; nothing if it has none. */
    public static Optional<Pipeline> behind(Estimator method) {
        if (method instanceof Variant variant) {
            return behind(variant.method());
        }
        return method instanceof BimmMethod own ? Optional.of(own.pipeline()) : Optional.empty();
    }

    /** Returns a copy under another name, which is its title too. Its standing is {@link Standing#REFINED}. */
    public Pipeline named(String name) {
        return new Pipeline(new Label(name, name, Standing.REFINED), model, imputation, refit, pooling, intervalRule);
    }

    /** Returns a copy with this name in full, and this standing. */
    public Pipeline describedAs(String title, Standing standing) {
        return new Pipeline(new Label(label.name(), title, standing), model, imputation, refit, pooling, intervalRule);
    }

    /** Returns a copy with another model. */
    public Pipeline withModel(Model other) {
        return new Pipeline(label, other, imputation, refit, pooling, intervalRule);
    }

    /** Returns a copy with another prior of the hazards. {@link BimmSettings#MODEL}, where it is given, goes before it. */
    public Pipeline withHazards(HazardModel hazards) {
        return withModel(model.withHazards(hazards));
    }

    /**
     * Returns a copy with another bridge.
     *
     * @throws InvalidInputException if its model has none
     */
    public Pipeline withBridge(Bridge bridge) {
        return withModel(model.withBridge(bridge));
    }

    /** Returns a copy with another imputation. */
    public Pipeline withImputation(Imputation other) {
        return new Pipeline(label, model, other, refit, pooling, intervalRule);
    }

    /** Returns a copy with another refit. */
    public Pipeline withRefit(Refit other) {
        return new Pipeline(label, model, imputation, other, pooling, intervalRule);
    }

    /** Returns a copy with another pooling. */
    public Pipeline withPooling(Pooling other) {
        return new Pipeline(label, model, imputation, refit, other, intervalRule);
    }

    /** Returns a copy with another rule for the interval. */
    public Pipeline withIntervalRule(IntervalRule other) {
        return new Pipeline(label, model, imputation, refit, pooling, other);
    }

    /** Returns the model that it samples under these settings. */
    public Model model(Settings settings) {
        return settings.given().contains(BimmSettings.MODEL)
                ? model.withHazards(settings.get(BimmSettings.MODEL))
                : model;
    }

    /** Returns the imputation. */
    public Imputation imputation() {
        return imputation;
    }

    /** Returns the refit. */
    public Refit refit() {
        return refit;
    }

    /** Returns the pooling. */
    public Pooling pooling() {
        return pooling;
    }

    /** Returns the rule for the interval. */
    public IntervalRule intervalRule() {
        return intervalRule;
    }

    /** Analyses a trial. */
    public BimmFit fit(Trial trial, Settings settings) {
        return new BimmFit(estimate(trial, settings));
    }

    /**
     * Analyses a trial with draws from another sampler in place of its own.
     *
     * @throws InvalidInputException if the draws do not fit the model, or a setting asks for something of our sampler
     */
    public BimmFit fit(Trial trial, Settings settings, Hazards draws) {
        Estimator supplied = new Estimator() {
            @Override
            public String name() {
                return label.name();
            }

            @Override
            public Set<Setting<?>> settings() {
                return Pipeline.this.settings();
            }

            @Override
            public Estimate compute(Trial sorted, Settings own, Result.Builder result) {
                return new Fitting(Pipeline.this, sorted, own, Optional.of(draws), result).estimate();
            }
        };
        return new BimmFit(supplied.estimate(trial, settings));
    }

    /**
     * Draws from the prior that it would use for a trial. It reads only the {@link Prior#settings}.
     *
     * @throws org.bimm.NotEstimableException if a plug-in's prior cannot be drawn from
     */
    public Prior prior(Trial trial, Settings settings) {
        return new Prior(this, trial, settings);
    }

    @Override
    public Pipeline pipeline() {
        return this;
    }

    @Override
    public String name() {
        return label.name();
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(label.title(), CROSSOVER, model.bridge().isPresent() ? BRIDGED : LIKE_STAYERS);
    }

    @Override
    public Standing standing() {
        return label.standing();
    }

    @Override
    public Set<Setting<?>> settings() {
        return BimmSettings.readBy(model);
    }

    @Override
    public Map<Setting<?>, String> refusals(Settings settings) {
        Map<Setting<?>, String> refusals = new LinkedHashMap<>();
        model(settings).conflict().ifPresent(why -> refusals.put(BimmSettings.MODEL, why));
        return refusals;
    }

    /** Returns the settings with its own hazard model, unless they name one. */
    @Override
    public Settings applied(Settings settings) {
        HazardModel own = model(settings).hazards();
        return own.equals(settings.get(BimmSettings.MODEL)) ? settings : settings.with(BimmSettings.MODEL, own);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        return new Fitting(this, trial, settings, BimmSettings.suppliedDraws(settings), result).estimate();
    }

    @Override
    public String toString() {
        return label.name();
    }
}
