package org.bimm.hazard;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.internal.Quadrature;

/**
 * The illness-death model of one treatment: from entry a patient dies or progresses, and after progression dies.
 *
 * <pre>S̃(t) = S₁(t)S₃(t) + ∫₀ᵗ S₁(u) S₃(u) λ₃(u) S₂(t | u) du</pre>
 *
 * @param death λ₁, the hazard of death without progression
 * @param progression λ₃, the hazard of progression
 * @param afterProgression λ₂(t | u), the hazard of death after it
 */
public record ThreeStateModel(PiecewiseHazard death, PiecewiseHazard progression, Crossover afterProgression) {
    /**
     * One patient's uncensored course.
     *
     * @param progressionTime when they progress; +∞ if they die first
     * @param deathTime when they die; +∞ if the hazards end at zero before they do
     */
    public record Course(double progressionTime, double deathTime) {}

    /** Returns the marginal survival S̃(t). */
    public double survival(double time) {
        return progressionFree(time) + overProgressions(time, u -> 1);
    }

    /** Returns the marginal density of the time of death, −dS̃/dt. */
    public double density(double time) {
        return progressionFree(time) * death.hazard(time)
                + overProgressions(time, u -> afterProgression.hazard(time, u));
    }

    /** Returns the marginal hazard λ̃(t), density over survival. */
    public double hazard(double time) {
        return density(time) / survival(time);
    }

    /** Returns the chance of being alive without progression. */
    public double progressionFree(double time) {
        return death.survival(time) * progression.survival(time);
    }

    /**
     * Draws a course as the paper's first appendix does, for all three kinds of crossover: U from λ₃, and one uniform X
     * that is spent first on λ₁ and then, past U, on λ₂. Here −log X is drawn, so that all is in cumulative hazards.
     */
    public Course sample(UniformRandomProvider random) {
        return course(-Math.log1p(-random.nextDouble()), -Math.log1p(-random.nextDouble()));
    }

    /** Returns the course of a patient who progresses, and dies, on reaching these cumulative hazards. */
    public Course course(double toProgression, double toDeath) {
        double u = progression.inverseCumulative(toProgression);
        double left = toDeath - death.cumulative(u);
        return left <= 0 || u == Double.POSITIVE_INFINITY
                ? new Course(Double.POSITIVE_INFINITY, death.inverseCumulative(toDeath))
                : new Course(u, afterProgression.inverseCumulative(left, u));
    }

    /** Returns the times at which a piecewise hazard of the model jumps. */
    public DoubleStream cuts() {
        return hazards().flatMapToDouble(hazard -> Arrays.stream(hazard.cuts().inner()));
    }

    /** Returns the sum of the piecewise hazards' largest rates, which bounds how fast anything changes. */
    public double fastestRate() {
        return hazards()
                .mapToDouble(hazard -> Arrays.stream(hazard.rates()).max().orElse(0))
                .sum();
    }

    private Stream<PiecewiseHazard> hazards() {
        return Stream.concat(Stream.of(death, progression), afterProgression.pieces().stream());
    }

    private double overProgressions(double time, DoubleUnaryOperator factor) {
        if (time <= 0) {
            return 0;
        }
        DoubleUnaryOperator cumulative =
                u -> death.cumulative(u) + progression.cumulative(u) + afterProgression.cumulative(time, u);
        DoubleUnaryOperator rate = u -> progression.hazard(u) * factor.applyAsDouble(u);
        if (afterProgression.pieces().isEmpty()) {
            return Quadrature.adaptive(
                    u -> rate.applyAsDouble(u) * Math.exp(-cumulative.applyAsDouble(u)), 0, time, 1e-9);
        }
        // Between these edges the rate is constant and the cumulative hazard is linear in u, so the integral is exact.
        double[] edges = DoubleStream.concat(
                        cuts(), DoubleStream.concat(cuts().map(cut -> time - cut), DoubleStream.of(time)))
                .filter(edge -> edge <= time)
                .sorted()
                .toArray();
        double sum = 0;
        double from = 0;
        double atFrom = cumulative.applyAsDouble(0);
        for (double to : edges) {
            if (to > from) {
                double atTo = cumulative.applyAsDouble(to);
                double change = Math.abs(atTo - atFrom);
                sum += rate.applyAsDouble((from + to) / 2)
                        * (to - from)
                        * Math.exp(-Math.min(atFrom, atTo))
                        * (change > 0 ? -Math.expm1(-change) / change : 1);
                from = to;
                atFrom = atTo;
            }
        }
        return sum;
    }
}
