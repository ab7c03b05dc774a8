package org.bimm.report;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.internal.SwitchTimes;
import org.bimm.analysis.internal.SwitcherProfile;
import org.bimm.chart.internal.SwitchFigures;
import org.bimm.estimate.Settings;
import org.bimm.estimate.internal.Interactions;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.trial.SwitchTiming;

/** The folded section of an analysis's page on who switched, and when. It describes the data, whatever the methods. */
final class SwitchingSection {
    private final Analysis analysis;
    private final Html page;
    private final TimeLabels labels;
    private final Map<Arm, SwitchTimes> arms = new EnumMap<>(Arm.class);

    SwitchingSection(Analysis analysis, Html page) {
        this.analysis = analysis;
        this.page = page;
        labels = AnalysisTables.labels(analysis.settings());
        for (Arm arm : Arm.values()) {
            if (analysis.trial().summary(arm).switches() > 0) {
                arms.put(arm, new SwitchTimes(analysis.trial(), arm));
            }
        }
    }

    void write() {
        if (!arms.isEmpty()) {
            page.fold("Who switched, and when", () -> {
                List<String> confounders = confounders();
                page.paragraph(
                        confounders.isEmpty()
                                ? "No method was given any confounders. `switch-covariates` names them."
                                : "The confounders are " + Text.list(confounders) + ".");
                arms.keySet()
                        .forEach(arm -> profile(arm, SwitcherProfile.of(analysis.trial(), arm, confounders, labels)));
                timing();
            });
        }
    }

    private List<String> confounders() {
        return analysis.methods().stream()
                .filter(method -> method.settings().contains(Settings.SWITCH_COVARIATES))
                .flatMap(method -> Interactions.columns(
                        analysis.trial(), method.applied(analysis.settings()).get(Settings.SWITCH_COVARIATES))
                        .stream())
                .distinct()
                .toList();
    }

    private void profile(Arm arm, SwitcherProfile profile) {
        if (profile.rows().isEmpty()) {
            return;
        }
        page.subheading("Switchers beside stayers in the " + arm.label() + " arm");
        if (profile.stayers() == 0) {
            page.paragraph("There are no stayers to compare them with.");
        }
        Grid grid = Grid.of(
                1,
                profile.atProgression() ? "At progression" : "At randomisation",
                "Switchers (" + profile.switchers() + ")",
                "Stayers (" + profile.stayers() + ")",
                "Standardised difference");
        profile.rows()
                .forEach(row -> grid.add(
                        row.name(),
                        cell(row, row.switchers(), profile.switchers()),
                        cell(row, row.stayers(), profile.stayers()),
                        AnalysisTables.number(row.standardisedDifference(), 2)));
        page.table(grid)
                .note("Mean (SD)"
                        + (profile.rows().stream().anyMatch(SwitcherProfile.Row::isShare) ? ", or number (%)" : "")
                        + ". The standardised difference is in pooled SDs."
                        + (profile.atProgression()
                                ? ""
                                : " This arm has no progression times, so all who did not switch count as stayers.")
                        + (profile.atProgression()
                                        && SwitchTiming.of(analysis.trial(), arm)
                                                        .earlySwitches()
                                                > 0
                                ? " For those who switched before progression, the switch stands in its place."
                                : ""));
    }

    private static String cell(SwitcherProfile.Row row, SwitcherProfile.Group group, int size) {
        if (group.known() == 0) {
            return "-";
        }
        double scale = DoubleStream.of(row.switchers().sd(), row.stayers().sd())
                .filter(sd -> sd > 0)
                .max()
                .orElse(Math.abs(group.mean()));
        return (row.isShare()
                        ? Math.round(group.mean() * group.known()) + " (" + Text.percent(group.mean()) + ")"
                        : Text.time(group.mean(), scale)
                                + (group.known() > 1 ? " (" + Text.time(group.sd(), scale) + ")" : ""))
                + (group.known() < size ? ", " + (size - group.known()) + " missing" : "");
    }

    private void timing() {
        Grid grid = Grid.of(2, "Arm", labels.title("Time"), "Patients", "Min", "25%", "Median", "75%", "Max");
        arms.forEach((arm, times) -> {
            quantiles(grid, arm, "randomisation to switch", times.switches());
            quantiles(grid, arm, "progression to switch", times.waits());
            quantiles(grid, arm, "switch to end of follow-up", times.afterSwitch());
        });
        page.subheading("When they switched");
        page.paragraph(arms.entrySet().stream()
                        .map(arm -> "In the " + arm.getKey().label() + " arm, "
                                + Text.percent(arm.getValue().shareSwitched())
                                + " of all follow-up came after a switch.")
                        .collect(Collectors.joining(" ")))
                .table(grid)
                .figure(
                        "switching",
                        () -> SwitchFigures.timing(arms, labels),
                        "These are counts of what was observed, with no allowance for censoring.");
    }

    private static void quantiles(Grid grid, Arm arm, String name, double[] sorted) {
        if (sorted.length > 0) {
            grid.add(Stream.<Object>concat(
                            Stream.of(arm.label(), name, sorted.length),
                            DoubleStream.of(0, 0.25, 0.5, 0.75, 1)
                                    .mapToObj(p -> Text.time(Stats.quantile(sorted, p), sorted[sorted.length - 1])))
                    .toArray());
        }
    }
}
