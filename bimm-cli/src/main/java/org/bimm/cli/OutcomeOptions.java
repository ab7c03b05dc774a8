package org.bimm.cli;

import java.util.List;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.Settings;
import org.bimm.survival.Ties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The outcome model, and the choices that BIMM shares with the baselines. */
final class OutcomeOptions {
    @Option(
            names = "--ties",
            paramLabel = "efron|breslow",
            description = "Ties in the Cox model (default: efron).",
            order = 10)
    @Nullable
    Ties ties;

    @Option(names = "--level", paramLabel = "P", description = "Confidence level (default: 0.95).", order = 11)
    @Nullable
    Double level;

    @Option(
            names = "--covariates",
            split = ",",
            paramLabel = "NAME",
            description = "Baseline covariates of the Cox model.",
            order = 12)
    @Nullable
    List<String> covariates;

    @Option(
            names = "--strata",
            split = ",",
            paramLabel = "NAME",
            description = "Columns that stratify the Cox model.",
            order = 13)
    @Nullable
    List<String> strata;

    @Option(
            names = "--adjust",
            paramLabel = "control|both",
            description = "Whose switches to adjust for (default: control).",
            order = 30)
    @Nullable
    Adjust adjust;

    @Option(
            names = "--switch-covariates",
            split = ",",
            paramLabel = "NAME",
            description = "Confounders of switching, for tsaft, ipcw and BIMM.",
            order = 31)
    @Nullable
    List<String> switchCovariates;

    @Option(
            names = "--effect-modifier",
            paramLabel = "K",
            description = "The switchers' log effect as a multiple of the overall one (default: 1).",
            order = 32)
    @Nullable
    Double effectModifier;

    Choices addTo(Choices choices) {
        return choices.put(Settings.TIES, ties)
                .put(Settings.LEVEL, level)
                .put(Settings.COVARIATES, covariates, OutcomeOptions::stripped)
                .put(Settings.STRATA, strata, OutcomeOptions::stripped)
                .put(Settings.ADJUST, adjust)
                .put(Settings.SWITCH_COVARIATES, switchCovariates, OutcomeOptions::stripped)
                .put(Settings.EFFECT_MODIFIER, effectModifier);
    }

    private static List<String> stripped(List<String> names) {
        return names.stream().map(String::strip).toList();
    }
}
