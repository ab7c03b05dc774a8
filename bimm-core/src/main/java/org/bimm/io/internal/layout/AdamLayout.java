package org.bimm.io.internal.layout;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Dates;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.Flags;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.Remarks;

/** CDISC ADaM's time-to-event data set, ADTTE: a row for each patient and parameter. */
final class AdamLayout implements Layout {
    static final List<String> HEADERS = List.of("USUBJID", "PARAMCD", "AVAL", "CNSR", "TRT01P", "TRTP");

    private static final Pattern OF_PROGRESSION = Pattern.compile("(?i).*(PFS|TTP|PROG).*|PD.*");

    private final Table all;
    private final Table patients;
    private final Remarks remarks;
    private final ReadOptions options;
    private final String progressionCode;
    private final String endpoint;

    /** The rows of the parameter that gives progressions, less those that {@link #where} leaves out. */
    private Table progressionFree;

    AdamLayout(Table all, ReadOptions options, Remarks remarks) {
        this.all = all;
        this.remarks = remarks;
        this.options = options;
        progressionCode =
                Objects.requireNonNullElse(options.progressionEndpoint, "PFS").strip();
        endpoint = Objects.requireNonNullElse(options.endpoint, "OS").strip();
        if (options.endpoint == null && options.progressionEndpoint == null && !all.has("PARAMCD")) {
            patients = all;
            progressionFree = all.select(new int[0]);
            return;
        }
        Column parameter = all.require("PARAMCD", "for `endpoint`");
        patients = all.select(rowsOf(parameter, endpoint));
        if (patients.rows() == 0) {
            throw new InvalidInputException(all.source() + " has no rows with PARAMCD " + Text.quote(endpoint)
                    + ": choose one of " + Text.list(parameter.distinct()) + " with `endpoint`.");
        }
        progressionFree = all.select(
                endpoint.equalsIgnoreCase(progressionCode) ? new int[0] : rowsOf(parameter, progressionCode));
        if (options.progressionEndpoint != null
                && progressionFree.rows() == 0
                && !progressionCode.equalsIgnoreCase("none")) {
            throw new InvalidInputException(all.source() + " has no rows with PARAMCD " + Text.quote(progressionCode)
                    + " beside the endpoint's: give `progression-endpoint` another of "
                    + Text.list(parameter.distinct()) + ", or none.");
        }
        int others = all.rows() - patients.rows() - progressionFree.rows();
        remarks.notes()
                .add("The endpoint is PARAMCD " + Text.quote(endpoint) + ", and an event is CNSR = 0."
                        + (others == 0 ? "" : " Left out: " + Text.count(others, "row") + " of other parameters."));
    }

    @Override
    public String name() {
        return "ADaM";
    }

    @Override
    public Table patients() {
        return patients;
    }

    /**
     * Applies the conditions of {@code where}. A condition also selects among the rows of progression if its column
     * differs between a patient's rows of progression, or is filled in only on those rows. Such a condition is not
     * applied to the endpoint's rows if none of them has its value. Otherwise a patient who has no endpoint row with
     * the value keeps the rows in which the column is empty.
     */
    @Override
    public Table where(Table table, Map<String, String> conditions, Remarks account) {
        Map<String, String> ofEndpoint = new LinkedHashMap<>();
        Map<String, String> ofProgression = new LinkedHashMap<>();
        Map<String, String> ofBoth = new LinkedHashMap<>();
        conditions.forEach((name, value) -> {
            boolean qualifies = qualifiesProgressions(name, table);
            boolean inEndpoint = !qualifies || holds(table, name, value);
            if (inEndpoint) {
                (qualifies ? ofBoth : ofEndpoint).put(name, value);
            }
            if (qualifies && (!inEndpoint || holds(progressionFree, name, value))) {
                ofProgression.put(name, value);
            }
        });
        progressionFree = AnalysisPopulation.where(progressionFree, ofProgression, progressionCode + " row", account);
        Table kept = table;
        for (Map.Entry<String, String> condition : ofBoth.entrySet()) {
            Table rows = kept;
            Column id = options.mapped(Field.ID, rows)
                    .or(() -> find(Field.ID, rows))
                    .orElseThrow();
            kept = AdamDuplicates.choose(rows, id, condition, endpoint, account);
        }
        return AnalysisPopulation.where(kept, ofEndpoint, "row", account);
    }

    private boolean qualifiesProgressions(String name, Table table) {
        Optional<Column> column = progressionFree.find(name);
        if (column.isEmpty()
                || column.get().distinct().isEmpty()
                || options.columns.containsKey(Field.PROGRESSION_TIME)
                || find(Field.PROGRESSION_TIME, table).isPresent()) {
            return false;
        }
        return table.require(name, "").distinct().isEmpty()
                || options.mapped(Field.ID, progressionFree)
                        .or(() -> find(Field.ID, progressionFree))
                        .filter(id -> AdamDuplicates.separates(column.get(), id))
                        .isPresent();
    }

    private static boolean holds(Table table, String name, String value) {
        return AnalysisPopulation.rowsWith(table.require(name, ""), value).length > 0;
    }

    @Override
    public Optional<Column> find(Field field, Table table) {
        return switch (field) {
            case ID -> table.first("USUBJID", "SUBJID", "id");
            case ARM -> table.first("TRT01P", "TRTP", "ARM");
            case TIME -> table.find("AVAL");
            case EVENT -> Optional.empty();
            case CENSORED -> table.find("CNSR");
            default -> table.find(field.header());
        };
    }

