package org.bimm.cli;

import org.bimm.InvalidInputException;
import org.bimm.baseline.BaselineSettings;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.io.internal.Decimals;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The bootstrap, and what only the baselines read. */
final class BaselineOptions {
    @Option(
            names = "--recensor",
            description = "Recensor counterfactual times (rpsft, ipe, tsaft); needs cutoff_time.",
            order = 33)
    @Nullable
    Boolean recensor;

    @Option(
            names = "--offset",
            paramLabel = "T",
            description = "Move progression back by this time (tsaft; default: 0).",
            order = 34)
    @Nullable
    Double offset;

    @Option(
            names = "--weight-cap",
            paramLabel = "X|none",
            description = "Largest weight (ipcw, ipcw-paper; default: 10).",
            order = 35)
    @Nullable
    String weightCap;

    @Option(
            names = "--bootstrap",
            paramLabel = "N",
            description = "Take every method's interval from N resamples (default: 200 for tsaft alone).",
            order = 36)
    @Nullable
    Integer bootstrap;

    Choices addTo(Choices choices) {
        return choices.put(BaselineSettings.RECENSOR, recensor)
                .put(BaselineSettings.OFFSET, offset)
                .put(BaselineSettings.WEIGHT_CAP, weightCap, BaselineOptions::cap)
                .put(Settings.BOOTSTRAP, bootstrap);
    }

    private static double cap(String text) {
        double cap = text.equalsIgnoreCase("none") ? Double.POSITIVE_INFINITY : Decimals.POINT.parse(text);
        if (Double.isNaN(cap)) {
            throw new InvalidInputException(
                    "--weight-cap is " + Text.quote(text) + ": use a number of 1 or more, or none.");
        }
        return cap;
    }
}
