package org.bimm.baseline.internal.acceleration;

import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import org.bimm.NotEstimableException;
import org.bimm.baseline.internal.RandomisedArms;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Regressors;
import org.bimm.survival.Aft;
import org.bimm.survival.Design;
import org.bimm.survival.RegressionFit;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * Solves ψ = −(the arm's coefficient in an accelerated failure time fit to the times that ψ gives). Plain iteration can cycle once
 * recensoring makes the map jump, so the sign change is bracketed instead.
 */
public final class AftFixedPoint {
    private static final double JUMP = 1e-4;

    private static final String MODEL = "the model of the arms' times";

    private AftFixedPoint() {}

    /** Returns ψ. {@code apply} must set the times for a given ψ. */
    public static double solve(
            Trial trial,
            Settings settings,
            Aft family,
            CounterfactualTimes times,
            DoubleConsumer apply,
            Result.Builder result) {
        Design design = withStrata(trial, settings, result::warn);
        DoubleUnaryOperator gap = psi -> {
            apply.accept(psi);
            RegressionFit fit = family.fit(times.time, times.event, design);
            Regressors.requireFirst(fit, MODEL, result::warn);
            return -fit.coefficient(0) - psi;
        };
        double from = 0;
        double atFrom = gap.applyAsDouble(0);
        // Where many switch, the fixed-point map has a slope of about 1/2, so the root is about twice the gap away.
        for (double stride = Math.copySign(Math.max(0.01, 2 * Math.abs(atFrom)), atFrom);
                Math.abs(from) < Roots.RANGE;
                stride *= 1.5) {
            double to = Math.max(-Roots.RANGE, Math.min(Roots.RANGE, from + Math.max(-1, Math.min(1, stride))));
            double atTo = gap.applyAsDouble(to);
            if (atFrom == 0 || Roots.differ(atFrom, atTo)) {
                double psi = Roots.between(gap, from, atFrom, to, atTo, Roots.TOLERANCE);
                if (times.recensor && Math.abs(gap.applyAsDouble(psi)) > JUMP) {
                    result.warn(
                            "Iterating psi would cycle, because recensoring gains or loses an event at the solution. The point of that jump is used.");
                }
                return psi;
            }
            from = to;
            atFrom = atTo;
        }
        throw new NotEstimableException("the " + family.label() + " fit has no fixed point for psi between -4 and 4");
    }

    /** Returns Wald's statistic for the arm, in the same model of the times as observed. */
    public static double observedZ(Trial trial, Settings settings, Aft family, boolean recensor) {
        CounterfactualTimes times = new CounterfactualTimes(trial, settings, recensor, Patient::switchTime);
        times.unswitch(0, 0);
        RegressionFit fit = family.fit(times.time, times.event, withStrata(trial, settings, warning -> {}));
        return fit.coefficient(0) / fit.standardError(0);
    }

    public static Design withStrata(Trial trial, Settings settings, Consumer<String> warnings) {
        return design(trial, settings, warnings)
                .and(Regressors.strataIndicators(RandomisedArms.strata(trial, settings)));
    }

    /** Returns the arm and the covariates. */
    public static Design design(Trial trial, Settings settings, Consumer<String> warnings) {
        double[] arm = trial.patients().stream()
                .mapToDouble(patient -> patient.arm().indicator())
                .toArray();
        return Design.of("arm", arm)
                .and(Regressors.design(
                        trial,
                        settings.get(Settings.COVARIATES),
                        trial.rows(patient -> true),
                        RandomisedArms.strata(trial, settings),
                        MODEL,
                        warnings));
    }
}