    @Override
    public Optional<Column> origin(Table table) {
        return table.find("STARTDT");
    }

    @Override
    public void derive(Map<Field, Column> fields, Table table, Faults faults) {
        Column patient = fields.get(Field.ID);
        if (patient != null && !fields.containsKey(Field.START)) {
            AdamDuplicates.requireOneEach(table, patient, all.has("PARAMCD") ? endpoint : "time-to-event");
        }
        table.find("ITTFL").ifPresent(flag -> {
            long outside = IntStream.range(0, flag.size())
                    .filter(row -> flag.cell(row).equalsIgnoreCase("N"))
                    .count();
            if (outside > 0) {
                remarks.warn(
                        "ITTFL",
                        "ITTFL is N for " + Text.count(outside, "patient")
                                + ", who are analysed all the same. Add `where ITTFL=Y` if they should not be.");
            }
        });
        Column time = Objects.requireNonNull(fields.get(Field.TIME));
        if (time.name().equalsIgnoreCase("AVAL")) {
            requireOneUnit(table, time, faults);
        }
        if (fields.containsKey(Field.PROGRESSION_TIME)) {
            return;
        }
        if (progressionFree.rows() == 0) {
            pointOutOtherParameters();
            return;
        }
        Column id = Optional.ofNullable(fields.get(Field.ID))
                .orElseGet(() -> table.require("USUBJID", "to link each patient's rows"));
        Table events = progressionFree.select(progressions(id, faults));
        Column own = events.find(time.name()).orElseGet(() -> events.require("AVAL", ""));
        for (int row = 0; row < events.rows(); row++) {
            if (Column.isMissing(own.cell(row))
                    && !events.require("CNSR", "").cell(row).isEmpty()) {
                faults.add(own, row, "gives no time for a " + progressionCode + " event: fill it in");
            }
        }
        fields.put(
                Field.PROGRESSION_FREE_TIME,
                new AdamProgressions(table, events, progressionCode)
                        .times(time, own, new Dates(options.dayFirst), faults, remarks)
                        .where(own.name() + " of " + progressionCode + " events", row -> true));
    }

    private static void requireOneUnit(Table table, Column time, Faults faults) {
        String first = "";
        for (int row = 0; row < table.rows(); row++) {
            String unit = AdamProgressions.unit(table, row);
            first = first.isEmpty() ? unit : first;
            if (!unit.isEmpty() && unit.charAt(0) != first.charAt(0)) {
                faults.add(
                        time,
                        row,
                        "has the unit " + Text.quote(unit) + ", and earlier rows " + Text.quote(first)
                                + ": give all one AVALU");
            }
        }
    }

    /**
     * Points out other parameters that may hold progressions. Without progressions, every switch would be treated as
     * happening at progression.
     */
    private void pointOutOtherParameters() {
        if (options.progressionEndpoint != null
                || !all.has("PARAMCD")
                || ofProgression(patients).findAny().isPresent()) {
            return;
        }
        List<String> likely = ofProgression(all).distinct().toList();
        if (!likely.isEmpty()) {
            throw new InvalidInputException(all.source() + " has no PARAMCD PFS, but it has " + Text.list(likely)
                    + ": say which gives the progressions, as with `progression-endpoint "
                    + Text.printable(likely.get(0)) + "`, or give `progression-endpoint none`.");
        }
        if (all.rows() > patients.rows()) {
            remarks.warn(
                    "no progression endpoint",
                    "No PARAMCD is used for progressions. If one of "
                            + Text.list(all.require("PARAMCD", "").distinct())
                            + " holds them, name it with `progression-endpoint`.");
        }
    }

    private static Stream<String> ofProgression(Table table) {
        Column code = table.require("PARAMCD", "");
        Column title = table.find("PARAM").orElse(code);
        return IntStream.range(0, table.rows())
                .filter(row -> OF_PROGRESSION
                        .matcher(code.cell(row) + " " + title.cell(row))
                        .matches())
                .mapToObj(code::cell);
    }

    /** Returns, for each of these patients, their row of progression if it ends in an event, and otherwise −1. */
    private int[] progressions(Column patient, Faults faults) {
        Column id = progressionFree.require(patient.name(), "to link each patient's rows");
        Column censored = progressionFree.require("CNSR", "");
        AdamDuplicates.requireOneEach(progressionFree, id, progressionCode);
        Map<String, Integer> rowOf = new HashMap<>();
        for (int row = 0; row < id.size(); row++) {
            rowOf.put(id.cell(row), row);
        }
        int[] rows = new int[patient.size()];
        int without = 0;
        for (int i = 0; i < rows.length; i++) {
            int row = rowOf.getOrDefault(patient.cell(i), -1);
            without += row < 0 ? 1 : 0;
            rows[i] = row < 0 || Flags.readCensored(censored, row, faults) ? -1 : row;
        }
        if (without > 0) {
            remarks.warn(
                    "no progression row",
                    "There is no " + progressionCode + " row for " + Text.count(without, "patient")
                            + ", who count as not having progressed.");
        }
        return rows;
    }

    private static int[] rowsOf(Column parameter, String code) {
        return IntStream.range(0, parameter.size())
                .filter(row -> parameter.cell(row).equalsIgnoreCase(code))
                .toArray();
    }
}
