package org.bimm.estimate;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/**
 * Both arms' survival after a method's adjustment. It is attached to the {@link Result}.
 *
 * @param horizon the time up to which means are restricted
 * @param control the control arm's curve
 * @param experimental the experimental arm's curve
 */
public record AdjustedSurvival(double horizon, SurvivalCurve control, SurvivalCurve experimental) {
    /** Returns the horizon given, or else the shorter of the arms' longest follow-ups. */
    public static double horizon(Trial trial, Settings settings) {
        return settings.find(Settings.HORIZON)
                .orElseGet(() -> Math.min(
                        trial.summary(Arm.CONTROL).longestFollowUp(),
                        trial.summary(Arm.EXPERIMENTAL).longestFollowUp()));
    }

    /**
     * Makes both arms' curves, with the horizon that was given. By default it is the shorter of the arms' longest follow-ups. Where
     * the adjustment leaves a curve that ends well before then, it is that curve's end, rounded down to two significant digits.
     *
     * @param curves makes an arm's curve for a horizon
     */
    public static AdjustedSurvival of(Trial trial, Settings settings, BiFunction<Arm, Double, SurvivalCurve> curves) {
        double horizon = horizon(trial, settings);
        AdjustedSurvival first = new AdjustedSurvival(
                horizon, curves.apply(Arm.CONTROL, horizon), curves.apply(Arm.EXPERIMENTAL, horizon));
        if (settings.find(Settings.HORIZON).isPresent()) {
            return first;
        }
        return Stream.of(first.control, first.experimental)
                .filter(curve -> curve.isExtrapolatedTo(first.horizon))
                .map(curve -> BigDecimal.valueOf(curve.end()).round(new MathContext(2, RoundingMode.DOWN)))
                .min(Comparator.naturalOrder())
                .map(end -> first.withHorizon(end.doubleValue()))
                .orElse(first);
    }

    /** Returns the same curves with another horizon. */
    public AdjustedSurvival withHorizon(double time) {
        return new AdjustedSurvival(time, control.withHorizon(time), experimental.withHorizon(time));
    }

    /** Returns an arm's curve. */
    public SurvivalCurve curve(Arm arm) {
        return arm == Arm.CONTROL ? control : experimental;
    }

    /** Returns the experimental arm's restricted mean survival less the control arm's; NaN if the horizon is far past follow-up. */
    public double restrictedMeanDifference() {
        return experimental.restrictedMean() - control.restrictedMean();
    }

    /** Returns the difference's standard error; NaN where it would ignore the uncertainty of the adjustment. */
    public double restrictedMeanDifferenceError() {
        return Math.sqrt(control.restrictedMeanVariance() + experimental.restrictedMeanVariance());
    }

    /** Returns whether Greenwood's formula gives the whole uncertainty of both curves. */
    boolean followsGreenwood() {
        return control.greenwood().isPresent() && experimental.greenwood().isPresent();
    }
}
