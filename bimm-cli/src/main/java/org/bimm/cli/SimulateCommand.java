package org.bimm.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Settings;
import org.bimm.internal.Limits;
import org.bimm.internal.Text;
import org.bimm.io.TrialWriter;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.ResultFolder;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bimm simulate}. */
@Command(
        name = "simulate",
        description = {"Print simulated trials.", ""},
        footerHeading = "%nExample:%n",
        footer = {"  bimm simulate paper-moderate --pi2 0.75 | bimm analyze -"})
final class SimulateCommand extends Subcommand {
    /** This many rows take about 80 GB as CSV. */
    private static final long MOST_ROWS = 1_000_000_000;

    @Parameters(paramLabel = "SCENARIO", description = "A built-in name (see 'bimm scenarios') or a TOML file.")
    private String name = "";

    @Option(
            names = "--pi2",
            paramLabel = "P",
            description = "The rate of switching; needed if the scenario has several.")
    private @Nullable Double pi2;

    @Option(
            names = "--replicate",
            paramLabel = "N",
            description = "Give this replicate of a study with the same seed (default: 1).")
    private @Nullable Integer replicate;

    @Option(
            names = "--replicates",
            paramLabel = "N",
            description = "Give that study's first N trials, with a column replicate.")
    private @Nullable Integer replicates;

    @Option(
            names = "--vary",
            paramLabel = "TABLE.KEY=VALUE",
            description = "Change a key, as for one setting of a study's grid; repeatable.")
    private List<String> changes = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "Seed of all random numbers (default: 1).")
    private long seed = Settings.defaults().get(Settings.SEED);

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    Map<String, String> descriptions() {
        return Map.of(
                "--format",
                "What to print (default: csv, which table gives too).",
                "--out",
                "Also write the trials, and any visits, into this folder.");
    }

    @Override
    int run(Terminal terminal) {
        Map<String, String> varied = new LinkedHashMap<>();
        for (String change : changes) {
            Pair pair = Pair.of("--vary", change, "TABLE.KEY=VALUE, such as trial.control=100");
            if (varied.put(pair.name(), pair.value()) != null) {
                throw new InvalidInputException(Text.quote(pair.name()) + " is given twice: keep one --vary for it.");
            }
        }
        Scenario scenario = ScenarioReader.find(name).with(varied);
        if (pi2 == null && scenario.pi2().size() > 1) {
            throw new InvalidInputException(
                    scenario.name() + " has several rates of switching " + scenario.pi2() + ": choose one with --pi2.");
        }
        if (Objects.requireNonNullElse(replicate, 1) < 1
                || Objects.requireNonNullElse(replicates, 1) < 1
                || (replicate != null && replicates != null)) {
            throw new InvalidInputException("Give either --replicate or --replicates, as 1 or more.");
        }
        IntFunction<Trial> trials =
                number -> scenario.simulate(pi2 == null ? scenario.pi2().get(0) : pi2, seed, number);
        Trial first = trials.apply(Objects.requireNonNullElse(replicate, 1));
        if (replicates != null && (long) replicates * first.size() > MOST_ROWS) {
            throw Limits.exceeded(
                    "The output",
                    MOST_ROWS,
                    "rows",
                    "with " + Text.count(first.size(), "patient") + " in each trial, use at most --replicates "
                            + MOST_ROWS / first.size());
        }
        output.prepare("simulate", terminal);
        boolean hasVisits = !first.visits().covariates().isEmpty();
        if (output.format() == OutputOptions.Format.JSON) {
            terminal.out().print(replicates == null ? TrialWriter.json(first) : TrialWriter.json(replicates, trials));
        } else if (replicates == null) {
            terminal.out().print(TrialWriter.csv(first));
        } else {
            printStacked(terminal.out(), replicates, trials);
        }
        Path folder = output.folder();
        if (folder != null) {
            new ResultFolder(folder, "simulate", terminal.arguments()).write(stage -> {
                write(stage.resolve(replicates == null ? "trial.csv" : "trials.csv"), first, trials, false);
                if (hasVisits) {
                    write(stage.resolve("visits.csv"), first, trials, true);
                }
                return List.of();
            });
        } else if (hasVisits) {
            terminal.err().println("bimm: these trials have visits too: add --out to write them.");
        }
        return DONE;
    }

    /** Stops once the output takes no more, as when it is piped into {@code head}. */
    private static void printStacked(PrintWriter out, int count, IntFunction<Trial> trials) {
        try {
            TrialWriter.writeStacked(
                    out,
                    count,
                    number -> {
                        if (out.checkError()) {
                            throw new CancellationException();
                        }
                        return trials.apply(number);
                    },
                    false);
        } catch (CancellationException e) {
            // The failed output is reported when the command ends, after any files have been written.
        }
    }

    private void write(Path file, Trial first, IntFunction<Trial> trials, boolean visits) {
        AtomicFiles.writeText(file, out -> {
            if (replicates == null) {
                out.write(visits ? TrialWriter.visitsCsv(first) : TrialWriter.csv(first));
            } else {
                TrialWriter.writeStacked(out, replicates, trials, visits);
            }
        });
    }
}
