package org.bimm.study;

import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Settings;
import org.bimm.estimate.SurvivalEstimates;
import org.bimm.internal.Limits;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.Tables;

/** Estimates that another program made of a study's trials, read from a table with a row per replicate and method. */
final class OthersEstimates {
    private static final List<String> HEADERS = List.of("replicate", "method", "log_hr", "se");
    private static final List<String> NUMBERS = List.of(
            "log_hr",
            "hr",
            "se",
            "log_hr_lower",
            "log_hr_upper",
            "hr_lower",
            "hr_upper",
            "p_value",
            Scored.CONTROL_MEAN);

    private static final long BYTES_PER_OUTCOME = 8;

    final String sha256;

    /** By method, the outcomes of all trials as the study numbers them. */
    final Map<String, Scored[]> byMethod = new LinkedHashMap<>();

    private final Table table;
    private final Study study;
    private final Decimals decimals;
    private final List<Column> settingColumns;

    /** By the text of a row's {@link #settingColumns}, the study's cells that it fits. */
    private final Map<List<String>, int[]> fitting = new HashMap<>();

    private final Faults faults = new Faults();
    private final Scored absent = Scored.failed("the file of estimates has no row for it");

    OthersEstimates(Path file, Study study) {
        this.study = study;
        Source source = Source.of(file);
        sha256 = source.sha256().get();
        table = Tables.read(source, new Tables.Request(HEADERS, Optional.empty(), Optional.empty()));
        requireColumns();
        decimals = column("replicate")
                .notation()
                .among(present(Stream.concat(NUMBERS.stream(), CurveEstimand.allColumns().stream())));
        settingColumns = present(study.cells().stream().flatMap(cell -> keys(cell).keySet().stream()));
        Limits.requireMemory(
                "A study with all the methods in " + source.name(),
                BYTES_PER_OUTCOME
                        * column("method").distinct().size()
                        * study.cells().size()
                        * study.replicates());
        for (int row = 0; row < table.rows(); row++) {
            take(row);
        }
        faults.throwIfAny();
        byMethod.forEach((method, rows) -> EstimateChecks.requireConsistent(table.source(), method, rows));
    }

    private void requireColumns() {
        Stream.of("replicate", "method", table.has("hr") ? "hr" : "log_hr")
                .forEach(name -> table.require(name, "for `estimates`"));
        for (String side : List.of("lower", "upper")) {
            if (table.has(side)) {
                faults.add(table.source() + " has a column " + Text.quote(side)
                        + ", which could be on either scale: call it hr_" + side + " or log_hr_" + side + ".");
            }
        }
        faults.throwIfAny();
        if (!table.has("se")
                && Stream.of("lower", "upper")
                        .anyMatch(side ->
                                table.first("log_hr_" + side, "hr_" + side).isEmpty())) {
            throw new InvalidInputException(table.source()
                    + " has neither a column \"se\" nor both limits: add se, or hr_lower and hr_upper, or log_hr_lower and log_hr_upper."
                    + " For estimates without intervals, leave se empty. Its columns are: " + Text.list(table.names())
                    + ".");
        }
    }

    private void take(int row) {
        String method = column("method").cell(row);
        double replicate = decimals.parse(column("replicate").cell(row));
        int[] cells = fitting.computeIfAbsent(
                settingColumns.stream().map(column -> column.cell(row)).toList(),
                unused -> IntStream.range(0, study.cells().size())
                        .filter(c -> matches(study.cells().get(c), row))
                        .toArray());
        if (method.isEmpty()) {
            faults.add(column("method"), row, "names no method: give it a name");
        } else if (study.methods().stream().anyMatch(own -> own.name().equals(method))) {
            faults.add(
                    column("method"),
                    row,
                    "is also a method that this study runs: rename it in the file, or leave it out of `methods`");
        } else if (!(replicate >= 1 && replicate <= study.replicates() && replicate == Math.rint(replicate))) {
            faults.add(
                    column("replicate"),
                    row,
                    "is not one of the study's: use 1 to " + study.replicates() + ", or change `replicates`");
        } else if (cells.length == 0) {
            refuseSetting(row);
        } else if (cells.length > 1) {
            faults.add(
                    column("replicate"),
                    row,
                    "is in a row that fits " + cells.length
                            + " of the study's settings: name one by the columns scenario, pi2 and any varied keys");
        } else {
            Scored[] own = byMethod.computeIfAbsent(
                    method,
                    unused -> Collections.nCopies(study.cells().size() * study.replicates(), absent)
                            .toArray(new Scored[0]));
            int trial = cells[0] * study.replicates() + (int) replicate - 1;
            if (!own[trial].equals(absent)) {
                faults.add(
                        column("replicate"), row, "is repeated for " + Text.quote(method) + ": keep one row for each");
            }
            own[trial] = scored(row);
        }
    }

    private static Map<String, Object> keys(Cell cell) {
        Map<String, Object> keys = Maps.ordered("scenario", cell.scenario().name());
        keys.putAll(cell.scenario().varied());
        if (!Double.isNaN(cell.pi2())) {
            keys.put("pi2", cell.pi2());
        }
        return keys;
    }

