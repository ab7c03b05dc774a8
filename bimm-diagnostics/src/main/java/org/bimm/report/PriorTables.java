package org.bimm.report;

import java.util.List;
import java.util.stream.Stream;
import org.bimm.analysis.PriorCheck;
import org.bimm.analysis.PriorCurve;
import org.bimm.analysis.PriorHazard;
import org.bimm.internal.Text;
import org.bimm.model.Transition;

/** A {@link PriorCheck} in words and tables, the same for the terminal and the page. */
final class PriorTables {
    /** Survival is tabulated at these shares of each curve's follow-up. */
    private static final double[] SHARES = {0.1, 0.25, 0.5};

    private PriorTables() {}

    static String title(PriorCheck.Drawn drawn, PriorCheck.Implied arm) {
        return "The prior of " + drawn.method() + " in the " + arm.arm().label() + " arm";
    }

    /** Says whether the comparison uses the data twice. */
    static String centring(PriorCheck.Implied arm) {
        List<String> centred = arm.hazards().stream()
                .filter(PriorHazard::centredOnData)
                .map(hazard -> hazard.transition().symbol())
                .toList();
        return centred.isEmpty()
                ? "This prior was not centred on these data."
                : "The prior of " + (centred.size() == arm.hazards().size() ? "every hazard" : Text.list(centred))
                        + " is a default, and was centred on these data: it is scaled to this arm's own crude rates, so agreement in level is no test of it. To test a prior that is independent of them, give `prior`.";
    }

    static Grid hazards(PriorCheck.Implied arm, String level) {
        Grid grid = Grid.of(
                1, "Hazard", "Events", "Time at risk", "Observed rate", "Prior median", level + " prior interval", "p");
        for (PriorHazard hazard : arm.hazards()) {
            grid.add(Stream.of(
                            Stream.of(hazard.transition().symbol()),
                            cells(hazard.overall()),
                            Stream.of(Text.pValue(hazard.pValue())))
                    .flatMap(cells -> cells)
                    .toArray());
        }
        return grid;
    }

    static Grid pieces(PriorCheck.Implied arm, String level) {
        Grid grid = Grid.of(
                1,
                "Hazard",
                "From time",
                "Events",
                "Time at risk",
                "Observed rate",
                "Prior median",
                level + " prior interval");
        for (PriorHazard hazard : arm.hazards()) {
            for (PriorHazard.Rate piece : hazard.pieces()) {
                grid.add(Stream.concat(Stream.of(hazard.transition().symbol(), Text.brief(piece.from())), cells(piece))
                        .toArray());
            }
        }
        return grid;
    }

    static Grid survival(PriorCheck.Implied arm, String level) {
        Grid grid = Grid.of(1, "Survival", "At time", "Observed", "Prior median", level + " prior interval");
        for (PriorCurve curve : arm.curves()) {
            for (double share : SHARES) {
                PriorCurve.Point point = curve.points()
                        .get((int) Math.round(share * (curve.points().size() - 1)));
                grid.add(
                        name(curve),
                        Text.brief(point.time()),
                        AnalysisTables.number(curve.observedAt(point.time()), 3),
                        Text.fixed(point.median(), 3),
                        Text.fixed(point.lower(), 3) + " to " + Text.fixed(point.upper(), 3));
            }
        }
        return grid;
    }

    static String name(PriorCurve curve) {
        return curve.transition().map(Transition::symbol).orElse("overall");
    }

    static List<String> key() {
        return List.of(
                "lambda1 is death before progression, and lambda3 is progression. lambda2 is death after it without a switch, and lambda2_star with one; their times run from progression.",
                "A rate is the mean over the observed time at risk. p is the two-sided chance, under the prior, of so few or so many events in that time.",
                "Each hazard's survival treats the other events as censoring. The prior's overall survival is without a switch, and the observed one includes any.");
    }

    static List<String> failures(PriorCheck check) {
        return check.failures().entrySet().stream()
                .map(failure -> failure.getKey() + ": " + failure.getValue() + ".")
                .toList();
    }

    private static Stream<String> cells(PriorHazard.Rate rate) {
        return Stream.of(
                String.valueOf(rate.events()),
                Text.brief(rate.exposure()),
                Double.isNaN(rate.observed()) ? "-" : Text.brief(rate.observed()),
                Text.brief(rate.median()),
                Text.brief(rate.lower()) + " to " + Text.brief(rate.upper()));
    }
}
