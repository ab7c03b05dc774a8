package org.bimm.estimate;

import java.util.Map;
import java.util.Set;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.trial.Trial;

/**
 * A method of estimating the hazard ratio that would have been seen without switching. Users call {@link #estimate};
 * a method implements {@link #name} and {@link #compute}. Implementations keep no state, since many threads share one.
 */
public interface Estimator {
    /** Returns the name used with {@code --methods}: lower-case letters, digits and hyphens. */
    String name();

    /** Returns the method's title and assumptions. */
    default MethodInfo info() {
        return new MethodInfo(name(), "not stated", "Not stated.");
    }

    /** Returns how far we advise relying on the method. */
    default Standing standing() {
        return Standing.ADJUSTED;
    }

    /** Returns the settings that the method reads, beyond those of the {@link OutcomeModel} and the bootstrap. */
    default Set<Setting<?>> settings() {
        return Set.of();
    }

    /**
     * Returns the settings, among those given, whose values make no sense for this method, each with a sentence that says why.
     * {@link #estimate} refuses them. In a list of methods they {@linkplain SettingsRecord#forMethod apply to the others}.
     */
    default Map<Setting<?>, String> refusals(Settings settings) {
        return Map.of();
    }

    /** Returns the settings that the method runs with when it is given these. A {@link Variant} changes them, and so does a method with defaults of its own. */
    default Settings applied(Settings settings) {
        return settings;
    }

    /** Returns how many bootstrap resamples give the interval unless the user says; 0 keeps the method's own. */
    default int defaultResamples() {
        return 0;
    }

    /** Returns the same for a method whose choice depends on its settings. */
    default int defaultResamples(Settings settings) {
        return defaultResamples();
    }

    /**
     * Does the method's own work, for {@link #estimate}.
     *
     * @param trial the trial, {@linkplain Trial#sorted sorted}, with events in both arms
     * @param result takes warnings, details and attachments, which are kept even if there is no estimate
     * @throws NotEstimableException if the data cannot give an estimate
     */
    Estimate compute(Trial trial, Settings settings, Result.Builder result);

    /** Returns the log hazard ratio of a bootstrap resample. A method may skip here what only its report needs. */
    default double computeResample(Trial resample, Settings settings) {
        return computeResample(resample, settings, Result.builder());
    }

    /** Returns the same, and attaches the resample's {@link AdjustedSurvival}, from which the curves get their bands. */
    default double computeResample(Trial resample, Settings settings, Result.Builder result) {
        return compute(resample, settings, result).logHazardRatio();
    }

    /**
     * Analyses a trial. Data that cannot give an estimate, and faults in the method, give a result with the reason.
     *
     * @throws InvalidInputException if the settings do not fit the trial, as when a covariate is unknown or incomplete
     */
    default Result estimate(Trial trial, Settings settings) {
        return Estimation.run(this, trial, settings);
    }
}
