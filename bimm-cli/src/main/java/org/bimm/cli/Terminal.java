package org.bimm.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;
import org.bimm.Spelling;
import org.bimm.internal.Text;

/**
 * Where a command reads and prints.
 *
 * @param in standard input
 * @param out takes results
 * @param err takes messages and progress
 * @param interactive whether a person is watching {@code err}
 * @param arguments the command's arguments, as typed
 * @param spelling of the settings that the library's messages name
 */
record Terminal(
        InputStream in,
        PrintWriter out,
        PrintWriter err,
        boolean interactive,
        List<String> arguments,
        Spelling spelling) {
    Terminal(InputStream in, PrintWriter out, PrintWriter err, boolean interactive, List<String> arguments) {
        this(in, out, err, interactive, arguments, Spelling.none());
    }

    /** Prints the library's messages on standard error, each after a prefix such as {@code warning: }. */
    void tell(String kind, List<String> messages) {
        messages.forEach(message -> err.println("bimm: " + kind + spelling.apply(Text.printable(message))));
    }

    Terminal withSpelling(Spelling other) {
        return new Terminal(in, out, err, interactive, arguments, other);
    }
}
