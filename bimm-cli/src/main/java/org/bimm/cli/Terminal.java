package org.bimm.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.List;

/**
 * Where a command reads and prints.
 *
 * @param in standard input
 * @param out takes results
 * @param err takes messages and progress
 * @param interactive whether a person is watching {@code err}
 * @param arguments the command's arguments, as typed
 */
record Terminal(InputStream in, PrintWriter out, PrintWriter err, boolean interactive, List<String> arguments) {}
