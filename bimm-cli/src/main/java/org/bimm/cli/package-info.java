/** The command line: argument parsing, progress and printing, and no statistics. */
@NullMarked
package org.bimm.cli;

import org.jspecify.annotations.NullMarked;
