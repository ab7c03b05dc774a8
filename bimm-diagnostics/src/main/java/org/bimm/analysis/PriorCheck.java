package org.bimm.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.Prior;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * The hazards and survival that each method's prior implies, beside a trial's data. It estimates no treatment effect. Immutable.
 *
 * <pre>{@code
 * PriorCheck check = PriorCheck.of(trial, List.of(Pipeline.robust()), settings);
 * List<PriorHazard> hazards = check.drawn().get(0).arms().get(0).hazards();
 * }</pre>
 */
public final class PriorCheck {
    private static final double CONFLICT = 0.01;

    private final List<Estimator> methods;
    private final Settings settings;
    private final List<Drawn> drawn = new ArrayList<>();
    private final Map<String, String> failures = new LinkedHashMap<>();

    /**
     * One method's prior.
     *
     * @param method its name
     * @param prior the draws, and what they leave out
     * @param arms what they imply in each arm that would be adjusted
     */
    public record Drawn(String method, Prior prior, List<Implied> arms) {}

    /**
     * What a prior implies in one arm.
     *
     * @param arm the arm
     * @param hazards those that the model uses, and that can be drawn
     * @param curves the survival under each of those, and then overall survival without a switch if that can be drawn
     */
    public record Implied(Arm arm, List<PriorHazard> hazards, List<PriorCurve> curves) {}

    private PriorCheck(Trial trial, List<Estimator> methods, Settings settings) {
        this.methods = List.copyOf(methods);
        this.settings = settings;
        for (Estimator method : methods) {
            try {
                Prior prior = pipeline(method)
                        .prior(trial, method.applied(SettingsRecord.forMethod(method, methods, settings)));
                drawn.add(new Drawn(
                        method.name(),
                        prior,
                        prior.arms().stream()
                                .map(arm -> implied(trial, prior, arm))
                                .toList()));
            } catch (NotEstimableException e) {
                failures.put(method.name(), e.reason());
            } catch (InvalidInputException | CancellationException e) {
                throw e;
            } catch (RuntimeException e) {
                failures.put(method.name(), "the method's code failed with " + e);
            }
        }
    }

    /**
     * Draws from each method's prior. One that cannot be drawn from does not stop the others.
     *
     * @throws InvalidInputException if a method is not a BIMM pipeline, or a setting that was given has no bearing on the priors
     */
    public static PriorCheck of(Trial trial, List<Estimator> methods, Settings settings) {
        SettingsRecord.requireDistinct(methods);
        Set<Setting<?>> idle = new LinkedHashSet<>(settings.given());
        idle.remove(Settings.LEVEL);
        idle.remove(Settings.TIME_UNIT);
        Set<Setting<?>> idleInVariants = new LinkedHashSet<>();
        for (Estimator method : methods) {
            Settings own = method.applied(settings);
            Set<Setting<?>> read = Prior.settings(pipeline(method), own);
            idle.removeAll(read);
            own.given().stream()
                    .filter(key -> !settings.given().contains(key) && !read.contains(key))
                    .forEach(idleInVariants::add);
        }
        idle.addAll(idleInVariants);
        if (!idle.isEmpty()) {
            throw new InvalidInputException(idle.stream()
                    .map(
                            key -> key
                                    + " has no bearing on the draws of `prior-only`, which fits nothing: leave one of the two out.")
                    .toList());
        }
        return new PriorCheck(trial, methods, settings);
    }

    /** Returns the methods, in the order given. */
    public List<Estimator> methods() {
        return methods;
    }

    /** Returns the settings. */
    public Settings settings() {
        return settings;
    }

    /** Returns the priors that could be drawn from, in that order. */
    public List<Drawn> drawn() {
        return List.copyOf(drawn);
    }

    /** Returns why each of the others could not, by method. */
    public Map<String, String> failures() {
        return Collections.unmodifiableMap(failures);
    }

    /** Returns where a prior and the data conflict, and the warnings about the settings. */
    public List<String> warnings() {
        Map<String, List<String>> methodsByWarning = new LinkedHashMap<>();
        for (Drawn each : drawn) {
            Stream.concat(each.arms().stream().flatMap(arm -> conflict(arm).stream()), each.prior().warnings().stream())
                    .forEach(warning -> methodsByWarning
                            .computeIfAbsent(warning, unused -> new ArrayList<>())
                            .add(each.method()));
        }
        List<String> warnings = new ArrayList<>();
        methodsByWarning.forEach((warning, names) -> warnings.add(String.join(", ", names) + ": " + warning));
        warnings.addAll(
                SettingsRecord.unused(methods, settings.without(Settings.LEVEL).without(Settings.SEED)));
        return warnings;
    }

    /** A default that was centred on the data is far from them only where it is meant to be vague. */
    private static Optional<String> conflict(Implied arm) {
        List<String> hazards = arm.hazards().stream()
                .filter(hazard -> hazard.pValue() < CONFLICT && !hazard.centredOnData())
                .map(hazard -> hazard.transition().symbol()
                        + (hazard.overall().observed() < hazard.overall().median() ? " (too few)" : " (too many)"))
                .toList();
        return hazards.isEmpty()
                ? Optional.empty()
                : Optional.of("The " + arm.arm().label() + " arm's events are unlikely under the prior (p < " + CONFLICT
                        + ") for " + Text.list(hazards)
                        + ". Check that the prior is the one you meant, and is in the trial's unit of time.");
    }

    private Implied implied(Trial trial, Prior prior, HazardFit arm) {
        double level = settings.get(Settings.LEVEL);
        // Without progression times a shared shape has one state, in which nobody is at risk of the first two hazards.
        boolean oneState = arm.statistics().exposure(Transition.PROGRESSION) == 0;
        List<Transition> used = Arrays.stream(Transition.values())
                .filter(transition -> transition.followsProgression() || !oneState)
                .filter(transition -> transition != Transition.DEATH_WITHOUT_SWITCH || !arm.everyoneSwitched())
                .toList();
        List<PriorCurve> curves = new ArrayList<>();
        used.forEach(transition -> curves.add(PriorCurve.of(arm, transition, prior.draws(), settings)));
        if (!arm.everyoneSwitched()) {
            List<Patient> patients = trial.patients().stream()
                    .filter(patient -> patient.arm() == arm.arm())
                    .toList();
            curves.add(PriorCurve.overall(arm, patients, oneState, prior.draws(), settings));
        }
        return new Implied(
                arm.arm(),
                used.stream()
                        .map(transition -> PriorHazard.of(prior, arm, transition, level))
                        .toList(),
                List.copyOf(curves));
    }

    private static Pipeline pipeline(Estimator method) {
        return Pipeline.behind(method)
                .orElseThrow(
                        () -> new InvalidInputException(
                                "`prior-only` draws from the prior of a BIMM pipeline, and " + method.name()
                                        + " is not one: leave it out, and name bimm, bimm-calibrated or bimm-robust in `methods`."));
    }
}
