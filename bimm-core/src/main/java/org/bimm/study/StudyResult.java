package org.bimm.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SettingsRecord;
import org.bimm.internal.Text;
import org.bimm.io.internal.Csv;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.Truth;

/** Every outcome of a {@link Study}, and each method's performance. */
public final class StudyResult {
    private final Study study;
    private final StudyTruths truths;
    private final Scored[][] outcomes;
    private final List<String> warnings;
    private final List<Performance> performance = new ArrayList<>();

    StudyResult(Study study, StudyTruths truths, Scored[][] outcomes, List<String> storeWarnings) {
        this.study = study;
        this.truths = truths;
        this.outcomes = outcomes;
        for (Cell cell : study.cells()) {
            for (String method : study.scored()) {
                performance.add(new Performance(
                        cell,
                        method,
                        truth(cell.scenario()).hazardRatio(),
                        truths.curves(cell.scenario()),
                        scored(cell, method)));
            }
        }
        warnings = new ArrayList<>(storeWarnings);
        warnings.addAll(SettingsRecord.unused(study.methods(), study.settings()));
        for (Scenario scenario : study.scenarios()) {
            scenario.suppliedTrials().ifPresent(trials -> {
                warnings.addAll(trials.warnings());
                warnings.addAll(trials.warningsOfTrials(study.replicates()));
            });
        }
        if (study.methods().stream()
                .map(method -> method.applied(study.settings()))
                .anyMatch(own -> !own.get(Settings.COVARIATES).isEmpty()
                        || !own.get(Settings.STRATA).isEmpty())) {
            warnings.add(
                    "The true HR is marginal, but with `covariates` or `strata` the methods estimate a conditional one. The gap between the two counts as bias here.");
        }
        study.scenarios().forEach(this::checkPatients);
        performance.forEach(this::checkEstimates);
        if (study.hasHorizon()) {
            warnings.addAll(CurveWarnings.of(study, performance));
        }
    }

    /** An arm's size that is varied after the total changes the total, but not the label. */
    private void checkPatients(Scenario scenario) {
        if (scenario.varied().get("trial.patients") instanceof Number labelled
                && scenario.values().get("trial.control") instanceof Number control
                && scenario.values().get("trial.experimental") instanceof Number experimental
                && control.intValue() + experimental.intValue() != labelled.intValue()) {
            warnings.add(
                    scenario.label() + " has " + (control.intValue() + experimental.intValue()) + " patients, not "
                            + labelled.intValue()
                            + ", because an arm's size was set after the total. To keep the total, give trial.patients last in `vary`.");
        }
    }

    private void checkEstimates(Performance row) {
        List<String> found = new ArrayList<>();
        boolean supplied = study.others().containsKey(row.method());
        if (supplied) {
            found.addAll(EstimateChecks.warnings(row, study.settings().get(Settings.LEVEL)));
        }
        long means = scored(row.cell(), row.method()).stream()
                .filter(each -> Double.isFinite(each.controlMean()))
                .count();
        int estimates = row.estimates().size();
        if (study.hasHorizon() && means < estimates && (means > 0 || supplied)) {
            found.add((estimates - means) + " of " + Text.count(estimates, "estimate")
                    + " had no finite control_rmst, and the measures of the restricted mean leave them out.");
        }
        found.forEach(warning -> warnings.add(place(row) + warning));
    }

    /** Returns how a warning about a row begins. */
    static String place(Performance row) {
        double pi2 = row.cell().pi2();
        return row.method() + " in " + row.cell().scenario().label()
                + (Double.isNaN(pi2) ? "" : " at pi2 = " + Text.brief(pi2)) + ": ";
    }

    /** Returns the study. */
    public Study study() {
        return study;
    }

    /** Returns a row for each cell and method. */
    public List<Performance> performance() {
        return Collections.unmodifiableList(performance);
    }

    /** Returns what a scenario's trials would show without switching: the target of every method. */
    public Truth truth(Scenario scenario) {
        return truths.target(scenario);
    }

    /** Returns what a cell's trials show by intention to treat. */
    public Truth intentionToTreat(Cell cell) {
        return truths.intentionToTreat(cell);
    }

    /** Returns one of the study's methods' outcomes in one of its cells, in order of replicate. */
    public List<Outcome> outcomes(Cell cell, Estimator method) {
        return scored(cell, method.name()).stream().map(Scored::outcome).toList();
    }

    /** Returns the warnings that concern the study as a whole. */
    public List<String> warnings() {
        return Collections.unmodifiableList(warnings);
    }

    /** Writes a tidy CSV file, atomically, with a row for each cell, method and replicate. */
    public void writeReplicates(Path file) {
        List<String> header =
                new ArrayList<>(List.of("scenario", "pi2", "method", "replicate", "seed", "true_hr", "status", "hr"));
        header.addAll(Scored.columns(study.hasHorizon()));
        if (study.hasHorizon()) {
            header.add("true_control_rmst");
        }
        List<String> factors = study.scenarios().stream()
                .flatMap(scenario -> scenario.varied().keySet().stream())
                .distinct()
                .toList();
        header.addAll(factors);
        if (study.hasHorizon()) {
            header.addAll(CurveEstimand.allColumns());
            Arrays.stream(CurveEstimand.values()).forEach(estimand -> header.add("true_" + estimand.key()));
        }
        Csv.write(
                file,
                header,
                csv -> study.cells()
                        .forEach(cell -> study.scored().forEach(method -> {
                            int replicate = 0;
                            for (Scored scored : scored(cell, method)) {
                                Optional<Estimate> estimate = scored.outcome().estimate();
                                replicate++;
                                List<Object> row = new ArrayList<>(List.of(
                                        cell.scenario().name(),
                                        cell.pi2(),
                                        method,
                                        replicate,
                                        study.settings(replicate).get(Settings.SEED),
                                        truth(cell.scenario()).hazardRatio(),
                                        estimate.isPresent() ? "ok" : "not_estimable",
                                        estimate.map(Estimate::hazardRatio)));
                                row.addAll(scored.cells(study.hasHorizon()));
                                if (study.hasHorizon()) {
                                    row.add(truths.curves(cell.scenario()).controlMean());
                                }
                                factors.forEach(factor ->
                                        row.add(cell.scenario().varied().getOrDefault(factor, "")));
                                if (study.hasHorizon()) {
                                    row.addAll(scored.curveCells());
                                    Arrays.stream(CurveEstimand.values())
                                            .forEach(estimand ->
                                                    row.add(estimand.truth(truths.curves(cell.scenario()))));
                                }
                                csv.row(row);
                            }
                        })));
    }

    private List<Scored> scored(Cell cell, String method) {
        int first = study.cells().indexOf(cell) * study.replicates();
        int column = study.scored().indexOf(method);
        Scored[] others = study.others().get(method);
        return IntStream.range(first, first + study.replicates())
                .mapToObj(trial -> others == null ? outcomes[trial][column] : others[trial])
                .toList();
    }
}
