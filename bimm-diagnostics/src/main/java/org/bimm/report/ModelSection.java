package org.bimm.report;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import org.bimm.analysis.Analysis;
import org.bimm.chart.internal.HazardFigures;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.Transition;
import org.bimm.sampler.HazardFit;
import org.bimm.sampler.Posterior;
import org.bimm.sampler.internal.summary.ModelStatement;
import org.bimm.sampler.internal.summary.ModelSummary;
import org.bimm.trial.Arm;

/** The folded sections of an analysis's page that state each BIMM model, and show what the leading one learnt. */
final class ModelSection {
    private final Analysis analysis;
    private final Html page;
    private final TimeLabels labels;
    private final double level;

    ModelSection(Analysis analysis, Html page) {
        this.analysis = analysis;
        this.page = page;
        labels = AnalysisTables.labels(analysis.settings());
        level = analysis.settings().get(Settings.LEVEL);
    }

    void write(Headline headline) {
        Map<String, Result> fits = new LinkedHashMap<>();
        headline.lead().ifPresent(lead -> fits.put(lead.getKey(), lead.getValue()));
        fits.putAll(analysis.results());
        fits.values()
                .removeIf(result -> !result.isEstimable()
                        || result.attachment(ModelStatement.class).isEmpty()
                        || result.output(ModelSummary.class).isEmpty());
        if (fits.isEmpty()) {
            return;
        }
        String first = fits.keySet().iterator().next();
        page.fold("Model, priors and cuts", () -> {
            page.paragraph(
                    "BIMM is a Bayesian model of three states: free of progression, progressed, and dead. It has four hazards, each constant on the pieces of time between the cuts. The two before progression run on the time since randomisation, and the two after it on the time since progression. In each posterior draw, the switchers' survival is imputed as it would have been without the switch, and the outcome model is refitted to the imputed trial. Those fits are then pooled.");
            fits.forEach((method, result) -> {
                if (method.equals(first)) {
                    page.subheading(method);
                    statement(result);
                } else {
                    page.fold(method, () -> statement(result));
                }
            });
        });
        Result result = Objects.requireNonNull(fits.get(first));
        result.attachment(Posterior.class)
                .ifPresent(posterior -> page.fold("Hazards and the confounders' effects", () -> {
                    List<ModelStatement.OfArm> arms = result.attachment(ModelStatement.class)
                            .orElseThrow()
                            .arms();
                    for (int a = 0; a < arms.size(); a++) {
                        page.subheading("The " + arms.get(a).arm().label() + " arm, by " + first);
                        hazards(
                                posterior.arms().get(a),
                                posterior.draws(),
                                !arms.get(a).effects().isEmpty());
                        effects(arms.get(a), posterior.draws());
                    }
                }));
    }

    /** States each part once if the arms share it, and else for each arm. */
    private void statement(Result result) {
        List<ModelStatement.OfArm> arms =
                result.attachment(ModelStatement.class).orElseThrow().arms();
        List<ModelSummary.OfArm> numbers =
                result.output(ModelSummary.class).orElseThrow().arms();
        Map<String, Map<Arm, String>> parts = new LinkedHashMap<>();
        for (int a = 0; a < arms.size(); a++) {
            Arm arm = arms.get(a).arm();
            List<Double> cuts = numbers.get(a).cuts();
            Map<String, String> own = new LinkedHashMap<>(arms.get(a).parts());
            own.put(
                    "Cuts",
                    cuts.isEmpty()
                            ? "None: each hazard is constant."
                            : labels.length(cuts.stream().map(Text::brief).collect(Collectors.joining(", "))) + ".");
            own.forEach((title, text) -> parts.computeIfAbsent(title, unused -> new EnumMap<>(Arm.class))
                    .put(arm, text));
        }
        Map<String, String> terms = new LinkedHashMap<>();
        parts.forEach((title, byArm) -> {
            boolean shared =
                    byArm.size() == arms.size() && Set.copyOf(byArm.values()).size() == 1;
            byArm.forEach((arm, text) -> terms.put(shared ? title : title + ", " + arm.label() + " arm", text));
        });
        Grid priors =
                Grid.of(2, "Gamma prior of", "In the draws", "Shape", labels.title("Rate"), "Mean " + labels.perUnit());
        for (int a = 0; a < arms.size(); a++) {
            Arm arm = arms.get(a).arm();
            for (Transition hazard : Transition.values()) {
                numbers.get(a)
                        .prior()
                        .of(hazard)
                        .ifPresent(prior -> priors.add(
                                HazardFigures.name(hazard),
                                (arm == Arm.CONTROL ? "" : arm.label() + "_") + hazard.symbol(),
                                Text.brief(prior.shape()),
                                Text.brief(prior.rate()),
                                Text.brief(prior.mean())));
            }
        }
        page.terms(terms);
        if (!priors.rows().isEmpty()) {
            page.table(priors)
                    .note(
                            "By default, lambda2's prior in bimm-calibrated and bimm-robust is nearly Jeffreys's. Its mean is then 20 times the crude rate, and has almost no influence.");
        }
    }

