package org.bimm.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bimm completion}. */
@Command(
        name = "completion",
        description = {"Print a script that completes commands and options in bash or zsh.", ""},
        footer = {"", "Example:", "  bimm completion > bimm.bash && source bimm.bash"})
final class CompletionCommand implements Action {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Override
    public int run(Terminal terminal) {
        terminal.out().print(AutoComplete.bash("bimm", Main.parser("")));
        return DONE;
    }
}
