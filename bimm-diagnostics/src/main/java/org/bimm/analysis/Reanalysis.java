package org.bimm.analysis;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.bimm.analysis.internal.ModelEvidence;
import org.bimm.diagnostics.Loo;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.internal.summary.ModelSummary;
import org.bimm.sampler.internal.summary.MonteCarloError;
import org.bimm.stage.Assumption;
import org.bimm.stage.Assumptions;
import org.bimm.trial.Trial;

/** Runs one method again and again for a {@link Sensitivity}. It keeps no draws, of which there would be twenty sets. */
final class Reanalysis {
    /** This many draws give a difference of elpd to within about 0.5. */
    private static final int VALIDATED_DRAWS = 1000;

    /** Unless the user says, a variation runs this many chains. */
    private static final int CHAINS = 2;

    /** A variation with exact draws takes only enough for its Monte Carlo error to be this share of the standard error. */
    private static final double MONTE_CARLO_SHARE = 0.01;

    private final Trial trial;
    private final Estimator method;
    private final boolean summarises;
    private final Result given;
    private final Assumptions assumptions;
    private final Settings shortened;

    /** Runs the analysis as given. Each result gets all that an {@link Analysis} adds, or else its checks alone. */
    Reanalysis(Trial trial, Estimator method, Settings settings, boolean summarises) {
        this.trial = trial.sorted();
        this.method = method;
        this.summarises = summarises;
        Result bare = estimate(settings);
        assumptions = bare.attachment(Assumptions.class).orElseGet(() -> bySettings(method));
        given = validated(bare, settings);
        shortened = settings.given().contains(BimmSettings.CHAINS) ? settings : shorten(settings, bare);
    }

    /** Returns what the analysis as given assumes. */
    Assumptions assumptions() {
        return assumptions;
    }

    /** Returns what can be varied in a method that does not say what it assumes: whichever of these settings it reads. */
    private static Assumptions bySettings(Estimator method) {
        Map<Assumption, Setting<?>> keys = Map.of(
                Assumption.PIECES,
                BimmSettings.PIECES,
                Assumption.PRIOR_SHAPE,
                BimmSettings.PRIOR_SHAPE,
                Assumption.HAZARD_MODEL,
                BimmSettings.MODEL,
                Assumption.EFFECT_MODIFIER,
                Settings.EFFECT_MODIFIER,
                Assumption.HIDDEN_CONFOUNDING,
                BimmSettings.HIDDEN_CONFOUNDING);
        return new Assumptions(keys.keySet().stream()
                .filter(each -> method.settings().contains(keys.get(each)))
                .collect(Collectors.toSet()));
    }

    /** Returns the settings as given, with as few draws as a variation needs. */
    Settings shortened() {
        return shortened;
    }

    private static Settings shorten(Settings settings, Result bare) {
        Settings few = settings.with(BimmSettings.CHAINS, CHAINS);
        // Before the checks, only exact draws have a Monte Carlo error. Others need their length to converge.
        double share = bare.output(MonteCarloError.class)
                .filter(unused -> bare.isEstimable())
                .map(error -> error.value() / bare.estimate().standardError())
                .orElse(Double.NaN);
        if (Double.isNaN(share) || settings.given().contains(BimmSettings.DRAWS)) {
            return few;
        }
        double drawn = (double) settings.get(BimmSettings.CHAINS) * settings.get(BimmSettings.DRAWS);
        double needed = Math.max(VALIDATED_DRAWS, drawn * Math.pow(share / MONTE_CARLO_SHARE, 2));
        return few.with(BimmSettings.DRAWS, (int) Math.min(settings.get(BimmSettings.DRAWS), needed / CHAINS));
    }

    Result given() {
        return given;
    }

    /** Returns the bare estimate. */
    Result estimate(Settings settings) {
        return method.estimate(trial, settings);
    }

    /** Runs another model of the observed data. One that turns out to be the model as given gets that result. */
    Result ofModel(Settings settings) {
        Result result = estimate(settings);
        Optional<ModelSummary> model = result.output(ModelSummary.class);
        boolean same = model.isPresent() && model.equals(given.output(ModelSummary.class));
        return same ? given : validated(result, settings);
    }

    /** Runs with other evidence, which cross-validation cannot compare. */
    Result ofEvidence(Settings settings) {
        Result result = checked(estimate(settings), settings);
        return end(result, result.toBuilderWithoutAttachments());
    }

    /** Runs a variation that changes an untestable assumption, such as hidden confounding. The checks of the model stay as they were. */
    Result ofUntestable(Settings settings) {
        if (summarises) {
            return ofEvidence(settings);
        }
        Result result = estimate(settings);
        Result.Builder light = result.toBuilderWithoutAttachments();
        given.output(ModelEvidence.class).ifPresent(light::report);
        return end(result, light);
    }

    private Result validated(Result bare, Settings settings) {
        Result result = checked(bare, settings);
        Result.Builder light = result.toBuilderWithoutAttachments();
        result.attachment(Posterior.class)
                .filter(posterior -> result.isEstimable())
                .ifPresent(posterior -> {
                    int perChain = Math.max(
                            1, VALIDATED_DRAWS / posterior.sampledDraws().chains());
                    Loo loo = Loo.of(posterior.logLikelihood(trial, perChain), settings.execution());
                    light.attach(Loo.class, () -> loo);
                });
        return end(result, light);
    }

    private Result checked(Result result, Settings settings) {
        Settings applied = method.applied(settings);
        if (summarises || !result.isEstimable()) {
            return Analysis.completed(trial, result, applied, false);
        }
        Result.Builder more = result.toBuilder();
        result.attachment(Posterior.class)
                .ifPresent(posterior ->
                        SelfCheck.ofPosterior(posterior, posterior.sampledDraws(), result, applied, false, more));
        result.attachment(AdjustedData.class).ifPresent(data -> SelfCheck.ofOutcomeModel(data, applied, more));
        return more.estimated(result.estimate());
    }

    private static Result end(Result result, Result.Builder light) {
        return result.isEstimable()
                ? light.estimated(result.estimate())
                : light.notEstimable(result.reason().orElseThrow());
    }
}
