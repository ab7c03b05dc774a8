package org.bimm.analysis;

import java.util.List;
import org.bimm.analysis.internal.ConvergenceOutput;
import org.bimm.analysis.internal.ConvergenceSummary;
import org.bimm.analysis.internal.ModelEvidence;
import org.bimm.analysis.internal.ProportionalHazardsCheck;
import org.bimm.check.MarginalLikelihood;
import org.bimm.check.PredictiveCheck;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.draws.Draws;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.OutcomeModel;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.internal.Lazy;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.internal.summary.MonteCarloError;
import org.bimm.sampler.internal.summary.PathReview;
import org.bimm.sampler.internal.summary.PoolingSummary;
import org.bimm.warning.Severity;
import org.bimm.warning.Warning;

/** The checks that every analysis gets: of its sampler, its models of the hazards and of changing confounders, and its outcome model. */
final class SelfCheck {
    private static final double LARGEST_MONTE_CARLO_SHARE = 0.05;
    private static final double MISFIT = 0.01;

    private SelfCheck() {}

    /**
     * Diagnoses these draws of it.
     *
     * @param onDemand whether the diagnostics of exact draws, on which no warning depends, may wait until they are read
     */
    static void ofPosterior(
            Posterior posterior,
            Draws draws,
            Result fitted,
            Settings settings,
            boolean onDemand,
            Result.Builder result) {
        Lazy<Convergence> convergence = new Lazy<>(() -> Convergence.of(draws, settings.execution()));
        Lazy<ConvergenceSummary> summary = new Lazy<>(() -> ConvergenceSummary.of(convergence.get()));
        result.attach(Convergence.class, convergence).report(new ConvergenceOutput(summary));
        if (onDemand && posterior.isExact()) {
            ofSampler(posterior, Convergence.of(draws.select(List.of("log_hr"))), fitted, result);
        } else {
            summary.get();
            ofSampler(posterior, convergence.get(), fitted, result);
        }
        ofHazards(posterior, draws, settings.get(Settings.SEED), result);
        fitted.attachment(PathReview.class)
                .ifPresent(review -> review.arms().forEach(arm -> {
                    result.report(arm.fit());
                    arm.fit().warnings().forEach(result::add);
                }));
    }

    private static void ofSampler(Posterior posterior, Convergence convergence, Result fitted, Result.Builder result) {
        Variable logHazardRatio = convergence.variable("log_hr");
        double error =
                fitted.output(MonteCarloError.class).map(MonteCarloError::value).orElse(Double.NaN);
        if (!Double.isNaN(logHazardRatio.essBulk())) {
            // Feedback magnifies an error in the mean of the draws.
            error = logHazardRatio.mcseMean()
                    * fitted.output(PoolingSummary.class)
                            .map(PoolingSummary::feedback)
                            .orElse(1.0);
            result.report(new MonteCarloError(error));
        }
        if (!posterior.isExact() && !convergence.findings().isEmpty()) {
            result.add(
                    new Warning(
                            Severity.CAUTION,
                            "convergence",
                            String.join(" ", convergence.findings())
                                    + " Use more `draws`, and merge any rare categories that these variables concern. To look for the cause, run bimm diagnose on the saved draws."));
        } else if (error > LARGEST_MONTE_CARLO_SHARE * fitted.estimate().standardError()) {
            result.add(new Warning(
                    Severity.CAUTION,
                    "Monte Carlo error",
                    "With only " + convergence.draws().size() + " draws, the Monte Carlo error of log HR is "
                            + Text.percent(error / fitted.estimate().standardError())
                            + " of its standard error. Use more `draws`."));
        }
        if (posterior.arms().stream().allMatch(HazardFit::isConjugate)) {
            result.report(new ModelEvidence(posterior.arms().stream()
                    .mapToDouble(fit -> MarginalLikelihood.of(fit.statistics(), fit.prior()))
                    .sum()));
        }
    }

    /** Checks the hazards that imputation uses. A misfit of the other two cannot reach the estimate. */
    private static void ofHazards(Posterior posterior, Draws draws, long seed, Result.Builder result) {
        for (HazardFit fit : posterior.arms()) {
            if (fit.statistics().exposure(Transition.DEATH_AFTER_SWITCH) == 0) {
                continue;
            }
            for (Transition transition : List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_AFTER_SWITCH)) {
                if (PredictiveCheck.fails(fit, draws, seed, transition, MISFIT)) {
                    String hazard = "the " + fit.arm().label() + " arm's hazard of death "
                            + (transition == Transition.DEATH_AFTER_SWITCH ? "after" : "without") + " a switch";
                    result.add(new Warning(
                            Severity.GRAVE,
                            hazard,
                            "The model of " + hazard + " (" + transition.symbol()
                                    + ") fails its predictive check (p < " + MISFIT
                                    + "), and imputation uses it. Try more `pieces`, or other `cuts`."));
                }
            }
        }
    }

    static void ofOutcomeModel(AdjustedData data, Settings settings, Result.Builder result) {
        ProportionalHazardsCheck check =
                new ProportionalHazardsCheck(OutcomeModel.proportionalHazardsZ(data, settings));
        result.report(check);
        if (check.pValue() < 0.05) {
            result.warn(
                    Severity.NOTE,
                    "The hazards do not look proportional (p < 0.05), so the hazard ratio is an average over this trial's follow-up. Read the restricted mean beside it.");
        }
    }
}
