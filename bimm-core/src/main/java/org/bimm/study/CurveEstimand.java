package org.bimm.study;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.bimm.estimate.RestrictedMeanInterval;
import org.bimm.estimate.Result;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.SurvivalEstimates.Interval;
import org.bimm.simulate.TrueCurves;
import org.bimm.trial.Arm;

/** What a study with a horizon reads from each method's curves, to score its interval. */
public enum CurveEstimand {
    /** The experimental arm's mean survival up to the horizon, less the control arm's. */
    RMST_DIFFERENCE,
    /** The control arm's survival at the horizon. */
    CONTROL_SURVIVAL,
    /** The experimental arm's median survival, less the control arm's. */
    MEDIAN_DIFFERENCE;

    /** Returns its name in JSON and CSV, such as {@code rmst_difference}. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Returns the columns of its estimate and limits. */
    List<String> columns() {
        return List.of(key(), key() + "_lower", key() + "_upper");
    }

    /** Returns every estimand's columns. */
    static List<String> allColumns() {
        return Arrays.stream(values()).flatMap(each -> each.columns().stream()).toList();
    }

    /** Returns the interval in those columns of a row. */
    Interval read(ToDoubleFunction<String> row) {
        double[] cells = columns().stream().mapToDouble(row).toArray();
        return new Interval(cells[0], cells[1], cells[2]);
    }

    /** Returns the interval that an analysis reports. A method may have its own rule for that of the restricted mean. */
    Interval of(Result result, SurvivalEstimates estimates) {
        double horizon = estimates.curves().horizon();
        return switch (this) {
            case RMST_DIFFERENCE ->
                result.attachment(RestrictedMeanInterval.class)
                        .map(own ->
                                new Interval(estimates.curves().restrictedMeanDifference(), own.lower(), own.upper()))
                        .orElseGet(() -> estimates.restrictedMeanDifference(horizon));
            case CONTROL_SURVIVAL -> estimates.survival(Arm.CONTROL, horizon);
            case MEDIAN_DIFFERENCE -> estimates.medianDifference();
        };
    }

    double truth(TrueCurves curves) {
        return switch (this) {
            case RMST_DIFFERENCE -> curves.meanDifference();
            case CONTROL_SURVIVAL -> curves.controlSurvival();
            case MEDIAN_DIFFERENCE -> curves.medianDifference();
        };
    }
}
