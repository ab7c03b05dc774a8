package org.bimm.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.io.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point of the {@code bimm} command. */
@Command(
        name = "bimm",
        description = "Estimates a treatment's effect on survival when trial patients switch arms.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {
            "",
            "Example:",
            "  bimm analyze examples/trial.csv",
            "",
            "Run 'bimm COMMAND --help' for a command's options.",
            "Exit codes: 0 done, 2 bad input or usage, 3 a method gave no estimate."
        })
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    /** Runs a command and exits with its code. */
    public static void main(String[] arguments) {
        System.setProperty("java.awt.headless", "true");

        Terminal terminal = new Terminal(
                System.in, writer(System.out), writer(System.err), ProgressLine.isWatched(), List.of(arguments));
        System.exit(run(terminal));
    }

    static int run(Terminal terminal) {
        try {
            int code = dispatch(terminal);
            if (terminal.out().checkError()) {
                terminal.err().println("bimm: the output was cut short: the disk is full, or its reader stopped.");
                return Action.FAULT;
            }
            return code;
        } catch (CommandLine.ParameterException e) {
            terminal.err().println("bimm: " + UsageErrors.explain(e));
            return Action.BAD_INPUT;
        } catch (InvalidInputException e) {
            e.problems().forEach(problem -> terminal.err().println("bimm: " + problem));
            return Action.BAD_INPUT;
        } catch (NotEstimableException e) {
            terminal.err().println("bimm: not estimable: " + e.reason() + ".");
            return Action.NOT_ESTIMABLE;
        } catch (OutOfMemoryError e) {
            terminal.err()
                    .println("bimm: this needs more than Java's "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MB of memory: make the job smaller, or allow more, as with BIMM_JAVA_OPTS=-Xmx8g.");
            return Action.BAD_INPUT;
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    private static Map<String, Supplier<Action>> commands() {
        Map<String, Supplier<Action>> commands = new LinkedHashMap<>();
        commands.put("analyze", AnalyzeCommand::new);
        commands.put("diagnose", DiagnoseCommand::new);
        commands.put("scenarios", ScenariosCommand::new);
        commands.put("simulate", SimulateCommand::new);
        commands.put("study", StudyCommand::new);
        commands.put("sensitivity", SensitivityCommand::new);
        commands.put("sbc", SbcCommand::new);
        commands.put("bench", BenchCommand::new);
        commands.put("completion", CompletionCommand::new);
        return commands;
    }

    /** Builds the parser of the named command alone, if there is one: reflection on them all would slow each start. */
    static CommandLine parser(String first) {
        CommandLine root = new CommandLine(new Main());
        Map<String, Supplier<Action>> commands = commands();
        commands.forEach((name, command) -> {
            if (name.equals(first) || !commands.containsKey(first)) {
                root.addSubcommand(name, command.get());
            }
        });
        return root.setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(100)
                .setUsageHelpLongOptionsMaxWidth(30);
    }

    private static int dispatch(Terminal terminal) {
        List<String> arguments = new ArrayList<>(terminal.arguments());
        if (!arguments.isEmpty() && arguments.get(0).equals("help")) {
            arguments.remove(0);
            arguments.add("--help");
        }
        CommandLine root = parser(arguments.isEmpty() ? "" : arguments.get(0));
        List<CommandLine> parsed =
                root.parseArgs(arguments.toArray(new String[0])).asCommandLineList();
        CommandLine last = parsed.get(parsed.size() - 1);
        if (root.isVersionHelpRequested()) {
            terminal.out().println("bimm " + Version.current());
        } else if (root.isUsageHelpRequested() || last.isUsageHelpRequested()) {
            last.usage(terminal.out());
        } else if (last.getCommand() instanceof Action action) {
            return action.run(terminal);
        } else {
            root.usage(terminal.err());
            return Action.BAD_INPUT;
        }
        return Action.DONE;
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(stream, false, StandardCharsets.UTF_8);
    }
}
