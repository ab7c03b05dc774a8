package org.bimm.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;

/** The entry point of the {@code bimm} command. */
public final class Main {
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
            Command plain = QuickParser.parse(terminal.arguments());
            int code = (plain == null ? FullParser.parse(terminal.arguments()) : plain).run(terminal);
            if (terminal.out().checkError()) {
                terminal.err().println("bimm: the output was cut short: the disk is full, or its reader stopped.");
                return Command.FAULT;
            }
            return code;
        } catch (InvalidInputException e) {
            e.problems().forEach(problem -> terminal.err().println("bimm: " + problem));
            return Command.BAD_INPUT;
        } catch (NotEstimableException e) {
            terminal.err().println("bimm: not estimable: " + e.reason() + ".");
            return Command.NOT_ESTIMABLE;
        } catch (OutOfMemoryError e) {
            terminal.err()
                    .println("bimm: this needs more than Java's "
                            + (Runtime.getRuntime().maxMemory() >> 20)
                            + " MB of memory: make the job smaller, or allow more, as with BIMM_JAVA_OPTS=-Xmx8g.");
            return Command.BAD_INPUT;
        } finally {
            terminal.out().flush();
            terminal.err().flush();
        }
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(stream, false, StandardCharsets.UTF_8);
    }
}
