package org.bimm.sampler.internal.setup;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.bimm.estimate.Result;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.imputation.EarlyFollowUp;
import org.bimm.sampler.internal.imputation.UnswitchedHazard;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.DefaultCuts;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.shared.BridgeFit;
import org.bimm.sampler.internal.posterior.shared.BridgePrior;
import org.bimm.sampler.internal.posterior.shared.ConfounderPaths;
import org.bimm.sampler.internal.posterior.shared.RiskRows;
import org.bimm.sampler.internal.posterior.shared.SharedShape;
import org.bimm.sampler.internal.posterior.shared.Shift;
import org.bimm.sampler.internal.summary.BridgeBalance;
import org.bimm.sampler.internal.summary.Mediation;
import org.bimm.stage.Assumption;
import org.bimm.stage.Bridge;
import org.bimm.survival.internal.Newton;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.SwitchTiming;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/** An arm with one shape of hazard after progression, and a bridge from the trial's log hazard ratio to the switchers' own. */
record SharedShapeSetup(
        Trial trial, SharedShape model, BridgePrior bridge, Optional<CohortWeight> cohort, BimmOptions options)
        implements ArmSetup {
    private static final int MOST_PIECES = 10;
    private static final int FEWEST_DEATHS = 10;
    private static final int PIECES_BEFORE_PROGRESSION = 5;

    /** The share of an arm that may be imputed from before progression with nobody left to compare them with. */
    private static final double MOST_UNMATCHED = 0.1;

    static SharedShapeSetup of(
            Trial trial, Arm arm, HazardModel baseline, Bridge bridge, BimmOptions options, Result.Builder result) {
        boolean oneState = SwitchTiming.of(trial, arm).progressions() == 0;
        boolean drawsPaths = drawsPaths(trial, arm);
        List<Patient> observed = ArmDefaults.patients(trial, arm);
        List<Patient> patients = observed.stream()
                .map(patient -> oneState ? patient.withProgression(0) : ArmData.switchedAtProgression(patient))
                .toList();
        Optional<CohortWeight> cohort = CohortWeight.of(arm, patients, options, result);
        Optional<Cuts> given = ArmDefaults.givenCuts(patients, options);
        Cuts cuts =
                given.or(() -> ArmDefaults.fineGrid(patients, baseline)).orElseGet(() -> cuts(patients, drawsPaths));
        ArmData data = ArmDefaults.data(
                drawsPaths ? ArmData.withEarlySwitches(arm, observed, cuts) : ArmData.of(arm, patients, cuts), cohort);
        HazardPrior usual = ArmDefaults.givenPrior(data, options)
                .orElseGet(() -> ArmDefaults.sharedShapePrior(data, baseline, given.isEmpty()));
        if (options.priorsOf(arm).containsKey(Transition.DEATH_AFTER_SWITCH)) {
            result.warn("Here lambda2_star is a multiple of lambda2, so a prior of its own is not used.");
        }
        List<String> confounders = trial.summary(arm).switches() > 0 ? options.confounders() : List.of();
        List<String> early = drawsPaths ? confounders : List.of();
        List<RiskRows> rows = List.of(
                RiskRows.afterProgression(trial, data, confounders, true, result::warn),
                RiskRows.beforeProgression(trial, data, Transition.DEATH_WITHOUT_PROGRESSION, early),
                RiskRows.beforeProgression(trial, data, Transition.PROGRESSION, early));
        // An experimental patient loses the effect by switching.
        double slope = options.effectModifier() * (arm == Arm.CONTROL ? 1 : -1);
        BridgePrior prior =
                new BridgePrior(bridge, slope, options.bridgeSdOf(arm), Math.log(options.hiddenConfounding()));
        SharedShape model = SharedShape.of(
                data,
                ArmDefaults.withOwnPriors(usual, arm, options),
                baseline,
                rows,
                prior,
                0,
                ArmDefaults.hasEvidence(data, options)
                        ? Optional.of(usual.get(Transition.DEATH_WITHOUT_SWITCH))
                        : Optional.empty());
        return new SharedShapeSetup(
                trial,
                options.observedConfounders() ? model : withPaths(model, rows.get(0), result),
                prior,
                cohort,
                options);
    }

    private static SharedShape withPaths(SharedShape model, RiskRows rows, Result.Builder result) {
        ArmData data = model.data();
        Function<String, Consumer<ConfounderPaths.Obstacle>> warnOf =
                period -> obstacle -> result.warn("In the " + data.arm().label()
                        + " arm the observed values of "
                        + Text.list(obstacle.names().stream().map(Text::quote).toList()) + " are kept " + period
                        + ", since " + obstacle.reason()
                        + ". Any benefit of the drug that works through them is not removed. " + obstacle.remedy());
        SharedShape later = ConfounderPaths.of(rows, data, warnOf.apply("after the switch"))
                .map(model::withPaths)
                .orElse(model);
        return ConfounderPaths.beforeProgression(rows, data, warnOf.apply("between an early switch and progression"))
                .map(later::withEarlyPaths)
                .orElse(later);
    }

    @Override
    public boolean needsEffect() {
        return bridge.dependsOnEffect() && model.data().switchers() > 0;
    }

    @Override
    public ArmSetup centredAt(double logHazardRatio) {
        return new SharedShapeSetup(trial, model.centredAt(logHazardRatio), bridge, cohort, options);
    }

    /** One set of draws serves every log hazard ratio: the switch effect moves, and the hazard after a switch stays as it is. */
    @Override
    public UnswitchedHazard unswitched(HazardDraws draws) {
        double risk = options.hiddenConfounding();
        boolean mediates = model.confounderPaths().isPresent();
        if (!needsEffect() && !(mediates && bridge.isPresent())) {
            return UnswitchedHazard.likeStayers(draws, risk);
        }
        Shift shift = model.shift(draws);
        int effect = model.switchEffectIndex();
        int mediated = model.variables().size() - 1;
        return new UnswitchedHazard(
                draws,
                Transition.DEATH_WITHOUT_SWITCH,
                (all, draw, b) ->
                        Math.exp(-shift.of(all.column(effect)[draw], b, mediates ? all.column(mediated)[draw] : 0))
                                / risk,
                needsEffect(),
                risk);
    }

    @Override
    public List<String> priorGaps() {
        List<String> gaps = new ArrayList<>();
        if (bridge.dependsOnEffect()) {
            gaps.add(
                    "The bridge centres a switch's effect on the trial's log hazard ratio, which has no prior, so the prior of switch_effect and lambda2_star is improper."
                            + " They are drawn with that ratio fixed at no effect, and show only the spread of the bridge.");
        }
        if (bridge.isPresent() && !bridge.bridge().equals(Bridge.normal())) {
            gaps.add(
                    "This bridge is known only by its density, and is drawn from within 8 of its centre, whether or not it is proper.");
        }
        return gaps;
    }

    @Override
    public Map<String, String> structure() {
        Arm arm = model.data().arm();
        Map<String, String> parts = new LinkedHashMap<>();
        parts.put(
                "After progression",
                "There is one baseline hazard of death. A switch multiplies it, and so do any regressors, at their current values. Their effects are learnt from Cox's partial likelihood."
                        + (SwitchTiming.of(trial, arm).progressions() == 0
                                ? " There are no progression times, so everyone is in this state from randomisation."
                                : ""));
        parts.put("Effect of a switch", bridge.statement());
        model.confounderPaths()
                .ifPresent(
                        paths -> parts.put(
                                "Changing confounders",
                                "The values of " + Text.list(paths.names())
                                        + " after a switch are imputed as they would have been without it, by the g-formula. A continuous confounder's changes follow a normal regression with a conjugate prior. Any other's follow a Cox model, whose coefficients have standard normal priors."));
        if (drawsPaths(trial, arm)) {
            parts.put(
                    "Switches before progression",
                    "These patients' progressions are imputed too. The switch multiplies each hazard before progression by a ratio of its own, which has a Gamma(1, 1) prior. The ratio for progression has an upper bound, which is usually 1.");
        }
        return parts;
    }

    @Override
    public Set<Assumption> assumptions() {
        ArmData data = model.data();
        Set<Assumption> all = EnumSet.noneOf(Assumption.class);
        if (data.switchers() > 0 && bridge.bridge().hasScale()) {
            all.add(Assumption.BRIDGE_SCALE);
        }
        if (data.switchers() > 0 && bridge.isPresent()) {
            all.add(Assumption.EFFECT_MODIFIER);
        }
        boolean compared = data.exposure(Transition.DEATH_WITHOUT_SWITCH) > 0 || ArmDefaults.hasEvidence(data, options);
        if ((data.switchers() > 0 && compared) || drawsPaths(trial, data.arm())) {
            all.add(Assumption.HIDDEN_CONFOUNDING);
        }
        return all;
    }

    @Override
    public void review(ImputedTime imputed, Result.Builder result) {
        Arm arm = model.data().arm();
        if (SwitchTiming.of(trial, arm).progressions() > 0) {
            warnOfEarlyPaths(result);
        } else if (model.data().switchers() > 0) {
            result.warn(
                    options.confounders().isEmpty() ? Severity.GRAVE : Severity.NOTE,
                    "No " + arm.label()
                            + " patient has a progression time, so switchers are compared with all who were unswitched at the same time since entry. If it was the sicker who switched, that hides the effect unless `switch-covariates` say so.");
        }
    }

    @Override
    public void conclude(HazardDraws draws, double logHazardRatio, Result.Builder result) {
        EarlyFollowUp.warning(trial, draws).ifPresent(result::add);
        if (model.data().switchers() == 0) {
            return;
        }
        Optional<double[]> mediatedDraws = model.mediatedEffect(draws);
        double mediated = mediatedDraws.map(Stats::mean).orElse(0.0);
        double offset = bridge.logStayersRisk() + mediated;
        BridgeFit seen = model.bridgeAt(logHazardRatio, mediated);
        Newton alone = model.withoutBridge(-bridge.logStayersRisk());
        BridgeBalance balance = new BridgeBalance(
                model.data().arm(),
                bridge.isPresent(),
                new BridgeFit(seen.priorCentre() + offset, seen.priorSd(), seen.effect() + offset, seen.priorWeight()),
                alone.coefficient(0) + offset,
                Math.sqrt(alone.covariance(0, 0)));
        result.report(balance);
        mediatedDraws.ifPresent(all -> result.report(new Mediation(
                model.data().arm(),
                model.confounderPaths().orElseThrow().names(),
                model.confounderPaths().orElseThrow().unseenAfterSwitch(),
                mediated,
                Stats.sd(all),
                balance.fit().effect())));
        balance.warnings().forEach(result::add);
        if (options.bootstraps()) {
            balance.bootstrapWarning().ifPresent(result::add);
        }
    }

    private void warnOfEarlyPaths(Result.Builder result) {
        ArmData data = model.data();
        double supported = ImputedTime.supportOf(
                Stats.sorted(data.patients(Transition.PROGRESSION).stream()
                        .mapToDouble(Transition.PROGRESSION::exit)
                        .toArray()),
                1);
        int beyond = trial.rows(patient -> patient.arm() == data.arm()
                        && patient.switchedEarly()
                        && Math.min(patient.progressionTime(), patient.time()) > supported)
                .length;
        if (beyond > MOST_UNMATCHED * data.patients().size()) {
            result.warn(
                    Severity.GRAVE,
                    beyond + " " + data.arm().label()
                            + " patients who switched before progression were still free of it after "
                            + options.labels().length(Text.brief(supported))
                            + ", by when almost nobody was followed without a switch. Their paths are drawn from hazards carried over from earlier. rpsft needs no stayers.");
        }
    }

    /** Returns whether some switched before progression, in an arm that has progression times. */
    private static boolean drawsPaths(Trial trial, Arm arm) {
        SwitchTiming timing = SwitchTiming.of(trial, arm);
        return timing.progressions() > 0 && timing.earlySwitches() > 0;
    }

    private static Cuts cuts(List<Patient> patients, boolean drawsPaths) {
        return drawsPaths
                ? DefaultCuts.ofBothClocks(patients, PIECES_BEFORE_PROGRESSION, MOST_PIECES, FEWEST_DEATHS)
                : DefaultCuts.of(patients, MOST_PIECES, FEWEST_DEATHS);
    }
}
