package org.bimm.cli;

import org.bimm.estimate.Settings;
import org.bimm.io.LoadedTrial;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Which trial to read, and how. */
final class InputOptions {
    @Parameters(paramLabel = "FILE", description = "The trial, one row per patient; - for standard input.")
    private String file = "-";

    @Mixin
    private ReadingOptions reading = new ReadingOptions();

    LoadedTrial load(Terminal terminal, Settings settings) {
        return reading.load(file, terminal, settings);
    }
}
