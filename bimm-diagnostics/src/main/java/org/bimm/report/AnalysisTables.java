package org.bimm.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.analysis.Analysis;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Interactions;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;
import org.bimm.io.InputFile;
import org.bimm.io.LoadedTrial;
import org.bimm.trial.Arm;
import org.bimm.trial.ArmSummary;
import org.bimm.trial.SwitchTiming;
import org.bimm.trial.Trial;
import org.bimm.warning.Severity;

/** An analysis in words and tables, the same for the terminal and the page. */
final class AnalysisTables {
    private AnalysisTables() {}

    /** Returns how the input was read, and the categories of each text covariate in use. */
    static List<String> reading(LoadedTrial input, Settings settings) {
        List<String> lines = reading(input);
        Trial trial = input.trial();
        Stream.of(Settings.COVARIATES, Settings.STRATA, Settings.SWITCH_COVARIATES)
                .flatMap(key -> Interactions.columns(trial, settings.get(key)).stream())
                .distinct()
                .flatMap(name -> Stream.concat(
                        trial.covariates().stream()
                                .filter(covariate -> covariate.name().equalsIgnoreCase(name)),
                        trial.visits().covariate(name).stream()))
                .filter(covariate -> !covariate.isNumeric())
                .forEach(covariate -> lines.add("Categories of " + covariate.name() + ": "
                        + Text.list(IntStream.range(0, covariate.levels().size())
                                .mapToObj(level -> covariate.levels().get(level) + " ("
                                        + IntStream.range(0, covariate.size())
                                                .filter(row -> covariate.value(row) == level)
                                                .count()
                                        + ")")
                                .toList())
                        + "."));
        return lines;
    }

    static List<String> reading(LoadedTrial input) {
        List<String> lines = new ArrayList<>();
        for (InputFile file : input.files()) {
            lines.add(
                    lines.isEmpty()
                            ? "Read " + file.name() + " (" + file.format() + ") in the " + input.layout() + " layout."
                            : "Read " + file.role() + " from " + file.name() + " (" + file.format() + ").");
        }
        StringJoiner columns = new StringJoiner(", ", "Columns: ", ".");
        input.columns().forEach((ours, theirs) -> columns.add(ours.equals(theirs) ? ours : ours + " = " + theirs));
        lines.add(columns.toString());
        lines.addAll(input.notes());
        return lines;
    }

    static TimeLabels labels(Settings settings) {
        return new TimeLabels(settings.find(Settings.TIME_UNIT));
    }

    static Grid arms(LoadedTrial input) {
        return arms(input, new TimeLabels(Optional.empty()));
    }

    static Grid arms(LoadedTrial input, TimeLabels labels) {
        Grid grid = Grid.of(
                2,
                "Arm",
                "Label",
                "Patients",
                "Events",
                "Progressions",
                "Switches",
                "Before progression",
                labels.title("Median wait"),
                "pi2");
        for (Arm arm : Arm.values()) {
            ArmSummary summary = input.trial().summary(arm);
            SwitchTiming timing = SwitchTiming.of(input.trial(), arm);
            grid.add(
                    arm.label(),
                    input.label(arm),
                    summary.patients(),
                    summary.events(),
                    timing.progressions(),
                    summary.switches(),
                    timing.earlySwitches(),
                    Double.isNaN(timing.medianWait()) ? "-" : Text.brief(timing.medianWait()),
                    number(summary.pi2(), 3));
        }
        return grid;
    }

    static Grid estimates(Analysis analysis) {
        return estimates(analysis, new TimeLabels(Optional.empty()));
    }

    static Grid estimates(Analysis analysis, TimeLabels labels) {
        Grid grid = Grid.of(
                1,
                "Method",
                "HR",
                level(analysis.settings()) + " interval",
                "p",
                "log HR",
                "SE",
                labels.title("Control median"),
                labels.title("RMST gain"));
        analysis.results().forEach((name, result) -> {
            if (result.isEstimable()) {
                Estimate estimate = result.estimate();
                grid.add(
                        name,
                        ratio(estimate.logHazardRatio()),
                        interval(estimate),
                        Text.pValue(estimate.pValue()),
                        number(estimate.logHazardRatio(), 3),
                        number(estimate.standardError(), 3),
                        result.attachment(AdjustedSurvival.class)
                                .map(survival -> survival.control().median())
                                .map(median -> median.isNaN() ? "not reached" : time(median, analysis))
                                .orElse("-"),
                        result.attachment(AdjustedSurvival.class)
                                .map(survival -> time(survival.restrictedMeanDifference(), analysis))
                                .orElse("-"));
            } else {
                grid.add(name, "-", "not estimable", "-", "-", "-", "-", "-");
            }
        });
        return grid;
    }

