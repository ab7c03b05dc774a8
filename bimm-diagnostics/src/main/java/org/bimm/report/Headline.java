package org.bimm.report;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bimm.analysis.Analysis;
import org.bimm.baseline.Baselines;
import org.bimm.estimate.Adjust;
import org.bimm.estimate.AdjustedSurvival;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Output;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.estimate.Variant;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.sampler.Pipeline;
import org.bimm.sampler.Posterior;
import org.bimm.stage.Refit;
import org.bimm.trial.Arm;

/** The answer of an analysis in words, the same for the terminal and the page. */
final class Headline {
    private final LoadedTrial input;
    private final Analysis analysis;

    Headline(LoadedTrial input, Analysis analysis) {
        this.input = input;
        this.analysis = analysis;
    }

    /** Returns the method that speaks first, with its result. */
    Optional<Map.Entry<String, Result>> lead() {
        return leader().map(method -> Map.entry(method.name(), resultOf(method)));
    }

    /** Returns one sentence with the lead's answer beside that of intention to treat. */
    String sentence() {
        return leader().map(this::sentence).orElse("No method gave an estimate.");
    }

    /** Returns what the lead says of the size of the effect. */
    List<String> effects() {
        return sentences(Output::effects);
    }

    /** Returns what it says of where its answer came from. */
    List<String> findings() {
        return sentences(Output::findings);
    }

    private List<String> sentences(Function<Output, List<String>> part) {
        return leader().stream()
                .flatMap(method -> resultOf(method).outputs().stream())
                .flatMap(output -> part.apply(output).stream())
                .toList();
    }

    /** Returns what else the lead says: of the size of the effect, and then of where its answer came from. */
    List<String> details() {
        return Stream.concat(effects().stream(), findings().stream()).toList();
    }

    /** Returns the method of the best standing that has an estimate. Among equals, one with a posterior has more to say. */
    Optional<Estimator> leader() {
        return analysis.methods().stream()
                .filter(method -> resultOf(method).isEstimable())
                .min(Comparator.comparing(Estimator::standing)
                        .thenComparing(method ->
                                resultOf(method).attachment(Posterior.class).isEmpty()));
    }

    private Result resultOf(Estimator method) {
        return Objects.requireNonNull(analysis.results().get(method.name()));
    }

    /** Returns the settings that the lead ran with. */
    private Settings settings() {
        return leader().map(method -> method.applied(analysis.settings())).orElse(analysis.settings());
    }

    /** Returns the estimand, by the five attributes of ICH E9(R1). */
    Map<String, String> estimand(TimeLabels labels) {
        Settings settings = settings();
        Map<String, String> attributes = new LinkedHashMap<>();
        attributes.put("Treatments", arm(Arm.EXPERIMENTAL) + " against " + arm(Arm.CONTROL) + ", as randomised");
        attributes.put("Population", "the " + input.trial().size() + " patients who were read");
        attributes.put("Variable", labels.title("time from randomisation to the event"));
        boolean othersSwitch = input.trial().summary(Arm.EXPERIMENTAL).switches() > 0;
        attributes.put(
                "Intercurrent events",
                leader().filter(method -> method.standing() == Standing.UNADJUSTED)
                                .isPresent()
                        ? "All, switching included, follow the treatment policy strategy."
                        : "Switching follows the hypothetical strategy: the effect had " + nobody() + " switched. "
                                + (othersSwitch && settings.get(Settings.ADJUST) == Adjust.CONTROL
                                        ? "Switches in the experimental arm, and all"
                                        : "All")
                                + " other events, such as later therapies, follow the treatment policy strategy. For itt, so does switching.");
        List<String> given = Stream.concat(
                        settings.get(Settings.COVARIATES).stream(), settings.get(Settings.STRATA).stream())
                .toList();
        attributes.put(
                "Summary",
                "the hazard ratio of "
                        + (leader().flatMap(Pipeline::behind)
                                        .filter(own -> !own.refit().equals(Refit.cox()))
                                        .isPresent()
                                ? "the method's own outcome model"
                                : "a Cox model")
                        + " over this trial's follow-up"
                        + (given.isEmpty() ? "" : ", given " + Text.list(given))
                        + "; and the difference in restricted mean survival"
                        + lead().flatMap(lead -> lead.getValue().attachment(AdjustedSurvival.class))
                                .map(curves -> " up to " + labels.moment(curves.horizon()))
                                .orElse(""));
        return attributes;
    }

    private String sentence(Estimator method) {
        Estimate estimate = resultOf(method).estimate();
        String ratio = "the hazard ratio of " + arm(Arm.EXPERIMENTAL) + " against " + arm(Arm.CONTROL);
        if (method.standing() == Standing.UNADJUSTED) {
            return "By intention to treat, " + ratio + " is " + withInterval(estimate) + caveats(method) + ".";
        }
        Result itt = !(method instanceof Variant) && analysis.methods().contains(Baselines.itt())
                ? resultOf(Baselines.itt())
                : Baselines.itt().estimate(input.trial(), settings().with(Settings.BOOTSTRAP, 0));
        return "Had " + nobody() + " switched, " + ratio + " would have been " + withInterval(estimate) + " by "
                + method.name() + caveats(method)
                + (itt.isEstimable() ? "; by intention to treat it is " + withInterval(itt.estimate()) : "")
                + ".";
    }

    private String caveats(Estimator method) {
        List<String> clauses = resultOf(method).outputs().stream()
                .flatMap(output -> output.caveats().stream())
                .toList();
        return clauses.isEmpty() ? "" : ", but " + String.join(", and ", clauses);
    }

    private String nobody() {
        boolean someRemain = settings().get(Settings.ADJUST) == Adjust.CONTROL
                && input.trial().summary(Arm.EXPERIMENTAL).switches() > 0;
        return someRemain ? "no control patient" : "nobody";
    }

    private String arm(Arm arm) {
        return input.label(arm).matches("[01]") ? "the " + arm.label() + " arm" : Text.quote(input.label(arm));
    }

    private String withInterval(Estimate estimate) {
        return AnalysisTables.ratio(estimate.logHazardRatio())
                + (Double.isNaN(estimate.logLower())
                        ? ""
                        : " (" + AnalysisTables.level(analysis.settings()) + " interval "
                                + AnalysisTables.interval(estimate) + ")");
    }
}
