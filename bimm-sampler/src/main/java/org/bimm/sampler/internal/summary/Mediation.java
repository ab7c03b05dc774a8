package org.bimm.sampler.internal.summary;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;

/**
 * How much of a switch's effect goes through the confounders whose paths were imputed. Effects are log hazard ratios.
 *
 * @param arm the arm
 * @param confounders their names
 * @param unseen those of them that were never seen to change after a switch
 * @param mediated the posterior mean of the effect through them
 * @param mediatedSd its posterior SD
 * @param whole the whole effect of a switch
 */
public record Mediation(
        Arm arm, List<String> confounders, List<String> unseen, double mediated, double mediatedSd, double whole)
        implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of(
                arm == Arm.CONTROL ? "confounder_paths" : "confounder_paths_experimental",
                Maps.ordered(
                        "confounders",
                        confounders,
                        "mediated_effect",
                        mediated,
                        "mediated_effect_sd",
                        mediatedSd,
                        "direct_effect",
                        whole - mediated,
                        "unseen_after_switch",
                        unseen));
    }

    @Override
    public List<String> findings() {
        if (!unseen.isEmpty()) {
            return List.of(
                    "No switcher in the " + arm.label() + " arm was seen to change in " + Text.list(unseen)
                            + " after the switch. If that is because it was no longer measured, the trial cannot say how much of the effect goes through it.");
        }
        return List.of("Of that effect in the " + arm.label() + " arm, a factor of " + Text.fixed(Math.exp(mediated), 2)
                + " goes through "
                + Text.list(confounders) + ", whose values after the switch were imputed, and "
                + Text.fixed(Math.exp(whole - mediated), 2)
                + " is direct.");
    }
}