    private boolean matches(Cell cell, int row) {
        return keys(cell).entrySet().stream().allMatch(key -> matches(key.getKey(), key.getValue(), row));
    }

    private boolean matches(String key, Object value, int row) {
        return table.find(key)
                .map(column -> column.cell(row))
                .map(text -> value instanceof Number number
                        ? decimals.parse(text) == number.doubleValue()
                        : text.equals(value.toString()))
                .orElse(true);
    }

    /** Names the column whose value no setting has, if there is one. */
    private void refuseSetting(int row) {
        for (String key : study.cells().stream()
                .flatMap(cell -> keys(cell).keySet().stream())
                .distinct()
                .toList()) {
            List<Object> values = study.cells().stream()
                    .flatMap(cell -> Stream.ofNullable(keys(cell).get(key)))
                    .distinct()
                    .toList();
            if (values.stream().noneMatch(value -> matches(key, value, row))) {
                faults.add(
                        column(key),
                        row,
                        "differs from the study's " + key + " ("
                                + Text.list(
                                        values.stream().map(Object::toString).toList())
                                + "): remove the row, or run the study with that value");
                return;
            }
        }
        faults.add(
                settingColumns.get(0),
                row,
                "is in a row whose combination of "
                        + Text.list(settingColumns.stream().map(Column::name).toList())
                        + " is none of the study's settings: correct or remove the row");
    }

    private Scored scored(int row) {
        double estimate = logarithm("hr", row);
        double error = number("se", row);
        if (!Double.isFinite(estimate)) {
            return Scored.failed(table.find("reason")
                    .filter(column -> !column.lacks(row))
                    .map(column -> Text.printable(column.cell(row)))
                    .orElse("it gave no finite estimate"));
        }
        if (error < 0) {
            faults.add(
                    column("se"),
                    row,
                    "is negative: give the standard error of the log hazard ratio, or leave it empty");
        }
        // A standard error of 0 comes from a degenerate fit, and gives no interval.
        Estimate wald = Estimate.wald(
                estimate, error > 0 ? error : Double.NaN, study.settings().get(Settings.LEVEL));
        double lower = orElse(logarithm("hr_lower", row), wald.logLower());
        double upper = orElse(logarithm("hr_upper", row), wald.logUpper());
        if (lower > upper) {
            Column limit = present(Stream.of("log_hr_lower", "hr_lower", "log_hr_upper", "hr_upper")).stream()
                    .filter(column -> !column.lacks(row))
                    .findFirst()
                    .orElseThrow();
            faults.add(
                    limit,
                    row,
                    "puts the lower limit above the upper limit: correct the limits, or swap their columns' names");
        }
        return new Scored(
                new Outcome(
                        Optional.of(new Estimate(
                                estimate, error, lower, upper, orElse(number("p_value", row), wald.pValue()))),
                        Optional.empty(),
                        0),
                number(Scored.CONTROL_MEAN, row),
                study.hasHorizon() ? Scored.collect(estimand -> curve(estimand, row)) : Map.of());
    }

    private SurvivalEstimates.Interval curve(CurveEstimand estimand, int row) {
        SurvivalEstimates.Interval found = estimand.read(name -> number(name, row));
        if (found.lower() > found.upper()) {
            faults.add(
                    column(estimand.columns().get(1)),
                    row,
                    "is above the upper limit: correct the limits, or swap their columns' names");
        }
        if (estimand == CurveEstimand.CONTROL_SURVIVAL && (found.estimate() < 0 || found.estimate() > 1)) {
            faults.add(column(estimand.key()), row, "is not a share from 0 to 1: divide percentages by 100");
        }
        return found;
    }

    /** Returns a ratio's logarithm, from the column log_NAME or else from NAME. */
    private double logarithm(String name, int row) {
        double log = number("log_" + name, row);
        double ratio = number(name, row);
        if (!Double.isNaN(log)) {
            if (EstimateChecks.disagree(ratio, log)) {
                faults.add(
                        column(name),
                        row,
                        "is not exp(log_" + name + "), which is " + Text.brief(Math.exp(log))
                                + ": correct one of the two columns, or remove it");
            }
            return log;
        }
        if (ratio < 0) {
            faults.add(
                    column(name),
                    row,
                    "is negative, which a hazard ratio cannot be: write 0, or if these are logarithms call the column log_"
                            + name);
        }
        return Math.log(ratio);
    }

    private static double orElse(double value, double otherwise) {
        return Double.isNaN(value) ? otherwise : value;
    }

    /** Returns NaN where the cell or its column is missing. */
    private double number(String name, int row) {
        String cell = table.find(name).map(column -> column.cell(row)).orElse("");
        if (cell.matches("(?i)[-+]?inf(inity)?")) {
            return cell.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        double value = decimals.parse(cell);
        if (Double.isNaN(value) && !Column.isMissing(cell)) {
            faults.add(column(name), row, decimals.explain(cell));
        }
        return value;
    }

    private List<Column> present(Stream<String> names) {
        return names.distinct().flatMap(name -> table.find(name).stream()).toList();
    }

    private Column column(String name) {
        return table.require(name, "");
    }
}
