package org.bimm.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.io.internal.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Which trial to read, and how. */
final class InputOptions {
    @Parameters(index = "0", paramLabel = "FILE", description = "The trial, one row per patient; - for standard input.")
    String file = "";

    @Option(
            names = "--control",
            paramLabel = "LABEL",
            description = "The control arm's label, unless it is 0 or a plain word such as placebo.",
            order = 60)
    @Nullable
    String control;

    @Option(
            names = "--experimental",
            paramLabel = "LABEL",
            description = "The experimental arm's label, among three or more.",
            order = 61)
    @Nullable
    String experimental;

    @Option(
            names = "--visits",
            paramLabel = "FILE",
            description = "Time-varying confounders: id, start, and values that hold from then on.",
            order = 37)
    @Nullable
    Path visits;

    LoadedTrial load(Terminal terminal) {
        TrialReader reader = TrialReader.create();
        Optional.ofNullable(control).ifPresent(reader::control);
        Optional.ofNullable(experimental).ifPresent(reader::experimental);
        Optional.ofNullable(visits).ifPresent(reader::visits);
        return file.equals("-") ? reader.load("standard input", terminal.in()) : reader.load(Source.path(file));
    }
}
