package org.bimm.cli;

import java.util.List;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.Settings;
import org.bimm.survival.Ties;

/** The outcome model, and the choices that BIMM shares with the baselines. */
final class OutcomeOptions extends Options {
    private final Flag<Ties> ties = choice(10, "--ties", Ties.class, "Ties in the Cox model (default: efron).");
    private final Flag<Double> level = option(11, "--level", "P", Double.class, "Confidence level (default: 0.95).");
    private final Flag<String> covariates = option(
                    12, "--covariates", "NAME", String.class, "Baseline covariates of the Cox model.")
            .commaSeparated();
    private final Flag<String> strata = option(
                    13, "--strata", "NAME", String.class, "Columns that stratify the Cox model.")
            .commaSeparated();
    private final Flag<Adjust> adjust =
            choice(30, "--adjust", Adjust.class, "Whose switches to adjust for (default: control).");
    private final Flag<String> switchCovariates = option(
                    31,
                    "--switch-covariates",
                    "NAME",
                    String.class,
                    "Confounders of switching, for tsaft, ipcw and BIMM.")
            .commaSeparated();
    private final Flag<Double> effectModifier = option(
            32,
            "--effect-modifier",
            "K",
            Double.class,
            "The switchers' log effect as a multiple of the overall one (default: 1).");

    Choices addTo(Choices choices) {
        return choices.put(Settings.TIES, ties.value())
                .put(Settings.LEVEL, level.value())
                .put(Settings.COVARIATES, covariates.list(), OutcomeOptions::stripped)
                .put(Settings.STRATA, strata.list(), OutcomeOptions::stripped)
                .put(Settings.ADJUST, adjust.value())
                .put(Settings.SWITCH_COVARIATES, switchCovariates.list(), OutcomeOptions::stripped)
                .put(Settings.EFFECT_MODIFIER, effectModifier.value());
    }

    private static List<String> stripped(List<String> names) {
        return names.stream().map(String::strip).toList();
    }
}
