package org.bimm.cli;

import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.report.TruthReport;
import org.bimm.simulate.Scenario;
import org.bimm.simulate.ScenarioReader;

/** {@code bimm scenarios}. */
final class ScenariosCommand extends Command {
    private final Flag<String> source = parameter("SCENARIO", "A built-in name, or with --truth also a TOML file.");
    private final Flag<Boolean> showTruth =
            toggle(1, "--truth", "Print the true HR, and at each pi2 the ITT HR, power and censored share.");
    private final OutputOptions output = include(new OutputOptions());

    ScenariosCommand() {
        super(
                List.of("List the built-in scenarios, print one to edit, or work out its true values."),
                List.of("bimm scenarios paper-moderate > mine.toml", "bimm scenarios mine.toml --truth"));
    }

    @Override
    int run(Terminal terminal) {
        String name = source.value();
        boolean truth = showTruth.or(false);
        if (truth ? name == null : output.folder() != null || output.format() != OutputOptions.Format.TABLE) {
            throw new InvalidInputException(
                    "--truth needs a scenario, and --format and --out need --truth: try 'bimm scenarios paper-moderate --truth'.");
        }
        if (name == null) {
            for (String each : ScenarioReader.builtInNames()) {
                terminal.out()
                        .printf(
                                "%-21s%s\n",
                                each,
                                ScenarioReader.builtInText(each)
                                        .lines()
                                        .findFirst()
                                        .orElse("")
                                        .replaceFirst("^# ", ""));
            }
        } else if (truth) {
            Scenario scenario = ScenarioReader.find(name);
            output.deliver(output.compute(terminal, execution -> TruthReport.of(scenario)), terminal);
        } else {
            terminal.out().print(ScenarioReader.builtInText(name));
        }
        return DONE;
    }
}
