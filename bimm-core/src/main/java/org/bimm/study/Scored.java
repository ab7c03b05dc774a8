package org.bimm.study;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Result;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.estimate.SurvivalEstimates.Interval;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Table;

/**
 * All that a study keeps of one analysis, and its cells in a file.
 *
 * @param outcome what came of the hazard ratio
 * @param controlMean the control arm's restricted mean; NaN unless there is a horizon and the method gives curves
 * @param curves what else was read from the curves, on the same terms
 */
record Scored(Outcome outcome, double controlMean, Map<CurveEstimand, Interval> curves) {
    static final String CONTROL_MEAN = "control_rmst";

    private static final Interval NONE = new Interval(Double.NaN, Double.NaN, Double.NaN);

    Scored(Outcome outcome, double controlMean) {
        this(outcome, controlMean, Map.of());
    }

    /** The settings are those that the method ran with. */
    static Scored of(Result result, Settings settings) {
        Outcome outcome = Outcome.of(result);
        if (settings.find(Settings.HORIZON).isEmpty() || !result.isEstimable()) {
            return new Scored(outcome, Double.NaN);
        }
        return SurvivalEstimates.of(result, settings)
                .map(estimates -> new Scored(
                        outcome,
                        estimates.curves().control().restrictedMean(),
                        collect(estimand -> estimand.of(result, estimates))))
                .orElseGet(() -> new Scored(outcome, Double.NaN));
    }

    /** Keeps the intervals that have an estimate. */
    static Map<CurveEstimand, Interval> collect(Function<CurveEstimand, Interval> source) {
        Map<CurveEstimand, Interval> found = new EnumMap<>(CurveEstimand.class);
        for (CurveEstimand estimand : CurveEstimand.values()) {
            Interval interval = source.apply(estimand);
            if (Double.isFinite(interval.estimate())) {
                found.put(estimand, interval);
            }
        }
        return Map.copyOf(found);
    }

    Interval curve(CurveEstimand estimand) {
        return curves.getOrDefault(estimand, NONE);
    }

    /** Returns the cells under {@link CurveEstimand#allColumns}. */
    List<Double> curveCells() {
        return Arrays.stream(CurveEstimand.values())
                .map(this::curve)
                .flatMap(each -> Stream.of(each.estimate(), each.lower(), each.upper()))
                .toList();
    }

    static Scored failed(String reason) {
        return new Scored(new Outcome(Optional.empty(), Optional.of(reason), 0), Double.NaN);
    }

    static List<String> columns(boolean withMean) {
        return Stream.concat(Outcome.COLUMNS.stream(), withMean ? Stream.of(CONTROL_MEAN) : Stream.empty())
                .toList();
    }

    List<Object> cells(boolean withMean) {
        return Stream.concat(outcome.cells().stream(), withMean ? Stream.of(controlMean) : Stream.empty())
                .toList();
    }

    /** Reads a row that {@link #cells} and {@link #curveCells} wrote. */
    static Scored read(Table table, int row) {
        Function<String, String> cell =
                name -> table.find(name).map(column -> column.cell(row)).orElse("");
        ToDoubleFunction<String> number = name -> cell.apply(name).isEmpty()
                ? Double.NaN
                : Double.parseDouble(cell.apply(name).replace("Inf", "Infinity"));
        int warnings = Integer.parseInt(cell.apply("warnings"));
        return new Scored(
                cell.apply("log_hr").isEmpty()
                        ? new Outcome(Optional.empty(), Optional.of(Csv.unguarded(cell.apply("reason"))), warnings)
                        : new Outcome(
                                Optional.of(new Estimate(
                                        number.applyAsDouble("log_hr"),
                                        number.applyAsDouble("se"),
                                        number.applyAsDouble("log_hr_lower"),
                                        number.applyAsDouble("log_hr_upper"),
                                        number.applyAsDouble("p_value"))),
                                Optional.empty(),
                                warnings),
                number.applyAsDouble(CONTROL_MEAN),
                collect(estimand -> estimand.read(number)));
    }
}
