package org.bimm.analysis.internal;

import java.util.List;
import org.bimm.Progress;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.estimate.Variant;
import org.bimm.trial.Trial;

/**
 * A method of an analysis, ready to be run again with other settings.
 *
 * @param trial the trial
 * @param method the method itself, since a variant's own settings would go before any change
 * @param settings all that it ran with
 */
public record Rerun(Trial trial, Estimator method, Settings settings) {
    /** Takes one of the methods of an analysis, all of them, and the settings that they were given. */
    public static Rerun of(Trial trial, Estimator method, List<Estimator> methods, Settings settings) {
        Settings own = method.applied(SettingsRecord.forMethod(method, methods, settings));
        Estimator bare = method;
        while (bare instanceof Variant variant) {
            bare = variant.method();
            own = bare.applied(own);
        }
        return new Rerun(trial, bare, own.withExecution(own.execution().withProgress(Progress.NONE)));
    }

    /** Returns the result with one setting changed. */
    public <T> Result with(Setting<T> key, T value) {
        return method.estimate(trial, settings.with(key, value));
    }
}
