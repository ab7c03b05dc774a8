package org.bimm.cli;

import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.Spelling;
import org.bimm.io.Version;
import org.bimm.io.internal.Inputs;
import org.bimm.io.internal.Scratch;
import picocli.CommandLine;

/** The entry point of the {@code bimm} command. */
public final class Main {
    private Main() {}

    /** Runs a command and exits with its code. */
    public static void main(String[] arguments) {
        System.setProperty("java.awt.headless", "true");
        // As with PNG, the quickest compression does well enough for figures.
        System.setProperty("org.apache.pdfbox.filter.deflatelevel", "1");
        Runtime.getRuntime().addShutdownHook(new Thread(Scratch::abandonAll));
        StandardOutput out = new StandardOutput();
        Terminal terminal =
                new Terminal(System.in, writer(out), writer(System.err), ProgressLine.isWatched(), List.of(arguments));
        int code = run(terminal);
        out.failure().ifPresent(message -> terminal.err().println("bimm: " + message));
        terminal.err().flush();
        System.exit(code);
    }

    static int run(Terminal terminal) {
        CommandLine parser = BimmCommand.parserFor(terminal.arguments());
        Spelling spelling = Spelling.by(new Flags(parser)::of);
        try {
            int code = Inputs.watch(() -> dispatch(parser, terminal.withSpelling(spelling)));
            return terminal.out().checkError() ? Subcommand.FAULT : code;
        } catch (CommandLine.ParameterException e) {
            terminal.err().println("bimm: " + UsageErrors.explain(e));
            return Subcommand.BAD_INPUT;
        } catch (InvalidInputException e) {
            e.problems().forEach(problem -> terminal.err().println("bimm: " + spelling.apply(problem)));
            return Subcommand.BAD_INPUT;
        } catch (NotEstimableException e) {
            terminal.err().println("bimm: not estimable: " + spelling.apply(e.reason()) + ".");
            return Subcommand.NOT_ESTIMABLE;
        } catch (OutOfMemoryError e) {
            terminal.err()
                    .println(
                            "bimm: this needs more than Java's "
                                    + (Runtime.getRuntime().maxMemory() >> 20)
                                    + " MB of memory: make the job smaller, use fewer --threads, or allow more, as with BIMM_JAVA_OPTS=-Xmx8g.");
            return Subcommand.BAD_INPUT;
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    private static int dispatch(CommandLine parser, Terminal terminal) {
        List<String> arguments = new ArrayList<>(terminal.arguments());
        if (!arguments.isEmpty() && arguments.get(0).equals("help")) {
            arguments.remove(0);
            arguments.add("--help");
        }
        List<CommandLine> parsed = BimmCommand.parse(parser, arguments).asCommandLineList();
        CommandLine last = parsed.get(parsed.size() - 1);
        if (parser.isVersionHelpRequested()) {
            terminal.out().println("bimm " + Version.current());
        } else if (parser.isUsageHelpRequested() || last.isUsageHelpRequested()) {
            terminal.out().print(last.getUsageMessage());
        } else {
            return last.<Subcommand>getCommand().run(terminal);
        }
        return Subcommand.DONE;
    }

    private static PrintWriter writer(OutputStream stream) {
        return new PrintWriter(stream, false, StandardCharsets.UTF_8);
    }
}
