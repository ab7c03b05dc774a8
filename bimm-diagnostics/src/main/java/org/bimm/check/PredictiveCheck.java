package org.bimm.check;

import java.util.Arrays;
import java.util.List;
import org.bimm.draws.Draws;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.survival.KaplanMeier;

/**
 * A posterior predictive check of one transition. For each of some draws it replicates the events in short intervals,
 * given the time that patients were in fact at risk, and sets the survival that they imply against Kaplan-Meier.
 *
 * @param transition the hazard checked
 * @param observed its Kaplan-Meier curve, with other transitions as censoring
 * @param points the replicated curves' median and central 95%, at the end of each interval
 * @param pValue the share of draws whose replicated events stray further from those expected, cumulatively, than the
 *     observed ones do
 */
public record PredictiveCheck(Transition transition, KaplanMeier observed, List<Point> points, double pValue) {
    /**
     * The replicated survival at one time.
     *
     * @param time on the transition's clock
     * @param lower its 2.5% quantile
     * @param median its median
     * @param upper its 97.5% quantile
     */
    public record Point(double time, double lower, double median, double upper) {}

    /** Checks each transition for which the arm has data. */
    public static List<PredictiveCheck> of(HazardFit fit, Draws draws, long seed) {
        return Arrays.stream(Transition.values())
                .filter(transition -> hasData(fit, transition))
                .map(transition -> new Replicates(fit, transition, draws, seed).check())
                .toList();
    }

    /** Returns whether the arm has data for a transition, and its p-value is below a level. A few replicates usually settle that. */
    public static boolean fails(HazardFit fit, Draws draws, long seed, Transition transition, double level) {
        return hasData(fit, transition) && new Replicates(fit, transition, draws, seed).pValueUpTo(level) < level;
    }

    private static boolean hasData(HazardFit fit, Transition transition) {
        return fit.statistics().exposure(transition) > 0
                && !(transition == Transition.DEATH_WITHOUT_SWITCH && fit.everyoneSwitched());
    }
}
