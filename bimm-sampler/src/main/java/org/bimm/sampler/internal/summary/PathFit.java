package org.bimm.sampler.internal.summary;

import java.util.List;
import java.util.Map;
import org.bimm.estimate.Output;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.sampler.internal.posterior.shared.PathCheck;
import org.bimm.trial.Arm;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/**
 * How well the models of one arm's changing confounders predict its follow-up without a switch.
 *
 * @param arm the arm
 * @param confounders the check of each
 */
public record PathFit(Arm arm, List<PathCheck> confounders) implements Output {
    @Override
    public Map<String, Object> details() {
        return Map.of(
                arm == Arm.CONTROL ? "confounder_path_check" : "confounder_path_check_experimental",
                confounders.stream()
                        .map(check -> Maps.ordered(
                                "confounder",
                                check.confounder(),
                                "changes",
                                check.changes(),
                                "p_value",
                                check.pValue()))
                        .toList());
    }

    /** Returns a warning for each confounder whose model misfits. */
    public List<Warning> warnings() {
        return confounders.stream().filter(PathCheck::fails).map(this::warning).toList();
    }

    private Warning warning(PathCheck check) {
        String path = "the path of " + Text.quote(check.confounder()) + " in the " + arm.label() + " arm";
        return new Warning(
                Severity.GRAVE,
                path,
                "The model of " + path + " fails its predictive check (p < " + PathCheck.MISFIT
                        + "), and imputation uses it. Without a switch, its changes depend on the "
                        + check.order().label()
                        + " in a way that the model lacks. Try the confounder on another scale or in other categories, and see how far `observed-confounders` moves the estimate.");
    }
}
