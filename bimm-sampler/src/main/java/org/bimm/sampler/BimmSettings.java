package org.bimm.sampler;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.Chains;
import org.bimm.sampler.internal.posterior.SuppliedModel;
import org.bimm.sampler.internal.setup.BimmOptions;
import org.bimm.stage.Bridge;
import org.bimm.stage.Model;
import org.bimm.trial.Arm;
import org.bimm.trial.Cohort;
import org.bimm.warning.Severity;

/** The {@link Settings} that belong to BIMM. */
public final class BimmSettings {
    /** The pieces of all four hazards. By default there are up to five, with equal numbers of deaths after progression. */
    public static final Setting<Cuts> CUTS = Setting.<Cuts>automatic("cuts")
            .recordedAs(cuts -> Arrays.stream(cuts.inner()).boxed().toList());
    /** The number of pieces, with equal numbers of deaths after progression. Give this or {@link #CUTS}. */
    public static final Setting<Integer> PIECES = Setting.<Integer>automatic("pieces")
            .requiring(n -> n >= 1 && n <= Cuts.MAX_PIECES, "use a number from 1 to " + Cuts.MAX_PIECES);
    /** The prior of every piece of every hazard. By default it is {@linkplain HazardPrior#unitFree unit-free}. */
    public static final Setting<GammaPrior> PRIOR =
            Setting.<GammaPrior>automatic("prior").recordedAs(prior -> List.of(prior.shape(), prior.rate()));
    /** The shape of the unit-free prior: the events that it is worth in each piece. Give this or {@link #PRIOR}. */
    public static final Setting<Double> PRIOR_SHAPE = Setting.<Double>automatic("prior-shape")
            .requiring(shape -> shape >= 0.001 && shape <= 1e6, "use a number from 0.001 to 1000000, such as 1");
    /** The priors of single hazards, in place of what those would otherwise have. One of λ₂ is evidence on it even if everyone switched. */
    public static final Setting<Map<Transition, GammaPrior>> HAZARD_PRIORS = Setting.<Map<Transition, GammaPrior>>of(
                    "hazard-prior", Map.of())
            .recordedAs(priors -> new TreeMap<>(priors)
                    .entrySet().stream()
                            .map(entry -> entry.getKey().symbol() + "="
                                    + Text.exact(entry.getValue().shape()) + ","
                                    + Text.exact(entry.getValue().rate()))
                            .toList());
    /** A cohort's survival after progression without the drug, as evidence on the control arm's λ₂. */
    public static final Setting<Cohort> EXTERNAL =
            Setting.<Cohort>automatic("external").recordedAs(Cohort::summary);
    /** What each of its patients counts for. By default that is learnt from how well they agree with the stayers. */
    public static final Setting<Double> BORROW =
            Setting.<Double>automatic("borrow").requiring(w -> w >= 0 && w <= 1, "use a weight from 0 to 1");
    /** Draws of {@code lambda2[j]} and {@code lambda2_star[j]} on the {@link #CUTS}, in place of sampling them. From Java, prefer {@link Pipeline#fit(org.bimm.trial.Trial, Settings, Hazards)}. */
    public static final Setting<Draws> HAZARD_DRAWS = Setting.<Draws>automatic("hazard-draws")
            .requiring(draws -> draws.iterations() > 1, "give at least two draws in each chain")
            .recordedAs(Draws::toString);
    /** Whether to give each patient's log-likelihood in each draw, and cross-validate the hazard model by them. */
    public static final Setting<Boolean> LOO = Setting.of("loo", false);
    /** Whether to give each draw's log prior density and log-likelihood, and the sensitivity of the log hazard ratio to their powers. */
    public static final Setting<Boolean> POWER_SCALE = Setting.of("power-scale", false);

    /** The hazard model. Where it is given, it takes the place of a {@link Pipeline}'s own. */
    public static final Setting<HazardModel> MODEL =
            Setting.of("model", HazardModels.independent()).recordedAs(HazardModel::name);
    /** The number of chains. */
    public static final Setting<Integer> CHAINS =
            Setting.of("chains", 8).requiring(n -> n >= 1 && n <= 1000, "use a number from 1 to 1000");
    /** The draws kept from each chain. */
    public static final Setting<Integer> DRAWS =
            Setting.of("draws", 1500).requiring(n -> n >= 2 && n <= 2_000_000, "use a number from 2 to 2000000");
    /** The steps discarded from each chain. A model whose draws are exact discards none. */
    public static final Setting<Integer> WARMUP = Setting.of("warmup", 500).requiring(n -> n >= 0, "use 0 or more");

    /** For {@code bimm-robust}, how far a switch's log effect may be from the overall one; +∞ for no such bridge. */
    public static final Setting<Double> BRIDGE_SD = Setting.of("bridge-sd", 0.5)
            .requiring(BimmSettings::isBridgeSd, "use a number from 0 to 10, or none")
            .recordedAs(sd -> sd.isInfinite() ? "none" : sd);

    /** The same for single arms, in place of {@link #BRIDGE_SD}. */
    public static final Setting<Map<Arm, Double>> ARM_BRIDGE_SDS = Setting.<Map<Arm, Double>>of(
                    "arm-bridge-sd", Map.of())
            .requiring(
                    sds -> sds.values().stream().allMatch(BimmSettings::isBridgeSd),
                    "use numbers from 0 to 10, or none")
            .recordedAs(sds -> new TreeMap<>(sds)
                    .entrySet().stream()
                            .map(entry -> entry.getKey().label() + "="
                                    + (entry.getValue().isInfinite() ? "none" : Text.exact(entry.getValue())))
                            .toList());

