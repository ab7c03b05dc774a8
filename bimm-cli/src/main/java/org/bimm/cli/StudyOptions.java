package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.analysis.Catalogue;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.io.StackedTrials;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioGrid;
import org.bimm.simulate.ScenarioReader;
import org.bimm.simulate.TrueCurves;
import org.bimm.study.Study;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What a study is: its trials, methods and measures. */
final class StudyOptions {
    /** A comma parts values, unless it is within a list or a table. */
    private static final String COMMA = ",(?![^\\[{]*[\\]}])";

    @Parameters(
            paramLabel = "SCENARIO",
            arity = "0..*",
            description = "Built-in names (see 'bimm scenarios') or TOML files; or the sets hard and monitored.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--replicates",
            paramLabel = "N",
            description = "Trials per scenario and pi2 (default: 2000, or all of --trials).")
    private @Nullable Integer replicates;

    @Option(
            names = "--trials",
            paramLabel = "FILE",
            description = "In place of a scenario: trials simulated elsewhere, numbered from 1 in a column replicate.")
    private @Nullable Path trials;

    @Option(names = "--true-hr", paramLabel = "X", description = "Their hazard ratio without switching.")
    private @Nullable Double trueHazardRatio;

    @Option(
            names = "--pi2",
            paramLabel = "P",
            split = ",",
            description = "Rates of switching, in place of the scenarios' own.")
    private @Nullable List<Double> pi2;

    @Option(
            names = "--true-control-rmst",
            paramLabel = "X",
            description = "With --horizon, their control arm's restricted mean without switching.")
    private @Nullable Double trueControlMean;

    @Option(names = "--true-rmst-difference", paramLabel = "X", description = "Likewise their gain in restricted mean.")
    private double trueMeanDifference = Double.NaN;

    @Option(
            names = "--true-control-survival",
            paramLabel = "P",
            description = "Likewise their control arm's survival at the horizon.")
    private double trueControlSurvival = Double.NaN;

    @Option(
            names = "--true-median-difference",
            paramLabel = "X",
            description = "Likewise their gain in median survival.")
    private double trueMedianDifference = Double.NaN;

    @Option(
            names = "--vary",
            paramLabel = "TABLE.KEY=A,B",
            description = "A factor of a grid over scenario keys, such as trial.patients=200,400; repeatable.")
    private List<String> vary = new ArrayList<>();

    @Option(
            names = "--horizon",
            paramLabel = "T",
            description = "Also score the curves: restricted means and survival at this time, and medians.")
    private @Nullable Double horizon;

    @Option(
            names = "--estimates",
            paramLabel = "FILE",
            description =
                    "Also score others' estimates of the same trials: replicate, method, log_hr, and se or limits.")
    private @Nullable Path estimates;

    @Mixin
    private MethodOptions options = new MethodOptions();

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    Study study(Execution execution, Terminal terminal) {
        Catalogue catalogue = options.catalogue();
        Settings settings =
                options.choices(catalogue).put(Settings.HORIZON, horizon).settings();
        List<Scenario> scenarios = ScenarioGrid.of(
                scenarios(settings, execution).stream()
                        .map(scenario -> pi2 == null ? scenario : scenario.withPi2(pi2))
                        .toList(),
                factors());
        Study study = Study.of(
                scenarios,
                options.methods(catalogue, catalogue.defaultMethods(), terminal),
                settings.withExecution(execution),
                replicates != null
                        ? replicates
                        : scenarios
                                .get(0)
                                .suppliedTrials()
                                .map(StackedTrials::size)
                                .orElse(2000));
        return estimates == null ? study : study.withEstimates(estimates);
    }

    private Map<String, List<String>> factors() {
        Map<String, List<String>> factors = new LinkedHashMap<>();
        for (String text : vary) {
            Pair pair = Pair.of("--vary", text, "TABLE.KEY=A,B, such as trial.control=100,200");
            if (factors.put(
                                    pair.name(),
                                    Arrays.stream(pair.value().split(COMMA, -1))
                                            .map(String::strip)
                                            .toList())
                            != null
                    || (pi2 != null && pair.name().equals("crossover.pi2"))) {
                throw new InvalidInputException(
                        Text.quote(pair.name()) + " is given twice: put all its values in one flag.");
            }
        }
        return factors;
    }

    private List<Scenario> scenarios(Settings settings, Execution execution) {
        if (names.isEmpty() == (trials == null)) {
            throw new InvalidInputException("Name either a SCENARIO (see 'bimm scenarios') or a file of --trials.");
        }
        boolean ofCurves = DoubleStream.of(trueMeanDifference, trueControlSurvival, trueMedianDifference)
                .anyMatch(value -> !Double.isNaN(value));
        if (ofCurves && (trials == null || horizon == null)) {
            throw new InvalidInputException(
                    "--true-rmst-difference, --true-control-survival and --true-median-difference need --trials and --horizon: give both, or leave these out.");
        }
        if (trials == null) {
            if (trueHazardRatio != null || trueControlMean != null || reading.isGiven()) {
                throw new InvalidInputException(
                        "--true-hr, --visits and the other flags for reading files need --trials.");
            }
            return names.stream()
                    .map(ScenarioReader::findAll)
                    .flatMap(List::stream)
                    .toList();
        }
        if (trueHazardRatio == null) {
            throw new InvalidInputException(
                    "--trials needs --true-hr: the hazard ratio that they would show without switching.");
        }
        return List.of(Scenario.ofTrials(
                reading.reader(settings).loadStacked(trials, execution),
                trueHazardRatio,
                new TrueCurves(
                        Objects.requireNonNullElse(trueControlMean, Double.NaN),
                        trueMeanDifference,
                        trueControlSurvival,
                        trueMedianDifference)));
    }
}
