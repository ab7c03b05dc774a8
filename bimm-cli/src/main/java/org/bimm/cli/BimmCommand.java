package org.bimm.cli;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bimm.io.internal.Source;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;

/** {@code bimm} itself, which lists the commands. */
@Command(
        name = "bimm",
        description = "Estimates a treatment's effect on survival when trial patients switch arms.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExample:%n",
        footer = {
            "  bimm analyze examples/trial.csv",
            "",
            "Run 'bimm COMMAND --help' for a command's options.",
            "Exit codes: 0 done, 2 bad input or usage, 3 a method gave no estimate."
        })
final class BimmCommand extends Subcommand {
    private static final List<Class<? extends Subcommand>> COMMANDS = List.of(
            AnalyzeCommand.class,
            DiagnoseCommand.class,
            ScenariosCommand.class,
            SimulateCommand.class,
            StudyCommand.class,
            SensitivityCommand.class,
            ReconstructCommand.class,
            SbcCommand.class,
            BenchCommand.class,
            CompletionCommand.class);

    /** No argument of a program can hold this character. */
    private static final String VALUE_MARK = "\0";

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    /** Returns the parser of the whole command line. */
    static CommandLine parser() {
        return parserOf(COMMANDS);
    }

    /**
     * Returns a parser of these arguments. If they begin with a command it knows that one alone, since reading the options
     * of all takes as long as a small analysis.
     */
    static CommandLine parserFor(List<String> arguments) {
        return parserOf(COMMANDS.stream()
                .filter(command ->
                        arguments.indexOf(command.getAnnotation(Command.class).name()) == 0)
                .findFirst()
                .<List<Class<? extends Subcommand>>>map(List::of)
                .orElse(COMMANDS));
    }

    private static CommandLine parserOf(List<Class<? extends Subcommand>> commands) {
        CommandLine parser = new CommandLine(new BimmCommand());
        // A method reference here would keep CommandLine out of the launcher's archive of classes.
        for (Class<? extends Subcommand> command : commands) {
            parser.addSubcommand(command);
        }
        Map<String, IHelpSectionRenderer> sections = new HashMap<>(parser.getHelpSectionMap());
        sections.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpSections::render);
        return configured(parser.setHelpSectionMap(sections));
    }

    /** Returns one that fills in this object. */
    static CommandLine parser(Object options) {
        return configured(new CommandLine(options));
    }

    /**
     * Parses a command. The parser takes any value that looks like a flag for a forgotten value, even after an equals sign. So such
     * text, as in {@code --missing=--}, is marked here and unmarked when it is converted.
     */
    static CommandLine.ParseResult parse(CommandLine parser, List<String> arguments) {
        CommandLine command =
                arguments.isEmpty() ? parser : parser.getSubcommands().getOrDefault(arguments.get(0), parser);
        return parser.parseArgs(arguments.stream()
                .map(word -> {
                    String[] parts = word.split("=", 2);
                    CommandLine.Model.OptionSpec option =
                            command.getCommandSpec().optionsMap().get(parts[0]);
                    return option != null
                                    && parts.length == 2
                                    && parts[1].startsWith("-")
                                    && option.auxiliaryTypes()[0] == String.class
                            ? parts[0] + "=" + VALUE_MARK + parts[1]
                            : word;
                })
                .toArray(String[]::new));
    }

    private static CommandLine configured(CommandLine parser) {
        return parser.registerConverter(Double.class, Values::number)
                .registerConverter(double.class, Values::number)
                .registerConverter(Integer.class, Values::integer)
                .registerConverter(int.class, Values::integer)
                .registerConverter(Long.class, text -> Values.whole(text, Long.MAX_VALUE))
                .registerConverter(long.class, text -> Values.whole(text, Long.MAX_VALUE))
                .registerConverter(String.class, text -> text.replace(VALUE_MARK, ""))
                .registerConverter(Path.class, Source::path)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30);
    }

    @Override
    int run(Terminal terminal) {
        terminal.err().print(parser().getUsageMessage());
        return BAD_INPUT;
    }
}