    /** Returns each reason for a missing estimate once, after the methods that it concerns. */
    static List<String> failures(Analysis analysis) {
        return merged(
                analysis,
                result -> result.reason().map(reason -> reason + ".").stream().toList());
    }

    /** Returns what may be wrong with the input, then the methods' warnings, and then the settings that had no effect. */
    static List<String> warnings(LoadedTrial input, Analysis analysis) {
        return warnings(input, analysis, Severity.NOTE);
    }

    /** Returns the same without the warnings that are slighter than this, unless they concern the method that leads. */
    static List<String> warnings(LoadedTrial input, Analysis analysis, Severity slightest) {
        List<String> all = new ArrayList<>(input.warnings());
        analysis.settings()
                .find(Settings.TIME_UNIT)
                .filter(unit -> input.timeUnit().isPresent() && !unit.matches("(?i)d|days?"))
                .ifPresent(unit -> all.add("The times were made from dates, so they are days, but they are labelled "
                        + Text.quote(unit) + ". `time-unit` converts nothing: leave it out unless that means days."));
        WarningList found = new WarningList();
        // The first to give a warning lends it its figures, and that should be the method that the report leads with.
        new Headline(input, analysis)
                .lead()
                .ifPresent(
                        lead -> lead.getValue().gradedWarnings().forEach(warning -> found.add(lead.getKey(), warning)));
        analysis.results()
                .forEach((name, result) -> result.gradedWarnings().stream()
                        .filter(warning -> warning.severity().compareTo(slightest) <= 0)
                        .forEach(warning -> found.add(name, warning)));
        all.addAll(found.lines());
        all.addAll(analysis.warnings());
        return all;
    }

    static String level(Settings settings) {
        return Text.brief(100 * settings.get(Settings.LEVEL)) + "%";
    }

    static String interval(Estimate estimate) {
        return Double.isNaN(estimate.logLower())
                ? "-"
                : ratio(estimate.logLower()) + " to " + ratio(estimate.logUpper());
    }

    static String ratio(double log) {
        return Double.isInfinite(log)
                ? "unbounded"
                : Math.abs(log) > 5 ? Text.brief(Math.exp(log)) : number(Math.exp(log), 3);
    }

    static String number(double value, int decimals) {
        return Double.isNaN(value) ? "-" : Text.fixed(value, decimals);
    }

    private static List<String> merged(Analysis analysis, Function<Result, List<String>> messages) {
        Map<String, List<String>> methods = new LinkedHashMap<>();
        analysis.results().forEach((name, result) -> {
            for (String message : messages.apply(result)) {
                methods.computeIfAbsent(message, unused -> new ArrayList<>()).add(name);
            }
        });
        List<String> lines = new ArrayList<>();
        methods.forEach((message, names) -> lines.add(String.join(", ", names) + ": " + message));
        return lines;
    }

    static String estimatesNote(Analysis analysis) {
        TimeLabels labels = labels(analysis.settings());
        double usual = analysis.results().values().stream()
                .filter(Result::isEstimable)
                .flatMap(result -> result.attachment(AdjustedSurvival.class).stream())
                .mapToDouble(AdjustedSurvival::horizon)
                .max()
                .orElseGet(() -> AdjustedSurvival.horizon(analysis.trial(), analysis.settings()));
        List<String> shorter = new ArrayList<>();
        analysis.results()
                .forEach((name, result) -> Optional.of(result)
                        .filter(Result::isEstimable)
                        .flatMap(own -> own.attachment(AdjustedSurvival.class))
                        .filter(survival -> survival.horizon() < usual)
                        .ifPresent(survival -> shorter.add(Text.brief(survival.horizon()) + " for " + name)));
        return "HR: experimental against control. RMST gain: difference in mean survival up to " + labels.moment(usual)
                + (shorter.isEmpty() ? "." : ", or to where a curve ends: " + Text.list(shorter) + ".");
    }

    static Grid assumptions(List<Estimator> methods) {
        Grid grid = Grid.of(3, "Method", "Crossover", "Key assumption");
        methods.forEach(method ->
                grid.add(method.name(), method.info().crossover(), method.info().assumption()));
        return grid;
    }

    private static String time(double value, Analysis analysis) {
        double followUp = AdjustedSurvival.horizon(analysis.trial(), Settings.defaults());
        return Text.time(value, Math.min(followUp, AdjustedSurvival.horizon(analysis.trial(), analysis.settings())));
    }

    /** Returns a line on each sampler's health. */
    static List<String> sampling(Analysis analysis) {
        return merged(analysis, result -> {
            String line = result.outputs().stream()
                    .flatMap(output -> output.diagnostics().stream())
                    .collect(Collectors.joining(" "));
            return line.isEmpty() || !result.isEstimable() ? List.of() : List.of(line);
        });
    }
}
