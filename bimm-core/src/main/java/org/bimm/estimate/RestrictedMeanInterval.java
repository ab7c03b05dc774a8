package org.bimm.estimate;

import java.util.Optional;

/**
 * The interval of {@link AdjustedSurvival#restrictedMeanDifference}, from a method that does not take it from that standard
 * error. It is attached to the {@link Result}.
 *
 * @param lower its lower limit; NaN if there is none
 * @param upper its upper limit; NaN if there is none
 */
public record RestrictedMeanInterval(double lower, double upper) {
    /** Returns a result's interval at this level: the method's own, or else that of its {@link SurvivalEstimates}. Nothing if it has no curves. */
    public static Optional<RestrictedMeanInterval> of(Result result, double level) {
        return result.attachment(RestrictedMeanInterval.class)
                .or(() -> result.attachment(AdjustedSurvival.class)
                        .map(curves -> of(result.attachment(SurvivalDraws.class)
                                .map(draws -> SurvivalEstimates.of(curves, draws, level))
                                .orElseGet(() -> SurvivalEstimates.of(curves, level)))));
    }

    /** Returns the interval at the curves' horizon. */
    public static RestrictedMeanInterval of(SurvivalEstimates estimates) {
        SurvivalEstimates.Interval gain =
                estimates.restrictedMeanDifference(estimates.curves().horizon());
        return new RestrictedMeanInterval(gain.lower(), gain.upper());
    }
}
