package org.bimm.sampler;

import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.trial.Trial;

/**
 * The Bayesian imputed multiplicative method of Zhao, Li, Luo and Bai (arXiv 2401.17008). Immutable.
 *
 * <pre>{@code
 * BimmFit fit = Bimm.builder().chains(8).seed(42).build().fit(trial);
 * double hazardRatio = fit.estimate().hazardRatio();
 * }</pre>
 */
public final class Bimm {
    private final Estimator estimator;
    private final Settings settings;

    private Bimm(Estimator estimator, Settings settings) {
        this.estimator = estimator;
        this.settings = settings;
    }

    /** Starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns {@code bimm}, the method as published, for use beside other estimators. */
    public static Estimator published() {
        return Pipeline.published();
    }

    /**
     * Returns {@code bimm-calibrated}, our variant. It completes censored switchers' times, which removes a bias, and
     * where everyone switched it inverts a test, which gives an interval with the coverage that it claims.
     */
    public static Estimator calibrated() {
        return Pipeline.calibrated();
    }

    /**
     * Returns {@code bimm-robust}, the method that we recommend. It holds when switchers wait, when hazards are not flat, and
     * however few stay.
     */
    public static Estimator robust() {
        return Pipeline.robust();
    }

    /** Analyses a trial. The result depends on the trial's content and the settings alone. */
    public BimmFit fit(Trial trial) {
        return new BimmFit(estimator.estimate(trial, settings));
    }

    /** Gathers settings. Each method throws {@link InvalidInputException} for a senseless value. */
    public static final class Builder {
        private Settings settings = Settings.defaults();

        private Estimator method = published();

        private Builder() {}

        /** Sets the number of chains; 8 by default. */
        public Builder chains(int chains) {
            return set(BimmSettings.CHAINS, chains);
        }

        /** Sets the draws kept per chain; 1,500 by default. */
        public Builder draws(int draws) {
            return set(BimmSettings.DRAWS, draws);
        }

        /** Sets the seed; 1 by default. */
        public Builder seed(long seed) {
            return set(Settings.SEED, seed);
        }

        /** Sets the inner cuts, in the trial's unit of time. */
        public Builder cuts(double... inner) {
            return set(BimmSettings.CUTS, Cuts.of(inner));
        }

        /** Sets the Gamma prior of every piece. The rate is in the trial's unit of time. */
        public Builder prior(double shape, double rate) {
            return set(BimmSettings.PRIOR, new GammaPrior(shape, rate));
        }

        /** Sets the hazard model. */
        public Builder model(HazardModel model) {
            return set(BimmSettings.MODEL, model);
        }

        /** Sets the number of threads; one per processor by default. */
        public Builder threads(int threads) {
            settings = settings.withExecution(Execution.onThreads(threads));
            return this;
        }

        /** Sets any of {@link Settings} and {@link BimmSettings}. */
        public <T> Builder set(Setting<T> key, T value) {
            settings = settings.with(key, value);
            return this;
        }

        /** Chooses {@link Bimm#calibrated} in place of the method as published. */
        public Builder calibrated() {
            method = Bimm.calibrated();
            return this;
        }

        /** Chooses {@link Bimm#robust} in place of the method as published. */
        public Builder robust() {
            method = Bimm.robust();
            return this;
        }

        /** Chooses any pipeline in place of the method as published. */
        public Builder pipeline(Pipeline pipeline) {
            method = pipeline;
            return this;
        }

        /** Returns the method with these settings. */
        public Bimm build() {
            return new Bimm(method, settings);
        }
    }
}
