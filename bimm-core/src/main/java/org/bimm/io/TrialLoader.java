package org.bimm.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.Tables;
import org.bimm.io.internal.field.ArmLabels;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.PlaceholderTimes;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.io.internal.field.Remarks;
import org.bimm.io.internal.field.TimeColumn;
import org.bimm.io.internal.layout.AnalysisPopulation;
import org.bimm.io.internal.layout.FieldColumns;
import org.bimm.io.internal.layout.Layout;
import org.bimm.io.internal.layout.SubjectsFile;
import org.bimm.io.internal.layout.TimeColumns;
import org.bimm.io.internal.patients.CovariateColumns;
import org.bimm.io.internal.patients.PatientRows;
import org.bimm.io.internal.patients.StartStopRows;
import org.bimm.io.internal.patients.VisitsReader;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** One reading of a trial's files: table, layout, subjects, fields, patients, covariates and visits, in that order. */
final class TrialLoader {
    private final ReadOptions options;
    private final Remarks remarks = new Remarks();
    private final Faults faults = new Faults();
    private final List<InputFile> files = new ArrayList<>();

    private final BiFunction<String, List<String>, Part> parts;

    /** A table, and the file that it is from. */
    record Part(Table table, InputFile file) {}

    /** Takes a function that reads a file, given its role (trial, subjects or visits) and the headers to expect. */
    TrialLoader(ReadOptions options, BiFunction<String, List<String>, Part> parts) {
        this.options = options;
        this.parts = parts;
    }

    /** Reads the trial from this source, and the rest from the files that the options name. */
    static LoadedTrial load(Source trial, ReadOptions options) {
        return new TrialLoader(options, (role, headers) -> {
                    boolean own = role.equals("trial");
                    Source source = own
                            ? trial
                            : Source.of(
                                    Objects.requireNonNull(role.equals("visits") ? options.visits : options.subjects));
                    Table table = Tables.read(source, options.request(headers, own));
                    return new Part(table, new InputFile(role, source.name(), table.format(), source.sha256()));
                })
                .load();
    }

    LoadedTrial load() {
        Layout layout = Layout.of(table("trial", Layout.headers()), options, remarks);
        Table all = withSubjects(layout);
        Table table = layout.where(all, options.where, remarks);
        Map<Field, Column> fields = FieldColumns.of(layout, table, options, remarks);
        String id = Optional.ofNullable(fields.get(Field.ID)).map(Column::name).orElse("id");
        Optional<Table> visits =
                options.visits == null ? Optional.empty() : Optional.of(table("visits", List.of("start", "id", id)));
        if (fields.containsKey(Field.START)) {
            StartStopRows intervals = new StartStopRows(
                    table,
                    fields,
                    TimeColumns.of(fields, table, layout, options, faults, new Remarks()),
                    options,
                    faults);
            warnOfCuts(table.rows() < all.rows() ? intervals.cutShort(all) : List.of());
            fields = intervals.fields();
            table = intervals.patients(fields);
            visits = visitsOf(intervals, visits);
        }
        ArmLabels labels = ArmLabels.of(
                Objects.requireNonNull(fields.get(Field.ARM)), table.source(), options.control, options.experimental);
        int[] rows = inEitherArm(Objects.requireNonNull(fields.get(Field.ARM)), labels);
        if (rows.length < table.rows()) {
            table = table.select(rows);
            fields.replaceAll((field, column) -> column.select(rows));
        }
        Trial trial = trial(layout, table, fields, labels, rows);
        if (visits.isPresent()) {
            trial = new VisitsReader(visits.get(), id, options, remarks)
                    .addTo(trial, TimeColumns.origin(table, layout, options), all.find(id));
        }
        for (String name : options.categorical.keySet()) {
            if (visits.flatMap(found -> found.find(name)).isEmpty()) {
                table.require(name, "for `categorical`");
            }
        }
        return new LoadedTrial(
                AnalysisPopulation.complete(trial, options.complete, remarks),
                files,
                layout.name(),
                fields,
                labels,
                remarks);
    }

    private void warnOfCuts(List<String> ids) {
        if (!ids.isEmpty()) {
            remarks.warn(
                    "follow-up cut short",
                    "`where` leaves out the later rows of " + Text.count(ids.size(), "patient") + ", such as "
                            + Text.quote(ids.get(0))
                            + ", which cuts their follow-up short. To choose whole patients, use a column that has the same value on all their rows.");
        }
    }

    private Optional<Table> visitsOf(StartStopRows intervals, Optional<Table> given) {
        List<String> changing = intervals.changing();
        if (changing.isEmpty()) {
            return given;
        }
        if (given.isPresent()) {
            throw new InvalidInputException("There are `visits`, and " + Text.list(changing)
                    + " change between a patient's rows too: put all that changes in one of the two files.");
        }
        remarks.notes().add("These change between a patient's rows, and became visits: " + Text.list(changing) + ".");
        return Optional.of(intervals.visits());
    }

    private Table table(String role, List<String> headers) {
        Part part = parts.apply(role, headers);
        files.add(part.file());
        part.table()
                .notes()
                .forEach(note -> remarks.notes()
                        .add(files.size() == 1 ? note : part.file().name() + ": " + note));
        return part.table();
    }

    private Table withSubjects(Layout layout) {
        Table patients = layout.patients();
        if (options.subjects == null) {
            return patients;
        }
        Column id = options.mapped(Field.ID, patients)
                .or(() -> layout.find(Field.ID, patients))
                .orElseGet(() ->
                        patients.require("USUBJID", "to join `subjects` on (name another with `column id=NAME`)"));
        return SubjectsFile.join(
                patients, id, table("subjects", List.of(id.name(), "TRT01P", "ARM", "RANDDT")), remarks);
    }

    private int[] inEitherArm(Column arms, ArmLabels labels) {
        IntStream.Builder kept = IntStream.builder();
        Set<String> otherArms = new TreeSet<>();
        for (int row = 0; row < arms.size(); row++) {
            if (labels.armOf(arms.cell(row)).isPresent()) {
                kept.add(row);
            } else if (arms.lacks(row)) {
                faults.add(arms, row, "gives no arm: fill it in, or remove the patient");
            } else {
                otherArms.add(arms.cell(row));
            }
        }
        int[] rows = kept.build().toArray();
        if (!otherArms.isEmpty()) {
            remarks.noteLeftOut(
                    "other arms",
                    arms.size() - rows.length,
                    "Left out: " + Text.count(arms.size() - rows.length, "patient") + " in other arms ("
                            + Text.list(otherArms) + ").");
        }
        return rows;
    }

    private Trial trial(Layout layout, Table table, Map<Field, Column> fields, ArmLabels labels, int[] numbers) {
        Column arms = Objects.requireNonNull(fields.get(Field.ARM));
        Map<Field, TimeColumn> times = TimeColumns.of(fields, table, layout, options, faults, remarks);
        PatientRows rows = new PatientRows(fields, times, faults);
        List<Patient> patients = new ArrayList<>();
        for (int row = 0; row < table.rows(); row++) {
            rows.read(row, numbers[row] + 1, labels.armOf(arms.cell(row)).orElseThrow())
                    .ifPresent(patients::add);
        }
        faults.throwIfAny();
        rows.remark(remarks);
        PlaceholderTimes.check(patients, table, fields, times, remarks);
        return Trial.of(patients, CovariateColumns.read(table, fields.values(), TimeColumns.numeric(fields), options));
    }
}
