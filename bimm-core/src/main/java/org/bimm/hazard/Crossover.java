package org.bimm.hazard;

import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.bimm.InvalidInputException;
import org.bimm.internal.Quadrature;

/** The hazard of death at time t for a patient who progressed at u, both counted from entry: the paper's λ₂(t | u). */
public abstract class Crossover {
    private Crossover() {}

    /** Returns λ(t): the clock runs on from entry. */
    public static Crossover markov(PiecewiseHazard hazard) {
        return new Piecewise(hazard, 0);
    }

    /** Returns λ(t − u): the clock starts again at progression. */
    public static Crossover semiMarkov(PiecewiseHazard hazard) {
        return new Piecewise(hazard, 1);
    }

    /**
     * Returns any hazard of (t, u) that is finite and not negative for t ≥ u. It may jump. It is integrated
     * numerically, to about 1e-9, so a spike much narrower than the span integrated can be missed.
     */
    public static Crossover general(DoubleBinaryOperator hazard) {
        return new General(hazard);
    }

    /** Returns λ₂(t | u). */
    public abstract double hazard(double time, double progression);

    /** Returns the integral of the hazard from u to t. */
    public abstract double cumulative(double time, double progression);

    /** Returns the time from entry at which {@link #cumulative} reaches h; +∞ if it never does. */
    public abstract double inverseCumulative(double h, double progression);

    /** Returns the hazard if it is piecewise, which tells an integral where to break. */
    abstract Optional<PiecewiseHazard> pieces();

    private static final class Piecewise extends Crossover {
        private final PiecewiseHazard hazard;
        private final int restarts;

        Piecewise(PiecewiseHazard hazard, int restarts) {
            this.hazard = hazard;
            this.restarts = restarts;
        }

        @Override
        public double hazard(double time, double progression) {
            return hazard.hazard(time - restarts * progression);
        }

        @Override
        public double cumulative(double time, double progression) {
            return hazard.cumulative(time - restarts * progression) - hazard.cumulative((1 - restarts) * progression);
        }

        @Override
        public double inverseCumulative(double h, double progression) {
            return Math.max(
                    progression,
                    restarts * progression
                            + hazard.inverseCumulative(h + hazard.cumulative((1 - restarts) * progression)));
        }

        @Override
        Optional<PiecewiseHazard> pieces() {
            return Optional.of(hazard);
        }
    }

    private static final class General extends Crossover {
        private static final double TOLERANCE = 1e-11;
        private static final double NEVER_AFTER = 1e15;

        private final DoubleBinaryOperator function;

        General(DoubleBinaryOperator function) {
            this.function = function;
        }

        @Override
        public double hazard(double time, double progression) {
            double value = function.applyAsDouble(time, progression);
            if (!(value >= 0 && Double.isFinite(value))) {
                throw new InvalidInputException("The crossover hazard is " + value + " at t = " + time + ", u = "
                        + progression + ": make it finite and not negative.");
            }
            return value;
        }

        @Override
        public double cumulative(double time, double progression) {
            return between(progression, time, progression);
        }

        @Override
        public double inverseCumulative(double h, double progression) {
            double from = progression;
            double left = h;
            for (double span = Math.max(1e-3, progression / 8); from < NEVER_AFTER; span *= 2) {
                double gained = between(from, from + span, progression);
                if (gained >= left) {
                    return within(from, from + span, left, progression);
                }
                left -= gained;
                from += span;
            }
            return Double.POSITIVE_INFINITY;
        }

        @Override
        Optional<PiecewiseHazard> pieces() {
            return Optional.empty();
        }

        private double within(double from, double to, double h, double progression) {
            return new BrentSolver(1e-10, 1e-12).solve(500, time -> between(from, time, progression) - h, from, to);
        }

        private double between(double from, double to, double progression) {
            return to > from ? Quadrature.adaptive(time -> hazard(time, progression), from, to, TOLERANCE) : 0;
        }
    }
}
