package org.bimm.cli;

import java.util.List;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.Settings;
import org.bimm.survival.Ties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The outcome model, and the choices that BIMM shares with the baselines. */
final class OutcomeOptions {

    @Option(names = "--ties", paramLabel = "efron|breslow", description = "Ties in the Cox model (default: efron).")
    private @Nullable Ties ties;

    @Option(names = "--level", paramLabel = "P", description = "Confidence level (default: 0.95).")
    private @Nullable Double level;

    @Option(
            names = "--covariates",
            paramLabel = "NAME",
            split = ",",
            description = "Baseline covariates of the Cox model; a*b and a:b are interactions.")
    private @Nullable List<String> covariates;

    @Option(names = "--strata", paramLabel = "NAME", split = ",", description = "Columns that stratify the Cox model.")
    private @Nullable List<String> strata;

    @Option(
            names = "--adjust",
            paramLabel = "control|both",
            description = "Whose switches to adjust for (default: control).")
    private @Nullable Adjust adjust;

    @Option(
            names = "--switch-covariates",
            paramLabel = "NAME",
            split = ",",
            description = "Confounders of switching, for the two-stage, weighting and BIMM methods.")
    private @Nullable List<String> switchCovariates;

    @Option(
            names = "--effect-modifier",
            paramLabel = "D",
            description = "The switchers' log effect as a multiple of the overall one (default: 1).")
    private @Nullable Double effectModifier;

    Choices addTo(Choices choices) {
        return choices.put(Settings.TIES, ties)
                .put(Settings.LEVEL, level)
                .put(Settings.COVARIATES, covariates, OutcomeOptions::stripped)
                .put(Settings.STRATA, strata, OutcomeOptions::stripped)
                .put(Settings.ADJUST, adjust)
                .put(Settings.SWITCH_COVARIATES, switchCovariates, OutcomeOptions::stripped)
                .put(Settings.EFFECT_MODIFIER, effectModifier);
    }

    /** The parser does not split a name that is in double quotes, and leaves the quotes on. */
    private static List<String> stripped(List<String> names) {
        return names.stream()
                .map(name -> name.strip().replaceFirst("^\"(.*,.*)\"$", "$1"))
                .toList();
    }
}
