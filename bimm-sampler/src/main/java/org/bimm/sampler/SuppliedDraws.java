package org.bimm.sampler;

import java.util.List;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.SuppliedModel;
import org.bimm.survival.internal.Columns;
import org.bimm.warning.Severity;

/** Takes the hazards after progression from a user's own sampler, in place of ours. */
final class SuppliedDraws {
    private static final List<Transition> NEEDED =
            List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_AFTER_SWITCH);

    /** Events this many SDs from those that the draws predict point to another trial, clock or unit. */
    private static final double FAR = 3;

    private SuppliedDraws() {}

    /** Returns our draws of an arm with the user's in their place. The hazards before progression need not be given. */
    static HazardDraws over(HazardDraws ours, Draws theirs, Result.Builder result) {
        ArmData data = ours.model().data();
        SuppliedColumns supplied = new SuppliedColumns(theirs);
        double[][] columns =
                IntStream.range(0, 4 * data.pieces()).mapToObj(ours::column).toArray(double[][]::new);
        for (Transition transition : Transition.values()) {
            String name = data.prefixed(transition.symbol());
            if (supplied.has(name) || (NEEDED.contains(transition) && data.switchers() > 0)) {
                System.arraycopy(
                        supplied.hazard(name, data.pieces()),
                        0,
                        columns,
                        transition.index(0, data.pieces()),
                        data.pieces());
            }
        }
        HazardDraws draws = new HazardDraws(new SuppliedModel(ours.model()), columns);
        NEEDED.forEach(transition -> warnIfFar(draws, transition, result));
        return draws;
    }

    private static void warnIfFar(HazardDraws draws, Transition transition, Result.Builder result) {
        ArmData data = draws.model().data();
        double[] expected = new double[draws.size()];
        double[] exposure = IntStream.range(0, data.pieces())
                .mapToDouble(j -> data.exposure(transition, j))
                .toArray();
        Columns.predict(exposure, draws.hazard(transition), expected);
        double mean = Stats.mean(expected);
        if (Math.abs(data.events(transition) - mean) > FAR * Math.sqrt(mean + Stats.variance(expected))) {
            result.warn(
                    Severity.GRAVE,
                    "The draws of " + data.prefixed(transition.symbol()) + " predict " + Text.fixed(mean, 1)
                            + " deaths where the trial has " + data.events(transition)
                            + ". Check that they are of this trial, in its unit of time, and on the clock since progression.");
        }
    }
}
