package org.bimm.baseline.internal.acceleration;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.trial.Arm;
import org.jspecify.annotations.Nullable;

/**
 * The estimate of ψ: time after a switch is multiplied by exp(ψ) to give the time that would have been lived without
 * it.
 *
 * @param arm whose switchers it describes; the control arm if one ψ serves both
 * @param value the estimate; NaN if nobody in the arm switched
 * @param limits its confidence interval, if the method gives one
 * @param roots every solution of the estimating equation, if the method searches for them all
 */
public record Psi(
        Arm arm,
        double value,
        @Nullable Limits limits,
        @Nullable List<Double> roots) implements Output {
    /** Confidence limits. One that was not found is NaN. */
    public record Limits(double lower, double upper) {}

    /** Returns an estimate that has no interval. */
    public static Psi of(Arm arm, double value) {
        return new Psi(arm, value, null, null);
    }

    /** Returns an estimate with a symmetric interval. */
    public static Psi plusOrMinus(Arm arm, double value, double halfWidth) {
        return new Psi(arm, value, new Limits(value - halfWidth, value + halfWidth), null);
    }

    @Override
    public Map<String, Object> details() {
        boolean control = arm == Arm.CONTROL;
        Map<String, Object> details = new LinkedHashMap<>();
        details.put(control ? "psi" : "psi_experimental", value);
        if (limits != null) {
            details.put(control ? "psi_lower" : "psi_experimental_lower", limits.lower());
            details.put(control ? "psi_upper" : "psi_experimental_upper", limits.upper());
        }
        if (roots != null) {
            details.put(control ? "roots" : "roots_experimental", roots);
        }
        return details;
    }

    @Override
    public Map<String, Object> columns() {
        return arm == Arm.CONTROL ? Map.of("psi", value) : Map.of();
    }
}
