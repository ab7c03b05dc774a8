package org.bimm.simulate;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.bimm.NotEstimableException;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.SwitchTiming;
import org.bimm.trial.Trial;

/**
 * A scenario whose trials are like a real one in size, accrual, dropout, hazards, waits and uptake. Immutable.
 *
 * <p>A trial does not show how its switchers would have fared, so a method supplies that. The hazards of death are scaled until the
 * scenario has the trial's hazard ratio by intention to treat, and the method's estimate as its true one.
 *
 * <pre>{@code
 * Scenario mine = FittedScenario.of(trial, Bimm.robust(), Settings.defaults()).scenario();
 * }</pre>
 */
public final class FittedScenario {
    /** The size of the simulated trial with which the fit is checked. */
    private static final int PATIENTS = 100_000;

    /** A log hazard ratio that is missed by more than this gets a note. */
    private static final double LARGEST_MISS = 0.05;

    private static final String NAME = "fitted";
    private static final int WIDTH = 110;

    private final Scenario scenario;
    private final String toml;
    private final List<String> notes = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /**
     * Fits it. The settings are the method's. {@link Settings#ADJUST} also says whether the experimental arm's switches are simulated.
     *
     * @throws NotEstimableException if the method gives no estimate for the trial
     */
    public static FittedScenario of(Trial trial, Estimator method, Settings settings) {
        return new FittedScenario(trial.sorted(), method, settings);
    }

    private FittedScenario(Trial trial, Estimator method, Settings settings) {
        Result result = estimable(method, trial, settings);
        Estimate adjusted = result.estimate();
        Estimate assigned = estimable(Baselines.itt(), trial, settings.without(Settings.BOOTSTRAP))
                .estimate();
        warnings.addAll(SettingsRecord.unused(List.of(method), settings));
        result.warnings().forEach(warning -> warnings.add(method.name() + ": " + warning));

        DesignFit fit = new DesignFit(trial, settings.get(Settings.ADJUST));
        // Covariates make the method's estimate conditional, so only its change from intention to treat is carried
        // over.
        double marginal = estimable(Baselines.itt(), trial, Settings.defaults())
                .estimate()
                .hazardRatio();
        String keys = HazardLevels.toml(fit, marginal, adjusted.hazardRatio() / assigned.hazardRatio());
        scenario = ScenarioReader.parse(NAME, keys);

        Trial large = scenario.with("trial.patients", Integer.toString(PATIENTS))
                .simulate(scenario.pi2().get(0), 0, 1);
        Resemblance resemblance = new Resemblance(trial, large, fit.followUp.hasCutoffs());
        double truth = Truth.withoutSwitching(scenario).hazardRatio();
        double byAssignment =
                Baselines.itt().estimate(large, Settings.defaults()).estimate().hazardRatio();
        resemblance.row("HR by intention to treat", Text.fixed(marginal, 3), Text.fixed(byAssignment, 3));
        resemblance.row("HR without switching", Text.fixed(adjusted.hazardRatio(), 3), Text.fixed(truth, 3));
        List<String> misfits = new ArrayList<>(resemblance.misfits());
        if (Math.abs(Math.log(byAssignment / marginal)) > LARGEST_MISS) {
            misfits.add("the HR by intention to treat");
        }
        if (Math.abs(Math.log(truth / adjusted.hazardRatio())) > LARGEST_MISS) {
            misfits.add("the HR without switching");
        }

        notes.add("The uncertainty of the fit. The scenario takes the estimate of " + method.name()
                + " as true, whose interval is "
                + Text.fixed(adjusted.lower(), 3) + " to " + Text.fixed(adjusted.upper(), 3)
                + ". A size from a study holds only for this effect.");
        noteCovariates(trial, settings);
        noteSwitches(trial, settings);
        if (!fit.followUp.hasCutoffs()) {
            notes.add(
                    "The times of entry. Not every patient has a cutoff time, so accrual and dropout are inferred from the censored times."
                            + " Simulated trials do have cutoffs, which some methods use.");
        }
        if (!misfits.isEmpty()) {
            notes.add(
                    "These differ noticeably between the scenario and the trial: " + String.join("; ", misfits) + ".");
        }
        toml = "# Fitted to a trial of " + Text.count(trial.size(), "patient")
                + ", in its unit of time.\n# The scenario's column is from " + PATIENTS
                + " simulated patients, so it has some Monte Carlo error.\n#\n"
                + String.join(
                        "",
                        resemblance.lines().stream()
                                .map(line -> "# " + line + "\n")
                                .toList())
                + comments("Not carried over:", notes)
                + comments("Warnings from the analysis of the trial:", warnings)
                + "\n" + keys;
    }

