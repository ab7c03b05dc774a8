package org.bimm.sampler;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bimm.Execution;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.estimate.internal.CovariateChecks;
import org.bimm.estimate.internal.Interactions;
import org.bimm.internal.Text;
import org.bimm.model.HazardModels;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.setup.ArmSetup;
import org.bimm.sampler.internal.setup.BimmOptions;
import org.bimm.sampler.internal.setup.CentredPriors;
import org.bimm.stage.Bridge;
import org.bimm.stage.Model;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/**
 * Draws from the prior that a {@link Pipeline} would use for a trial. They hold no hazard ratio of the trial, which has no prior. Immutable.
 */
public final class Prior {
    /** What the prior of any pipeline depends on. */
    private static final Set<Setting<?>> OF_ANY = Set.of(
            Settings.SEED,
            Settings.ADJUST,
            Settings.SWITCH_COVARIATES,
            BimmSettings.CUTS,
            BimmSettings.PIECES,
            BimmSettings.PRIOR,
            BimmSettings.PRIOR_SHAPE,
            BimmSettings.HAZARD_PRIORS,
            BimmSettings.EXTERNAL,
            BimmSettings.BORROW,
            BimmSettings.MODEL,
            BimmSettings.CHAINS,
            BimmSettings.DRAWS);

    private final Draws draws;
    private final List<HazardFit> arms = new ArrayList<>();
    private final Map<Arm, Set<Transition>> centred = new EnumMap<>(Arm.class);
    private final Set<String> notes = new LinkedHashSet<>();
    private final Map<Arm, Transition> improper = new EnumMap<>(Arm.class);
    private final List<String> warnings;

    Prior(Pipeline pipeline, Trial given, Settings asked) {
        SettingsRecord.requireAccepted(pipeline, asked);
        Interactions products = new Interactions(given);
        Settings settings =
                asked.with(Settings.SWITCH_COVARIATES, products.expand(asked.get(Settings.SWITCH_COVARIATES)));
        Trial trial = products.trial().sorted();
        CovariateChecks.requireKnown(trial, settings.get(Settings.SWITCH_COVARIATES));
        Model model = pipeline.model(settings);
        BimmOptions options = BimmSettings.read(settings, model, Optional.empty());
        Result.Builder ofSetup = Result.builder();
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (Arm arm : options.arms()) {
            ArmSetup setup = ArmSetup.of(model, trial, arm, options, false, ofSetup);
            columns.putAll(draw(setup, options, settings.execution()));
            centred.put(arm, CentredPriors.of(setup.model(), options));
            notes.addAll(setup.priorGaps());
            describe(setup, options);
        }
        draws = Draws.of(options.chains().chains(), columns);
        warnings = ofSetup.notEstimable("only the prior was drawn").warnings();
    }

    /** Returns the settings that bear on a pipeline's prior, or on the draws from it, when it is given these. */
    public static Set<Setting<?>> settings(Pipeline pipeline, Settings given) {
        Set<Setting<?>> keys = new HashSet<>(OF_ANY);
        Model model = pipeline.model(given);
        if (given.find(BimmSettings.EXTERNAL).isPresent() && !model.hazards().isExact()) {
            keys.add(BimmSettings.WARMUP);
        }
        if (model.bridge().isPresent()) {
            keys.add(BimmSettings.HIDDEN_CONFOUNDING);
        }
        if (model.bridge().filter(Bridge::hasScale).isPresent()) {
            keys.addAll(List.of(BimmSettings.BRIDGE_SD, BimmSettings.ARM_BRIDGE_SDS));
        }
        return Set.copyOf(keys);
    }

    /** Returns the draws, under the names that a posterior's have. What cannot be drawn is left out, and is among the {@link #notes}. */
    public Draws draws() {
        return draws;
    }

    /** Returns the model and the data of each arm that would be adjusted, control first. */
    public List<HazardFit> arms() {
        return List.copyOf(arms);
    }

    /** Returns the hazards of an arm whose prior was scaled to that arm's own crude rates, as the default is. */
    public Set<Transition> centredOnData(Arm arm) {
        return centred.getOrDefault(arm, Set.of());
    }

    /** Returns false for a hazard whose prior depends on the trial's hazard ratio. It is left out of the draws, or drawn at a ratio of 1. */
    public boolean isProper(Arm arm, Transition hazard) {
        return improper.get(arm) != hazard;
    }

    /** Returns sentences on what is improper or was not drawn, and on what else the prior took from the trial. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Returns the warnings that setting up the model gave. */
    public List<String> warnings() {
        return warnings;
    }

    private Map<String, double[]> draw(ArmSetup setup, BimmOptions options, Execution execution) {
        ArmModel model = setup.model();
        HazardDraws own = options.chains().runPrior(model, execution);
        HazardFit fit = new HazardFit(own, setup.unswitched(own).isImplied());
        arms.add(fit);
        if (fit.everyoneSwitched() || setup.needsEffect()) {
            improper.put(
                    fit.arm(),
                    fit.everyoneSwitched() ? Transition.DEATH_WITHOUT_SWITCH : Transition.DEATH_AFTER_SWITCH);
        }
        Map<String, double[]> columns = own.byName();
        model.undrawn().forEach(name -> columns.remove(model.data().prefixed(name)));
        fit.unidentified().forEach(columns::remove);
        for (int j = 0; j < fit.cuts().pieces() && fit.everyoneSwitched(); j++) {
            columns.remove(fit.variable(Transition.DEATH_WITHOUT_SWITCH, j));
        }
        return columns;
    }

    private void describe(ArmSetup setup, BimmOptions options) {
        ArmModel model = setup.model();
        if (CentredPriors.isNearlyJeffreys(model)) {
            notes.add(
                    "The default prior of lambda2 is nearly Jeffreys's, with a mean of 20 times the crude rate. It is meant to be vague, not plausible:"
                            + " in each piece it is worth half an event in almost no time at risk, so a few deaths outweigh it.");
        }
        if (model.data().exposure(Transition.PROGRESSION) == 0) {
            notes.add(
                    "The " + model.data().arm().label()
                            + " arm has no time before progression, so its model has one state: the times of lambda2 and lambda2_star run from randomisation, and the other two hazards are not used.");
        }
        if (!model.undrawn().isEmpty()) {
            notes.add(
                    "The models of the changing confounders are not drawn. Their visit times, and the baseline rate of a category's jumps, come from the data and have no prior.");
        }
        if (!HazardModels.all().contains(model.model())) {
            notes.add(
                    "The draws of " + model.model().name()
                            + " are those that its own code makes. If its density is improper, they are only starting values and show no prior.");
        }
        if (!model.data().borrowed().isEmpty()) {
            notes.add("The external cohort is part of the prior of lambda2, with a weight of "
                    + Text.brief(model.data().borrowed().weight())
                    + (options.borrow().isPresent() ? "." : " that was learnt from this trial's stayers.")
                    + (model.model().isExact()
                            ? ""
                            : " With it the draws are a Markov chain, and are not independent."));
        }
        if (options.cuts().isEmpty() && model.data().pieces() > 1) {
            notes.add("The cuts were chosen from this trial's times of death.");
        }
        if (model.model().hasFrailty()
                || !model.coefficientsOf(Transition.DEATH_WITHOUT_SWITCH).isEmpty()) {
            notes.add("The hazards and curves are those of a patient "
                    + (model.model().hasFrailty() ? "with a frailty of 1, and with any" : "with the")
                    + " regressors at their means in this trial.");
        }
    }
}
