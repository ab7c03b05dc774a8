package org.bimm.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bimm.analysis.PriorCheck;
import org.bimm.analysis.PriorHazard;
import org.bimm.internal.Maps;

/** A {@link PriorCheck} as plain data. Its keys are not an analysis's, so that no program takes it for one. */
final class PriorRecords {
    private PriorRecords() {}

    /** Returns an entry for each method. */
    static List<Map<String, Object>> methods(PriorCheck check) {
        List<Map<String, Object>> entries = new ArrayList<>();
        for (PriorCheck.Drawn drawn : check.drawn()) {
            entries.add(Maps.ordered(
                    "method", drawn.method(),
                    "status", "ok",
                    "reason", Optional.empty(),
                    "notes", drawn.prior().notes(),
                    "arms", drawn.arms().stream().map(PriorRecords::arm).toList()));
        }
        check.failures()
                .forEach((method, reason) -> entries.add(Maps.ordered(
                        "method",
                        method,
                        "status",
                        "not_drawn",
                        "reason",
                        reason,
                        "notes",
                        List.of(),
                        "arms",
                        List.of())));
        return entries;
    }

    /** Returns a row for each piece of each hazard. */
    static List<Map<String, Object>> pieces(PriorCheck check) {
        return rows(
                check,
                arm -> arm.hazards().stream()
                        .flatMap(hazard -> hazard.pieces().stream().map(piece -> joined(label(hazard), piece(piece)))));
    }

    /** Returns a row for each point of each curve. */
    static List<Map<String, Object>> points(PriorCheck check) {
        return rows(check, PriorRecords::points);
    }

    private static List<Map<String, Object>> rows(
            PriorCheck check, Function<PriorCheck.Implied, Stream<Map<String, Object>>> source) {
        return check.drawn().stream()
                .flatMap(drawn -> drawn.arms().stream()
                        .flatMap(arm -> source.apply(arm)
                                .map(row -> joined(
                                        Maps.ordered(
                                                "method",
                                                drawn.method(),
                                                "arm",
                                                arm.arm().label()),
                                        row))))
                .toList();
    }

    private static Map<String, Object> arm(PriorCheck.Implied arm) {
        return Maps.ordered(
                "arm", arm.arm().label(),
                "hazards", arm.hazards().stream().map(PriorRecords::hazard).toList(),
                "survival", points(arm).toList());
    }

    private static Map<String, Object> hazard(PriorHazard hazard) {
        return joined(
                joined(label(hazard), rate(hazard.overall())),
                Maps.ordered(
                        "predictive_p",
                        known(hazard.pValue()),
                        "pieces",
                        hazard.pieces().stream().map(PriorRecords::piece).toList()));
    }

    private static Map<String, Object> label(PriorHazard hazard) {
        return Maps.ordered("hazard", hazard.transition().symbol(), "centred_on_data", hazard.centredOnData());
    }

    private static Map<String, Object> piece(PriorHazard.Rate piece) {
        return joined(Maps.ordered("from", piece.from(), "to", known(piece.to())), rate(piece));
    }

    private static Map<String, Object> rate(PriorHazard.Rate rate) {
        return joined(
                Maps.ordered("events", rate.events(), "exposure", rate.exposure()),
                beside(rate.observed(), rate.median(), rate.lower(), rate.upper()));
    }

    private static Stream<Map<String, Object>> points(PriorCheck.Implied arm) {
        return arm.curves().stream()
                .flatMap(curve -> curve.points().stream()
                        .map(point -> joined(
                                Maps.ordered("curve", PriorTables.name(curve), "time", point.time()),
                                beside(curve.observedAt(point.time()), point.median(), point.lower(), point.upper()))));
    }

    private static Map<String, Object> beside(double observed, double median, double lower, double upper) {
        return Maps.ordered(
                "observed", known(observed), "prior_median", median, "prior_lower", lower, "prior_upper", upper);
    }

    private static Optional<Double> known(double value) {
        return Optional.of(value).filter(Double::isFinite);
    }

    private static Map<String, Object> joined(Map<String, Object> first, Map<String, Object> second) {
        Map<String, Object> both = new LinkedHashMap<>(first);
        both.putAll(second);
        return both;
    }
}