    /** Returns the scenario. */
    public Scenario scenario() {
        return scenario;
    }

    /** Returns it as a file to keep and edit. Its comments compare it with the trial, and hold the notes and the warnings. */
    public String toml() {
        return toml;
    }

    /** Returns what it could not carry over from the trial. */
    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Returns the warnings from the method's analysis of the trial. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    private static Result estimable(Estimator method, Trial trial, Settings settings) {
        Result result = method.estimate(trial, settings);
        if (!result.isEstimable()) {
            throw new NotEstimableException("a scenario needs the estimate of " + method.name() + ", but "
                    + result.reason().orElseThrow());
        }
        return result;
    }

    private void noteCovariates(Trial trial, Settings settings) {
        List<String> named = settings.get(Settings.SWITCH_COVARIATES);
        notes.add((named.isEmpty()
                        ? "Any confounding"
                        : "The confounders (" + Text.list(named) + "), which only informed the true HR")
                + ". Here patients switch whatever their prognosis, which flatters every method that compares switchers with those who"
                + " did not switch. To test that, add a [frailty] or a [covariate] with switch_log_odds.");
        List<String> columns = Stream.concat(trial.covariates().stream(), trial.visits().covariates().stream())
                .map(Covariate::name)
                .distinct()
                .toList();
        if (!columns.isEmpty()) {
            notes.add("The covariates (" + Text.list(columns)
                    + "). Simulated patients have none, and the true HR is marginal.");
        }
    }

    private void noteSwitches(Trial trial, Settings settings) {
        if (trial.summary(Arm.CONTROL).switches() == 0) {
            notes.add(
                    "The effect of a switch, since no control patient switched. Set lambda2_star before you raise pi2.");
        } else if (SwitchTiming.of(trial, Arm.CONTROL).progressions() == 0) {
            notes.add(
                    "Progression, since no control patient has a time of it. If it prompted the switches, that is confounding too.");
        }
        int switches = trial.rows(patient -> patient.arm() == Arm.EXPERIMENTAL && patient.switched()).length;
        int early = SwitchTiming.of(trial, Arm.EXPERIMENTAL).earlySwitches();
        if (switches > 0 && !settings.get(Settings.ADJUST).covers(Arm.EXPERIMENTAL)) {
            notes.add("Switching in the experimental arm, by " + Text.count(switches, "patient")
                    + ". Their survival counts as that arm's own. To simulate their switches, set `adjust` to both.");
        } else if (switches > 0) {
            notes.add(
                    "The experimental arm's own waits, and the method's adjustment of that arm alone. Its switchers wait as the"
                            + " control arm's do, and its hazards with and without a switch are as observed."
                            + (early == 0
                                    ? ""
                                    : " A switch before progression, as by " + Text.count(early, "patient")
                                            + ", is put off until progression."));
        }
    }

    private static String comments(String title, List<String> items) {
        StringBuilder text = new StringBuilder(items.isEmpty() ? "" : "#\n# " + title + "\n");
        for (String item : items) {
            StringBuilder line = new StringBuilder("# -");
            for (String word : Text.printable(item).split(" ", -1)) {
                if (line.length() + word.length() >= WIDTH) {
                    text.append(line).append('\n');
                    line = new StringBuilder("#  ");
                }
                line.append(' ').append(word);
            }
            text.append(line).append('\n');
        }
        return text.toString();
    }
}
