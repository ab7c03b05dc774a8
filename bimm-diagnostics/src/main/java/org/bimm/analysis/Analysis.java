package org.bimm.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.trial.Trial;

/** Several methods' results for one trial. */
public final class Analysis {
    private final Trial trial;
    private final List<Estimator> methods;
    private final Settings settings;
    private final Map<String, Result> results = new LinkedHashMap<>();

    private Analysis(Trial trial, List<Estimator> methods, Settings settings) {
        this.trial = trial;
        this.methods = List.copyOf(methods);
        this.settings = settings;
        Trial sorted = trial.sorted();
        for (Estimator method : methods) {
            results.put(method.name(), method.estimate(sorted, settings));
        }
    }

    /**
     * Runs the methods. One that gives no estimate does not stop the others.
     *
     * @throws InvalidInputException if there are no methods, or the settings do not fit the trial
     */
    public static Analysis of(Trial trial, List<Estimator> methods, Settings settings) {
        SettingsRecord.requireDistinct(methods);
        return new Analysis(trial, methods, settings);
    }

    /** Returns the trial. */
    public Trial trial() {
        return trial;
    }

    /** Returns the methods, in the order given. */
    public List<Estimator> methods() {
        return methods;
    }

    /** Returns the settings. */
    public Settings settings() {
        return settings;
    }

    /** Returns each method's result by its name, in the order given. */
    public Map<String, Result> results() {
        return Collections.unmodifiableMap(results);
    }

    /** Returns whether every method gave an estimate. */
    public boolean isComplete() {
        return results.values().stream().allMatch(Result::isEstimable);
    }

    /** Returns the warnings that concern the analysis as a whole. */
    public List<String> warnings() {
        return SettingsRecord.unused(methods, settings);
    }
}
