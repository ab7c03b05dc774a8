package org.bimm.baseline;

import java.util.Set;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.MethodInfo;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.internal.Stats;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** Iterative parameter estimation (Branson and Whitehead 2002): RPSFT's model, with ψ from a Weibull fit. */
final class Ipe implements Estimator {
    @Override
    public String name() {
        return "ipe";
    }

    @Override
    public MethodInfo info() {
        return new MethodInfo(
                "Iterative parameter estimation", "semi-Markov", "As rpsft, and survival times are Weibull.");
    }

    @Override
    public Set<Setting<?>> settings() {
        return Set.of(Settings.ADJUST, Settings.EFFECT_MODIFIER, BaselineSettings.RECENSOR);
    }

    @Override
    public Estimate compute(Trial trial, Settings settings, Result.Builder result) {
        Acceleration times = new Acceleration(trial, settings, Patient::switchTime);
        double modifier = settings.get(Settings.EFFECT_MODIFIER);
        double psi = WeibullFixedPoint.solve(
                trial, settings, times, value -> times.unswitch(modifier * value, -value), result);
        double half = Stats.criticalValue(settings.get(Settings.LEVEL))
                * Math.abs(psi / IntentionToTreat.logRank(trial, settings).z());
        result.detail("psi", psi).detail("psi_lower", psi - half).detail("psi_upper", psi + half);
        return Rpsft.withIttSignificance(trial, settings, Rpsft.fitOutcome(times, psi, settings, result), result);
    }
}
