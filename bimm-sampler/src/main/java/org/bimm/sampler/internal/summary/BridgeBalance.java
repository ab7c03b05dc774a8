package org.bimm.sampler.internal.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.sampler.internal.posterior.shared.BridgeFit;
import org.bimm.trial.Arm;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/**
 * Where one arm's effect of a switch came from. Effects are causal log hazard ratios.
 *
 * @param arm the arm
 * @param bridged whether there is a bridge, rather than a weak prior about no effect
 * @param fit the prior and the posterior
 * @param stayers the posterior mode under a weak prior
 * @param stayersSd its SD
 */
public record BridgeBalance(Arm arm, boolean bridged, BridgeFit fit, double stayers, double stayersSd)
        implements Output {
    private static final double CONFLICT = 2;

    /** Past this weight the answer is mostly the prior's. */
    private static final double MOSTLY = 0.5;

    @Override
    public Map<String, Object> details() {
        return Map.of(
                arm == Arm.CONTROL ? "bridge" : "bridge_experimental",
                Maps.ordered(
                        "weight",
                        bridged ? fit.priorWeight() : 0.0,
                        "switch_effect",
                        fit.effect(),
                        "from_bridge",
                        bridged ? fit.priorCentre() : Double.NaN,
                        "from_stayers",
                        stayers,
                        "from_stayers_sd",
                        stayersSd,
                        "conflict_z",
                        conflict(),
                        "prior_sd",
                        fit.priorSd(),
                        "prior_weight",
                        fit.priorWeight()));
    }

    @Override
    public List<String> findings() {
        long share = Math.round(100 * fit.priorWeight());
        return List.of("In the " + arm.label() + " arm a switch multiplies the hazard by "
                + Text.fixed(Math.exp(fit.effect()), 2) + ": "
                + (100 - share) + "% of that evidence is from follow-up without a switch, and " + share + "% from "
                + (bridged
                        ? "the bridge, a prior that ties it to the trial's hazard ratio."
                        : "a weak prior about no effect."));
    }

    /** Returns the warnings that the two sources conflict, or that the prior has most of the say. */
    public List<Warning> warnings() {
        List<Warning> warnings = new ArrayList<>();
        if (Math.abs(conflict()) > CONFLICT) {
            warnings.add(
                    new Warning(
                            Severity.GRAVE,
                            "bridge conflict " + arm,
                            "The stayers and the bridge conflict in the " + arm.label()
                                    + " arm: against the stayers a switch multiplies the hazard by "
                                    + Text.fixed(Math.exp(stayers), 2) + ", and the randomised comparison suggests "
                                    + Text.fixed(Math.exp(fit.priorCentre()), 2)
                                    + ". Either switchers differ from stayers, or the drug works differently after progression. Name any further `switch-covariates`, and see how `hidden-confounding` and `bridge-sd` move the estimate."));
        }
        if (fit.priorWeight() > MOSTLY) {
            warnings.add(new Warning(
                    bridged ? Severity.CAUTION : Severity.GRAVE,
                    "mostly prior " + arm,
                    "In the " + arm.label() + " arm, " + Text.fixed(100 * fit.priorWeight(), 0)
                            + "% of what is known of a switch's effect comes not from the stayers but from "
                            + (bridged
                                    ? "the bridge: the assumption that it is near the overall effect. A sensitivity analysis varies it."
                                    : "a weak prior about no effect. Give `bridge-sd` a number.")));
        }
        return warnings;
    }

    /** Returns the warning that resampling misses the prior's uncertainty, unless the prior has none. */
    public Optional<Warning> bootstrapWarning() {
        if (fit.priorSd() == 0) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                fit.priorWeight() > MOSTLY ? Severity.GRAVE : Severity.CAUTION,
                "bootstrap of a prior " + arm,
                "The bootstrap resamples the patients, so its interval and p-value leave out the uncertainty in the prior of a switch's effect. In the "
                        + arm.label() + " arm that prior gives " + Text.fixed(100 * fit.priorWeight(), 0)
                        + "% of what is known of the effect. Leave `bootstrap` out for an interval that includes it."));
    }

    private double conflict() {
        return bridged ? (stayers - fit.priorCentre()) / Math.hypot(stayersSd, fit.priorSd()) : Double.NaN;
    }
}
