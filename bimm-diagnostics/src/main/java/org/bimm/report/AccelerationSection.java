package org.bimm.report;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.analysis.Analysis;
import org.bimm.analysis.internal.Rerun;
import org.bimm.baseline.BaselineSettings;
import org.bimm.baseline.internal.acceleration.Psi;
import org.bimm.baseline.internal.acceleration.UntreatedCurves;
import org.bimm.chart.internal.EstimateFigures;
import org.bimm.chart.internal.SurvivalFigures;
import org.bimm.estimate.AdjustedData;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Output;
import org.bimm.estimate.Result;
import org.bimm.estimate.SearchCurve;
import org.bimm.estimate.Settings;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;

/** The folded section of an analysis's page on the methods that estimate ψ. */
final class AccelerationSection {
    private final Analysis analysis;
    private final Html page;
    private final String interval;

    AccelerationSection(Analysis analysis, Html page) {
        this.analysis = analysis;
        this.page = page;
        interval = AnalysisTables.level(analysis.settings()) + " interval";
    }

    void write() {
        List<Estimator> methods = analysis.methods().stream()
                .filter(method -> resultOf(method).output(Psi.class).isPresent()
                        || search(resultOf(method)).isPresent())
                .toList();
        if (!methods.isEmpty()) {
            page.fold(
                    "Acceleration factors: "
                            + Text.list(methods.stream().map(Estimator::name).toList()),
                    () -> {
                        table(methods);
                        methods.forEach(this::details);
                    });
        }
    }

    private Result resultOf(Estimator method) {
        return Objects.requireNonNull(analysis.results().get(method.name()));
    }

    private static Optional<SearchCurve> search(Result result) {
        return result.attachment(SearchCurve.class).filter(curve -> curve.kind() == SearchCurve.Kind.LOG_RANK_ROOT);
    }

    private void table(List<Estimator> methods) {
        Grid grid = Grid.of(2, "Method", "Arm", "ψ", interval, "exp(ψ)");
        for (Estimator method : methods) {
            Result result = resultOf(method);
            for (Output output : result.outputs()) {
                if (output instanceof Psi psi && !Double.isNaN(psi.value())) {
                    // A method that adjusts both arms with one ψ gives it as the control arm's.
                    boolean common = psi.arm() == Arm.CONTROL
                            && result.outputs().stream()
                                            .filter(Psi.class::isInstance)
                                            .count()
                                    == 1
                            && analysis.trial().summary(Arm.EXPERIMENTAL).switches() > 0
                            && method.applied(analysis.settings())
                                    .get(Settings.ADJUST)
                                    .covers(Arm.EXPERIMENTAL);
                    grid.add(
                            method.name(),
                            common ? "both" : psi.arm().label(),
                            Text.fixed(psi.value(), 3),
                            limits(psi),
                            AnalysisTables.ratio(psi.value()));
                }
            }
        }
        page.paragraph(
                "These methods multiply the time that a patient lived on a treatment by exp(ψ), to give the time that they would have lived without it. So a ψ below 0 means that the treatment prolongs life. One arm's ψ is that of the treatment which it switched to, and a ψ for both is that of the experimental treatment.");
        if (!grid.rows().isEmpty()) {
            page.table(grid);
        }
    }

    private static String limits(Psi psi) {
        Psi.Limits limits = psi.limits();
        return limits == null ? "-" : limit(limits.lower()) + " to " + limit(limits.upper());
    }

    private static String limit(double value) {
        return Double.isNaN(value) ? "not found" : Text.fixed(value, 3);
    }

    private void details(Estimator method) {
        Result result = resultOf(method);
        String name = method.name();
        double level = analysis.settings().get(Settings.LEVEL);
        Optional<UntreatedCurves> untreated =
                result.isEstimable() ? result.attachment(UntreatedCurves.class) : Optional.empty();
        if (untreated.isPresent() || search(result).isPresent()) {
            page.subheading(name);
        }
        untreated.ifPresent(curves -> {
            recensoring(method, result);
            page.figure(
                    "untreated-" + name,
                    () -> SurvivalFigures.untreated(name, curves, level, AnalysisTables.labels(analysis.settings())),
                    "The arms were randomised, so these curves should overlap. ψ is chosen to make them agree on average: if they part by more than their bands, one factor does not describe the treatment. The bands take ψ as known.");
        });
        search(result)
                .ifPresent(
                        curve -> page.figure(
                                "search-" + name,
                                () -> EstimateFigures.search(curve, level),
                                "For " + name
                                        + ", the estimate of ψ is where Z crosses zero. Its interval is where Z stays within the limits; a flat or ragged curve makes both unreliable."));
    }

    /** Runs the method the other way, and shows both. */
    private void recensoring(Estimator method, Result given) {
        Rerun rerun = Rerun.of(analysis.trial(), method, analysis.methods(), analysis.settings());
        boolean recensored = rerun.settings().get(BaselineSettings.RECENSOR);
        Result other = rerun.with(BaselineSettings.RECENSOR, !recensored);
        String otherWay = recensored ? "Without recensoring" : "With recensoring";
        Grid grid = Grid.of(1, "Recensoring", "ψ", interval + " of ψ", "HR", interval + " of HR", "Events kept");
        row(grid, (recensored ? "with" : "without") + ", as reported", given);
        if (other.isEstimable()) {
            row(grid, recensored ? "without" : "with", other);
        }
        page.table(grid)
                .note(
                        "Recensoring censors each patient in an arm with switching at the earliest censoring time that any course of treatment could have given them. That removes the bias of censoring that depends on switching, but loses the later events.")
                .list(other.reason()
                        .map(reason -> List.of(otherWay + " there is no estimate: " + reason + "."))
                        .orElseGet(() -> other.warnings().stream()
                                .filter(warning -> !given.warnings().contains(warning))
                                .map(warning -> otherWay + ": " + warning)
                                .toList()));
    }

    private static void row(Grid grid, String label, Result result) {
        Psi psi = result.output(Psi.class).orElseThrow();
        AdjustedData data = result.attachment(AdjustedData.class).orElseThrow();
        grid.add(
                label,
                Text.fixed(psi.value(), 3),
                limits(psi),
                AnalysisTables.ratio(result.estimate().logHazardRatio()),
                AnalysisTables.interval(result.estimate()),
                IntStream.range(0, data.size()).filter(i -> data.row(i).event()).count());
    }
}
