package org.bimm.cli;

import java.nio.file.Path;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Settings;
import org.bimm.io.TrialWriter;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;
import org.bimm.trial.Trial;

/** {@code bimm simulate}. */
final class SimulateCommand extends Command {
    private final Flag<String> name = parameter("SCENARIO", "A built-in name (see 'bimm scenarios') or a TOML file.")
            .required();
    private final Flag<Double> rate =
            option(1, "--pi2", "P", Double.class, "The rate of switching; needed if the scenario has several.");
    private final Flag<Integer> number = option(
            2, "--replicate", "N", Integer.class, "Give this replicate of a study with the same seed (default: 1).");
    private final Flag<Long> seed = option(3, "--seed", "N", Long.class, "Seed of all random numbers (default: 1).");
    private final OutputOptions output = include(new OutputOptions());

    SimulateCommand() {
        super(
                List.of("Print one simulated trial as CSV."),
                List.of("bimm simulate paper-moderate --pi2 0.75 | bimm analyze -"));
    }

    @Override
    int run(Terminal terminal) {
        Scenario scenario = ScenarioReader.find(name.or(""));
        Double pi2 = rate.value();
        int replicate = number.or(1);
        if (pi2 == null && scenario.pi2().size() > 1) {
            throw new InvalidInputException(
                    scenario.name() + " has several rates of switching " + scenario.pi2() + ": choose one with --pi2.");
        }
        if (replicate < 1) {
            throw new InvalidInputException("--replicate is " + replicate + ": use 1 or more.");
        }
        Trial trial = output.compute(
                terminal,
                execution -> scenario.simulate(
                        pi2 == null ? scenario.pi2().get(0) : pi2,
                        seed.or(Settings.defaults().get(Settings.SEED)),
                        replicate));
        terminal.out()
                .print(output.format() == OutputOptions.Format.JSON ? TrialWriter.json(trial) : TrialWriter.csv(trial));
        Path folder = output.folder();
        if (folder != null) {
            AtomicFiles.write(folder.resolve("trial.csv"), TrialWriter.csv(trial));
        }
        return DONE;
    }
}