    private void hazards(HazardFit fit, Draws draws, boolean hasRegressors) {
        Grid grid = Grid.of(
                1,
                labels.title(HazardFigures.hasOneState(fit) ? "Since randomisation" : "Since progression"),
                "Deaths without a switch",
                labels.title("Exposure without a switch"),
                "Deaths after a switch",
                labels.title("Exposure after a switch"));
        Cuts cuts = fit.cuts();
        for (int j = 0; j < cuts.pieces(); j++) {
            List<Object> cells = new ArrayList<>(List.of(
                    j == cuts.pieces() - 1
                            ? "from " + Text.brief(cuts.start(j))
                            : Text.brief(cuts.start(j)) + " to " + Text.brief(cuts.end(j))));
            for (Transition hazard : List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_AFTER_SWITCH)) {
                double exposure = fit.statistics().exposure(hazard, j);
                cells.add(fit.statistics().events(hazard, j));
                cells.add(exposure > 0 ? Text.brief(exposure) : "none");
            }
            grid.add(cells.toArray());
        }
        page.figure(
                        "hazards-" + fit.arm().label(),
                        () -> HazardFigures.hazards(fit, draws, level, labels),
                        "A switcher's time after the switch is carried from the blue hazard to the orange one."
                                + (hasRegressors ? " The hazards are those at the means of the regressors." : "")
                                + " In a piece without exposure nobody in the trial was at risk, so the hazard there comes from the prior and the rest of the model, and its band may run off the top.")
                .table(grid);
    }

    private void effects(ModelStatement.OfArm arm, Draws draws) {
        if (arm.effects().isEmpty()) {
            return;
        }
        Grid grid = Grid.of(2, "Regressor", "Hazard of", "HR", AnalysisTables.level(analysis.settings()) + " interval");
        arm.effects()
                .forEach((hazard, effects) -> effects.forEach(effect -> {
                    double[] sorted = Stats.sorted(draws.values(effect.variable()));
                    // A coefficient per unit of something large, such as a count of cells, needs more decimals to
                    // differ from 1.
                    int decimals = Math.max(3, 1 - (int) Math.floor(Math.log10(Math.max(1e-11, Stats.sd(sorted)))));
                    DoubleFunction<String> ratio = p -> {
                        double log = Stats.quantile(sorted, p);
                        return decimals == 3 ? AnalysisTables.ratio(log) : Text.fixed(Math.exp(log), decimals);
                    };
                    grid.add(
                            effect.label(),
                            outcome(hazard),
                            ratio.apply(0.5),
                            ratio.apply(0.5 - level / 2) + " to " + ratio.apply(0.5 + level / 2));
                }));
        page.table(grid)
                .note(
                        "The posterior median and central interval of each hazard ratio, given the other regressors. It is per unit of a number, and against the reference for a category.");
    }

    private static String outcome(Transition hazard) {
        return switch (hazard) {
            case DEATH_WITHOUT_PROGRESSION -> "death before progression";
            case PROGRESSION -> "progression";
            case DEATH_WITHOUT_SWITCH, DEATH_AFTER_SWITCH -> "death after progression";
        };
    }
}
