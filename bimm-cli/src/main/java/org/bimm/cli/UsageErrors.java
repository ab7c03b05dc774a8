package org.bimm.cli;

import java.util.Set;
import org.bimm.internal.Text;
import picocli.CommandLine;

/** Words the parser's complaints for someone who does not know Java. */
final class UsageErrors {
    private UsageErrors() {}

    static String explain(CommandLine.ParameterException error) {
        CommandLine.Model.CommandSpec command = error.getCommandLine().getCommandSpec();
        String message = error.getMessage() + ".";
        if (error instanceof CommandLine.UnmatchedArgumentException unmatched
                && !unmatched.getUnmatched().isEmpty()) {
            String word = unmatched.getUnmatched().get(0);
            if (word.startsWith("-")) {
                String flag = word.split("=", -1)[0];
                message = "there is no option " + flag + "."
                        + Text.suggestion(flag, command.optionsMap().keySet());
            } else if (!command.subcommands().isEmpty()) {
                Set<String> names = command.subcommands().keySet();
                message = "there is no command " + Text.quote(word) + ": choose from " + Text.list(names) + "."
                        + Text.suggestion(word, names);
            } else {
                message = Text.quote(word)
                        + " is one argument too many. Separate the items of a list by commas alone, and quote text with spaces.";
            }
        }
        return Text.printable(message) + "\nRun '" + command.qualifiedName() + " --help' for the options.";
    }
}
