package org.bimm.check;

import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.LogGamma;
import org.bimm.check.Calibration.Detectable;
import org.bimm.check.Calibration.Shape;
import org.bimm.internal.Stats;

/** How faults in the centre and the spread of a sampler's draws show in the ranks. */
final class RankShapes {
    /** How many standard errors from its uniform value the centre or the spread must be, to be named as the fault. */
    private static final double CLEAR = 2;

    /** The largest shift, and the largest log ratio of SDs, that is tried. */
    private static final double LARGEST = 4;

    private static final int HALVINGS = 12;
    private static final int NODES = 100;

    private RankShapes() {}

    /** Names the larger departure, in standard errors, of the mean and the variance of the ranks' normal scores. */
    static Shape of(List<Double> difference, int simulations) {
        int bins = difference.size() + 1;
        double mean = 0;
        double square = 0;
        double uniformSquare = 0;
        double uniformFourth = 0;
        for (int k = 0; k < bins; k++) {
            double z = Stats.normalQuantile((k + 0.5) / bins);
            double share = 1.0 / bins + (k < bins - 1 ? difference.get(k) : 0) - (k > 0 ? difference.get(k - 1) : 0);
            mean += share * z;
            square += share * z * z;
            uniformSquare += z * z / bins;
            uniformFourth += z * z * z * z / bins;
        }
        double centre = mean * Math.sqrt(simulations / uniformSquare);
        double spread = (square - mean * mean - uniformSquare)
                * Math.sqrt(simulations / (uniformFourth - uniformSquare * uniformSquare));
        if (Math.max(Math.abs(centre), Math.abs(spread)) < CLEAR) {
            return Shape.IRREGULAR;
        } else if (Math.abs(centre) > Math.abs(spread)) {
            return centre > 0 ? Shape.TOO_LOW : Shape.TOO_HIGH;
        }
        return spread > 0 ? Shape.TOO_NARROW : Shape.TOO_WIDE;
    }

    /** Takes the chance that a test fails ranks with given probabilities. */
    static Detectable detectable(ToDoubleFunction<double[]> power, int draws) {
        return new Detectable(
                smallest(size -> chances(size, 1, draws), power),
                Math.exp(-smallest(size -> chances(0, Math.exp(-size), draws), power)),
                Math.exp(smallest(size -> chances(0, Math.exp(size), draws), power)));
    }

    private static double smallest(DoubleFunction<double[]> fault, ToDoubleFunction<double[]> power) {
        double low = 0;
        double high = LARGEST;
        for (int halving = 0; halving < HALVINGS; halving++) {
            double middle = (low + high) / 2;
            if (power.applyAsDouble(fault.apply(middle)) < Detectable.POWER) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high == LARGEST ? Double.NaN : high;
    }

    /** Returns the chance of each rank of a standard normal truth among normal draws of this mean and SD. Given the truth, it is binomial. */
    private static double[] chances(double mean, double sd, int draws) {
        double[] logChoose = IntStream.rangeClosed(0, draws)
                .mapToDouble(
                        r -> LogGamma.value(draws + 1.0) - LogGamma.value(r + 1.0) - LogGamma.value(draws - r + 1.0))
                .toArray();
        double[] chances = new double[draws + 1];
        double total = 0;
        for (int node = -NODES; node <= NODES; node++) {
            double truth = 5.0 * node / NODES;
            double weight = Math.exp(-truth * truth / 2);
            double logBelow = logTail((mean - truth) / sd);
            double logAbove = logTail((truth - mean) / sd);
            total += weight;
            for (int r = 0; r <= draws; r++) {
                chances[r] += weight * Math.exp(logChoose[r] + r * logBelow + (draws - r) * logAbove);
            }
        }
        for (int r = 0; r <= draws; r++) {
            chances[r] /= total;
        }
        return chances;
    }

    private static double logTail(double z) {
        return Math.log(Math.max(Double.MIN_NORMAL, Erfc.value(z / Math.sqrt(2)) / 2));
    }
}
