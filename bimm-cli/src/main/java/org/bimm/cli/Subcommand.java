package org.bimm.cli;

import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** One of the commands. picocli fills in its annotated fields. */
@Command(sortOptions = false, abbreviateSynopsis = true)
abstract class Subcommand {
    static final int DONE = 0;
    static final int FAULT = 1;
    static final int BAD_INPUT = 2;
    static final int NOT_ESTIMABLE = 3;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** Returns, by flag, what this command's help says in place of a shared option's description. */
    Map<String, String> descriptions() {
        return Map.of();
    }

    /** Does the work, and returns the exit code. */
    abstract int run(Terminal terminal);
}
