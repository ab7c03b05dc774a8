package org.bimm.simulate;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.hazard.ThreeStateModel;
import org.bimm.internal.Quadrature;
import org.bimm.internal.Text;
import org.bimm.internal.Times;

/** Chooses the nodes and weights with which a scenario's survival curves are integrated over follow-up. */
final class FollowUpRule {
    /** The largest hazard × time. Beyond it, events follow a cut so closely that {@link Times} takes them as tied with it. */
    private static final double FASTEST = 1e6;

    /** From this hazard × time on, a curve is so steep at the sum of any two cuts that a panel must end there. */
    private static final double STEEP = 1000;

    /** Otherwise the sums with the first few cuts are enough. */
    private static final int FIRST_CUTS = 5;

    /** The most nodes × cuts, which is a few seconds' work. */
    private static final double MOST_WORK = 1e7;

    private FollowUpRule() {}

    /**
     * Returns the rule from 0 to this time, or nothing if there are so many cuts that simulation is much quicker.
     *
     * @throws InvalidInputException if a hazard is too large for that span
     */
    static Optional<double[][]> of(TrialDesign s, double end) {
        Map.Entry<String, Double> largest = s.largestRate();
        if (largest.getValue() * end > FASTEST) {
            throw new InvalidInputException("Scenario " + Text.quote(s.name) + " has a hazard of "
                    + Text.brief(largest.getValue()) + " in " + largest.getKey() + ", and a trial.duration of "
                    + Text.brief(s.duration) + ". True values can be computed only if their product is at most "
                    + Text.brief(FASTEST) + ": check that both use the same unit of time, and lower one of them.");
        }
        double[] cuts = Stream.of(s.stayer, s.switcher, s.treated)
                .flatMapToDouble(ThreeStateModel::cuts)
                .filter(cut -> cut < end)
                .distinct()
                .toArray();
        double fastest = s.treated.fastestRate()
                + s.stayer.fastestRate()
                + s.switcher.fastestRate()
                + Arrays.stream(s.dropout.rates()).max().orElse(0);
        int partners = fastest * end > STEEP ? cuts.length : FIRST_CUTS;
        double[] kinks = DoubleStream.concat(
                        DoubleStream.concat(
                                DoubleStream.of(s.duration - s.accrual),
                                Arrays.stream(s.dropout.cuts().inner())),
                        Arrays.stream(cuts)
                                .flatMap(cut -> DoubleStream.concat(
                                        DoubleStream.of(cut),
                                        Arrays.stream(cuts).limit(partners).map(other -> cut + other))))
                .filter(kink -> kink < end)
                .sorted()
                .toArray();
        double[] edges = Times.distinct(kinks);
        if ((double) edges.length * cuts.length > MOST_WORK / 10) {
            return Optional.empty();
        }
        double[][] rule = Quadrature.rule(0, end, Arrays.stream(edges), Math.max(4 / fastest, 2 * end / FASTEST));
        return (double) rule[0].length * cuts.length > MOST_WORK ? Optional.empty() : Optional.of(rule);
    }
}
