package org.bimm.analysis;

import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.bimm.Execution;
import org.bimm.check.MarginalLikelihood;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.internal.Maps;
import org.bimm.internal.Stats;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Posterior;

/** The checks that every analysis gets: of its sampler, its hazard model and its outcome model. */
final class SelfCheck {
    private SelfCheck() {}

    /** {@code feedback} is how much an error in the mean of the draws is magnified in the estimate; NaN for not at all. */
    static void ofSampler(Posterior posterior, double feedback, Execution execution, Result.Builder result) {
        Convergence convergence = Convergence.of(posterior.identifiedDraws(), execution);
        Variable logHazardRatio = convergence.variable("log_hr");
        result.attach(Convergence.class, () -> convergence);
        result.detail(
                "convergence",
                Maps.ordered(
                        "log_hr_rhat",
                        logHazardRatio.rhat(),
                        "log_hr_ess_bulk",
                        logHazardRatio.essBulk(),
                        "log_hr_ess_tail",
                        logHazardRatio.essTail(),
                        "max_rhat",
                        defined(convergence, Variable::rhat).max().orElse(Double.NaN),
                        "min_ess_bulk",
                        defined(convergence, Variable::essBulk).min().orElse(Double.NaN),
                        "min_ess_tail",
                        defined(convergence, Variable::essTail).min().orElse(Double.NaN),
                        "passed",
                        convergence.passed()));
        if (!Double.isNaN(logHazardRatio.essBulk())) {
            result.detail("mcse", logHazardRatio.mcseMean() * (Double.isNaN(feedback) ? 1 : feedback));
        }
        convergence.problems().forEach(result::warn);
        if (posterior.arms().stream().allMatch(HazardFit::isConjugate)) {
            result.detail(
                    "log_marginal_likelihood",
                    posterior.arms().stream()
                            .mapToDouble(fit -> MarginalLikelihood.of(fit.statistics(), fit.prior()))
                            .sum());
        }
    }

    static void ofOutcomeModel(AdjustedData data, Settings settings, Result.Builder result) {
        double z = OutcomeModel.proportionalHazardsZ(data, settings);
        result.detail("proportional_hazards", Maps.ordered("chisq", z * z, "p_value", Stats.pValue(z)));
        if (Stats.pValue(z) < 0.05) {
            result.warn(
                    "The hazards do not look proportional (p < 0.05), so the hazard ratio is an average over this trial's follow-up. Read the restricted mean beside it.");
        }
    }

    static DoubleStream defined(Convergence convergence, ToDoubleFunction<Variable> measure) {
        return convergence.variables().stream().mapToDouble(measure).filter(value -> !Double.isNaN(value));
    }
}
