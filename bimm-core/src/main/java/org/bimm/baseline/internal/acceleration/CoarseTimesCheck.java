package org.bimm.baseline.internal.acceleration;

import java.util.Arrays;
import org.bimm.NotEstimableException;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/**
 * Warns if the estimate depends on how ties are broken. When times are coarse, such as whole months, any ψ other than 0
 * moves all switchers out of their ties in the same direction. The effect of that alone is measured by rounding the
 * counterfactual times to the nearest observed times, and fitting again.
 */
final class CoarseTimesCheck {
    /** In log hazard ratio: a change of 1.5%. */
    private static final double NOTABLE = 0.015;

    private CoarseTimesCheck() {}

    static void check(
            Trial trial, double[] time, boolean[] event, Settings settings, Estimate estimate, Result.Builder result) {
        double[] observed = Times.distinct(
                trial.patients().stream().mapToDouble(Patient::time).sorted().toArray());
        if (2 * observed.length > trial.size()) {
            return;
        }
        double[] rounded =
                Arrays.stream(time).map(own -> nearest(observed, own)).toArray();
        Estimate tied;
        try {
            tied = OutcomeModel.fit(AdjustedData.counterfactual(trial, rounded, event), settings, Result.builder());
        } catch (NotEstimableException e) {
            // Rounding left nothing to compare with, which says nothing against the estimate itself.
            return;
        }
        if (Math.abs(tied.logHazardRatio() - estimate.logHazardRatio()) > NOTABLE) {
            result.add(new Warning(
                    Severity.CAUTION,
                    "broken ties",
                    "The times are so coarse that merely breaking their ties moves the estimate: with the counterfactual times rounded as the data are, the hazard ratio is "
                            + Text.fixed(tied.hazardRatio(), 3) + ". Use finer times if you have them."));
        }
    }

    /** Returns the nearest observed time. A time after the last one can tie with nobody, and is left as it is. */
    private static double nearest(double[] sorted, double time) {
        int found = Arrays.binarySearch(sorted, time);
        int above = found >= 0 ? found : -found - 1;
        if (above == sorted.length) {
            return time;
        }
        return above > 0 && time - sorted[above - 1] < sorted[above] - time ? sorted[above - 1] : sorted[above];
    }
}
