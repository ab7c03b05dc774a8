package org.bimm.analysis.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Output;
import org.bimm.estimate.RestrictedMeanInterval;
import org.bimm.estimate.SurvivalCurve;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;

/**
 * The medians and restricted means of a method's adjusted curves.
 *
 * @param survival the curves
 * @param interval that of the gain in restricted mean
 * @param level its confidence level
 */
public record SurvivalSummary(AdjustedSurvival survival, RestrictedMeanInterval interval, double level)
        implements Output {
    /** Carrying a curve flat for more than this share of the horizon deserves a warning. */
    private static final double MOST_CARRIED = 0.1;

    @Override
    public Map<String, Object> details() {
        double error = survival.restrictedMeanDifferenceError();
        return Map.of(
                "survival",
                Maps.ordered(
                        "horizon", survival.horizon(),
                        "control_median", survival.control().median(),
                        "experimental_median", survival.experimental().median(),
                        "control_rmst", survival.control().restrictedMean(),
                        "experimental_rmst", survival.experimental().restrictedMean(),
                        "rmst_difference", survival.restrictedMeanDifference(),
                        "rmst_difference_se",
                                Double.isNaN(error)
                                        ? (interval.upper() - interval.lower()) / (2 * Stats.criticalValue(level))
                                        : error,
                        "rmst_difference_lower", interval.lower(),
                        "rmst_difference_upper", interval.upper(),
                        "control_curve_end", survival.control().end(),
                        "experimental_curve_end", survival.experimental().end()));
    }

    @Override
    public Map<String, Object> columns() {
        return Maps.ordered(
                "control_median",
                survival.control().median(),
                "rmst_difference",
                survival.restrictedMeanDifference(),
                "horizon",
                survival.horizon());
    }

    /** States the gain only where it has an interval. */
    @Override
    public List<String> effects() {
        if (Double.isNaN(interval.lower()) && Double.isNaN(interval.upper())) {
            return List.of();
        }
        return List.of("The gain in mean survival up to time " + Text.brief(survival.horizon()) + " is "
                + shown(survival.restrictedMeanDifference()) + " (" + shown(interval.lower()) + " to "
                + shown(interval.upper()) + ").");
    }

    /** Returns a warning for each curve that ends well before the horizon. */
    public List<String> warnings() {
        return Arrays.stream(Arm.values())
                .filter(arm -> isCarried(survival.curve(arm)))
                .map(arm -> "The " + arm.label() + " arm's curve ends well before the horizon of "
                        + Text.brief(survival.horizon())
                        + " and is carried flat, which overstates its restricted mean. Use a shorter `horizon`.")
                .toList();
    }

    private boolean isCarried(SurvivalCurve curve) {
        return curve.end() < (1 - MOST_CARRIED) * survival.horizon()
                && (curve.size() == 0 || curve.survival(curve.size() - 1) > 0);
    }

    private String shown(double time) {
        return Double.isNaN(time) ? "unbounded" : Text.time(time, survival.horizon());
    }
}
