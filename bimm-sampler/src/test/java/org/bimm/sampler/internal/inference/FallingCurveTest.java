package org.bimm.sampler.internal.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

class FallingCurveTest {
    private static final double TOLERANCE = 2e-3;

    private final NavigableMap<Double, Double> tried = new TreeMap<>();

    /** The curve is z for a standard error that grows or shrinks with b, as a real one does. */
    @Property(tries = 300, seed = "22")
    void everyCrossingOfASmoothCurveIsWithinTheTolerance(
            @ForAll @DoubleRange(min = -1, max = 1) double root,
            @ForAll @DoubleRange(min = 0.05, max = 0.5) double error,
            @ForAll @DoubleRange(min = -0.3, max = 0.3) double bend,
            @ForAll @DoubleRange(min = 0.3, max = 3) double misjudged) {
        DoubleUnaryOperator z = b -> (root - b) / (error * Math.exp(bend * Math.tanh(b - root)));
        FallingCurve curve = curve(z);

        for (double target : new double[] {0, 1.96, -1.96, 1, -3}) {
            assertThat(z.applyAsDouble(curve.crossing(target, curve.nearest(0), misjudged * error, TOLERANCE)))
                    .isCloseTo(target, within(TOLERANCE));
        }
    }

    @Test
    void aSecondCrossingOfALineCostsAtMostOneMorePoint() {
        FallingCurve curve = curve(b -> 3 - 10 * b);
        assertThat(curve.crossing(0, 0, 0.2, TOLERANCE)).isCloseTo(0.3, within(1e-12));
        int paid = tried.size();

        assertThat(curve.crossing(2, curve.nearest(0.3), 0.2, TOLERANCE)).isCloseTo(0.1, within(1e-12));
        assertThat(tried).hasSizeLessThanOrEqualTo(paid + 1);
    }

    @Test
    void aJumpOverTheTargetIsItsCrossing() {
        assertThat(curve(b -> (b < 0.37 ? 1 : -2) - b).crossing(0, 0, 1, TOLERANCE))
                .isCloseTo(0.37, within(1e-6));
    }

    @Test
    void aCurveThatLevelsOffHasNoCrossing() {
        assertThat(curve(b -> -Math.tanh(b)).crossing(-1.96, 0, 1, TOLERANCE)).isNaN();
    }

    @Test
    void aCrossingWhereTheCurveIsUndefinedIsNotFound() {
        assertThat(curve(b -> b > 1 ? Double.NaN : -b).crossing(-2, 0, 1, TOLERANCE))
                .isNaN();
    }

    /** The first stride lands where no fit exists, well past the crossing. */
    @Test
    void aCrossingShortOfWhereTheCurveIsUndefinedIsFound() {
        assertThat(curve(b -> b > 0.6 ? Double.NaN : 1 - 4 * b).crossing(0, 0, 1, TOLERANCE))
                .isCloseTo(0.25, within(TOLERANCE / 4));
    }

    @Test
    void aCrossingIsFirmUnlessTheCurveHoversOrTurnsBack() {
        assertThat(isFirm(b -> -2 * b)).isTrue();
        assertThat(isFirm(b -> b < 0.5 ? -3.8 * b : -1.9 - 0.1 * (b - 0.5))).isFalse();
        assertThat(isFirm(b -> b < 1.5 ? -2 * b : -1)).isFalse();
    }

    /** Looks for −1.96 from a root at 0, with points known at 0.5 and 2. */
    private boolean isFirm(DoubleUnaryOperator z) {
        FallingCurve curve = curve(z);
        double crossing = curve.crossing(-1.96, 0, 0.5, TOLERANCE);
        DoubleStream.of(0.5, 2).forEach(b -> tried.put(b, z.applyAsDouble(b)));
        return curve.passesFirmly(0, crossing, -1.96);
    }

    private FallingCurve curve(DoubleUnaryOperator function) {
        tried.clear();
        return new FallingCurve(b -> tried.computeIfAbsent(b, function::applyAsDouble), tried.navigableKeySet());
    }
}
