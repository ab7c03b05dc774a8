package org.bimm.cli;

import java.util.ArrayList;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.io.Version;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Describes the commands to picocli, which reads any command line, finds its mistakes, and writes help and completion. */
final class FullParser {
    private FullParser() {}

    /** Returns the command with its flags filled in, or one that prints the help or version that was asked for. */
    static Command parse(List<String> typed) {
        List<String> arguments = new ArrayList<>(typed);
        if (!arguments.isEmpty() && arguments.get(0).equals("help")) {
            arguments.remove(0);
            arguments.add("--help");
        }
        CommandLine root = root();
        List<CommandLine> parsed;
        try {
            parsed = root.parseArgs(arguments.toArray(new String[0])).asCommandLineList();
        } catch (CommandLine.ParameterException e) {
            throw new InvalidInputException(UsageErrors.explain(e));
        }
        CommandLine last = parsed.get(parsed.size() - 1);
        if (root.isVersionHelpRequested()) {
            return new Notice("bimm " + Version.current() + System.lineSeparator(), true);
        } else if (root.isUsageHelpRequested() || last.isUsageHelpRequested()) {
            return new Notice(last.getUsageMessage(), true);
        } else if (last.getCommand() instanceof Command command) {
            command.flags.forEach(flag -> texts(flag, last.getCommandSpec()).forEach(flag::accept));
            return command;
        }
        return new Notice(root.getUsageMessage(), false);
    }

    /** Returns a script for bash and zsh. */
    static String completion() {
        return AutoComplete.bash("bimm", root());
    }

    private static List<String> texts(Flag<?> flag, CommandSpec command) {
        ArgSpec spec = flag.isPositional() ? command.positionalParameters().get(0) : command.findOption(flag.name);
        return spec.originalStringValues();
    }

    private static CommandLine root() {
        CommandSpec root = CommandSpec.create()
                .name("bimm")
                .addOption(help())
                .addOption(OptionSpec.builder("-V", "--version")
                        .versionHelp(true)
                        .description("Show the version.")
                        .build());
        root.usageMessage()
                .description("Estimates a treatment's effect on survival when trial patients switch arms.")
                .synopsisSubcommandLabel("COMMAND")
                .footer(
                        "",
                        "Example:",
                        "  bimm analyze examples/trial.csv",
                        "",
                        "Run 'bimm COMMAND --help' for a command's options.",
                        "Exit codes: 0 done, 2 bad input or usage, 3 a method gave no estimate.");
        Command.NAMES.forEach(name -> root.addSubcommand(name, describe(Command.named(name))));
        return new CommandLine(root)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30);
    }

    private static CommandSpec describe(Command command) {
        CommandSpec spec = CommandSpec.wrapWithoutInspection(command);
        command.flags.forEach(flag -> spec.add(describe(flag)));
        spec.addOption(help())
                .usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .description((String.join("\n\n", command.description) + "\n").split("\n", -1))
                .footer(
                        "",
                        command.examples.size() == 1 ? "Example:" : "Examples:",
                        "  " + String.join("%n  ", command.examples));
        return spec;
    }

    private static ArgSpec describe(Flag<?> flag) {
        if (flag.isPositional()) {
            return PositionalParamSpec.builder()
                    .index(flag.repeatable ? "0..*" : "0")
                    .arity((flag.required ? "1" : "0") + (flag.repeatable ? "..*" : "..1"))
                    .required(flag.required)
                    .type(flag.repeatable ? String[].class : String.class)
                    .paramLabel(flag.label)
                    .description(flag.description)
                    .build();
        }
        OptionSpec.Builder option =
                OptionSpec.builder(flag.name).order(flag.order).description(flag.description);
        if (flag.isSwitch()) {
            return option.build();
        }
        if (flag.type.isEnum()) {
            option.completionCandidates(Values.words(flag.type.getEnumConstants()));
        }
        // The type tells completion which options take files. The flag itself converts and splits the text.
        return option.type(flag.repeatable ? List.class : flag.type)
                .auxiliaryTypes(flag.type)
                .converters(text -> text)
                .arity("1")
                .paramLabel(
                        flag.separator == null || flag.label.contains(",")
                                ? flag.label
                                : flag.label + "[," + flag.label + "...]")
                .build();
    }

    private static OptionSpec help() {
        return OptionSpec.builder("-h", "--help")
                .usageHelp(true)
                .order(Integer.MAX_VALUE)
                .description("Show this help.")
                .build();
    }

    /** Prints a text: as the result if it was asked for, and else as a complaint. */
    private static final class Notice extends Command {
        private final String text;
        private final boolean wanted;

        Notice(String text, boolean wanted) {
            super(List.of(), List.of());
            this.text = text;
            this.wanted = wanted;
        }

        @Override
        int run(Terminal terminal) {
            (wanted ? terminal.out() : terminal.err()).print(text);
            return wanted ? DONE : BAD_INPUT;
        }
    }
}