    /** For {@code bimm-robust}, whether changing confounders keep their observed values after a switch, in place of imputed ones. */
    public static final Setting<Boolean> OBSERVED_CONFOUNDERS = Setting.of("observed-confounders", false);

    /** Given the confounders, stayers die at this many times the rate that switchers would have without their switch. */
    public static final Setting<Double> HIDDEN_CONFOUNDING = Setting.of("hidden-confounding", 1.0)
            .requiring(ratio -> ratio >= 0.01 && ratio <= 100, "use a hazard ratio from 0.01 to 100, such as 1.5");

    /** The hazard ratio below which the posterior chance is reported. */
    public static final Setting<Double> THRESHOLD = Setting.of("threshold", 1.0)
            .requiring(ratio -> ratio > 0 && Double.isFinite(ratio), "use a positive hazard ratio, such as 0.8");

    /** How many {@link ImputedTrials} to give. */
    public static final Setting<Integer> IMPUTATIONS =
            Setting.of("imputations", 0).requiring(n -> n >= 0 && n <= 10_000, "use a number from 0 to 10000");

    /** What every BIMM method reads. */
    private static final List<Setting<?>> COMMON = List.of(
            Settings.ADJUST,
            Settings.EFFECT_MODIFIER,
            Settings.SWITCH_COVARIATES,
            CUTS,
            PIECES,
            PRIOR,
            PRIOR_SHAPE,
            HAZARD_PRIORS,
            EXTERNAL,
            BORROW,
            HAZARD_DRAWS,
            LOO,
            POWER_SCALE,
            MODEL,
            CHAINS,
            DRAWS,
            WARMUP,
            HIDDEN_CONFOUNDING,
            THRESHOLD,
            IMPUTATIONS);

    private BimmSettings() {}

    private static boolean isBridgeSd(double sd) {
        return sd >= 0 && (sd <= 10 || Double.isInfinite(sd));
    }

    /** Returns the settings that a pipeline with this model reads. */
    static Set<Setting<?>> readBy(Model model) {
        Set<Setting<?>> keys = new LinkedHashSet<>(COMMON);
        if (model.bridge().filter(Bridge::hasScale).isPresent()) {
            keys.add(BRIDGE_SD);
            keys.add(ARM_BRIDGE_SDS);
        }
        if (model.bridge().isPresent()) {
            keys.add(OBSERVED_CONFOUNDERS);
        }
        return Collections.unmodifiableSet(keys);
    }

    /** Reads what the first stage needs. Supplied draws bring their own cuts and chains. */
    static BimmOptions read(Settings settings, Model model, Optional<Hazards> supplied) {
        Optional<Draws> draws = supplied.map(Hazards::draws);
        return new BimmOptions(
                settings.get(Settings.ADJUST).arms(),
                supplied.map(Hazards::cuts).or(() -> settings.find(CUTS)),
                settings.find(PIECES),
                settings.find(PRIOR),
                settings.find(PRIOR_SHAPE),
                settings.get(HAZARD_PRIORS),
                settings.find(EXTERNAL),
                settings.find(BORROW),
                settings.get(Settings.SWITCH_COVARIATES),
                settings.get(Settings.EFFECT_MODIFIER),
                settings.get(OBSERVED_CONFOUNDERS),
                settings.get(BRIDGE_SD),
                readBy(model).contains(ARM_BRIDGE_SDS) ? settings.get(ARM_BRIDGE_SDS) : Map.of(),
                settings.get(HIDDEN_CONFOUNDING),
                settings.find(Settings.BOOTSTRAP).orElse(0) > 0,
                new Chains(
                        draws.map(Draws::chains).orElse(settings.get(CHAINS)),
                        draws.map(Draws::iterations).orElse(settings.get(DRAWS)),
                        settings.get(WARMUP),
                        settings.get(Settings.SEED)));
    }

    /** Returns {@link #HAZARD_DRAWS} with their cuts, if they were given. */
    static Optional<Hazards> suppliedDraws(Settings settings) {
        return settings.find(HAZARD_DRAWS)
                .map(draws -> new Hazards(
                        settings.find(CUTS)
                                .orElseThrow(() -> new InvalidInputException(
                                        "`hazard-draws` needs `cuts`: the inner cuts that they were sampled on.")),
                        draws));
    }

    /** Refuses, or warns of, the settings that ask something of our sampler when another's draws take its place. */
    static void checkForSuppliedDraws(Hazards supplied, Settings settings, Model model, Result.Builder result) {
        if (settings.find(Settings.BOOTSTRAP).orElse(0) > 0
                || settings.find(EXTERNAL).isPresent()
                || !settings.get(HAZARD_PRIORS).isEmpty()
                || !model.hazards().equals(HazardModels.independent())) {
            throw new InvalidInputException(
                    "`hazard-draws` takes the place of our sampler: leave out `model`, `external`, `hazard-prior` and `bootstrap`, and any method with a hazard model of its own.");
        }
        if (settings.get(POWER_SCALE)) {
            throw new InvalidInputException(SuppliedModel.UNKNOWN_PRIOR);
        }
        if (settings.find(CUTS)
                .filter(cuts -> !Arrays.equals(cuts.inner(), supplied.cuts().inner()))
                .isPresent()) {
            throw new InvalidInputException("The supplied draws have other cuts than `cuts`: leave that setting out.");
        }
        if (settings.given().contains(CHAINS) || settings.given().contains(DRAWS)) {
            result.warn(Severity.NOTE, "All the supplied draws are used, so `chains` and `draws` have no effect.");
        }
    }
}
