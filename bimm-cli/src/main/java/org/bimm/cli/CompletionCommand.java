package org.bimm.cli;

import java.util.List;

/** {@code bimm completion}. */
final class CompletionCommand extends Command {
    CompletionCommand() {
        super(
                List.of("Print a script that completes commands and options in bash or zsh."),
                List.of("bimm completion > bimm.bash && source bimm.bash"));
    }

    @Override
    int run(Terminal terminal) {
        terminal.out().print(FullParser.completion());
        return DONE;
    }
}
