package org.bimm.io;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.DelimitedText;
import org.bimm.io.internal.Faults;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * Reads a trial with one row per patient and the columns {@code arm}, {@code time} and {@code event}, and optionally
 * {@code id}, {@code progression_time}, {@code switch_time} and {@code cutoff_time}. Other columns become covariates.
 * Every method throws {@link InvalidInputException} for bad input, listing the faults together.
 */
public final class TrialReader {
    private @Nullable String control;
    private @Nullable String experimental;

    private @Nullable Path visits;

    private TrialReader() {}

    /** Reads a file that needs no options. */
    public static Trial read(Path file) {
        return create().load(file).trial();
    }

    /** Returns a reader on which options can be set. */
    public static TrialReader create() {
        return new TrialReader();
    }

    /** Names the control arm's label. */
    public TrialReader control(String label) {
        control = label;
        return this;
    }

    /** Names the experimental arm's label. Patients in further arms are left out. */
    public TrialReader experimental(String label) {
        experimental = label;
        return this;
    }

    /** Adds a file of time-varying covariates, with the columns {@code id} and {@code start}. */
    public TrialReader visits(Path file) {
        visits = file;
        return this;
    }

    /** Reads a file. */
    public LoadedTrial load(Path file) {
        return load(Source.of(file));
    }

    /** Reads a stream to its end. The name is for messages. */
    public LoadedTrial load(String name, InputStream in) {
        return load(Source.of(name, in));
    }

    private LoadedTrial load(Source source) {
        Table table = DelimitedText.read(source, Field.headers(), false);
        Remarks remarks = new Remarks();
        remarks.notes().addAll(table.notes());
        Faults faults = new Faults();
        Map<Field, Column> fields = new EnumMap<>(Field.class);
        for (Field field : Field.values()) {
            table.find(field.header()).ifPresent(column -> fields.put(field, column));
            if (field.isRequired() && !fields.containsKey(field)) {
                faults.add(source.name() + " has no column " + Text.quote(field.header()) + ". Its columns are: "
                        + Text.list(table.names()) + "."
                        + field.likelyAmong(table.names())
                                .map(name -> " Did you mean " + name + "?")
                                .orElse("") + " Rename the column that holds it.");
            }
        }
        faults.throwIfAny();
        Column arms = Objects.requireNonNull(fields.get(Field.ARM));
        ArmLabels labels = ArmLabels.of(arms, source.name(), control, experimental);
        Decimals decimals = Decimals.of(List.copyOf(fields.values()), table);
        PatientRows rows = new PatientRows(fields, new TimeCells(decimals, faults), faults);
        List<Patient> patients = new ArrayList<>();
        IntStream.Builder kept = IntStream.builder();
        for (int row = 0; row < table.rows(); row++) {
            Optional<Arm> arm = labels.armOf(arms.cell(row));
            if (arm.isPresent()) {
                rows.read(row, arm.get()).ifPresent(patients::add);
                kept.add(row);
            } else if (Column.isMissing(arms.cell(row))) {
                faults.add(arms, row, "gives no arm: fill it in, or remove the patient");
            }
        }
        faults.throwIfAny();
        Trial trial = Trial.of(
                patients,
                CovariateColumns.read(
                        table.select(kept.build().toArray()),
                        fields.values(),
                        column -> Decimals.of(List.of(column), decimals)));
        List<InputFile> files =
                new ArrayList<>(List.of(new InputFile("trial", source.name(), table.format(), source.sha256())));
        if (visits != null) {
            Source bytes = Source.of(visits);
            Table rowsOfVisits = DelimitedText.read(bytes, VisitsReader.HEADERS, false);
            files.add(new InputFile("visits", bytes.name(), rowsOfVisits.format(), bytes.sha256()));
            trial = VisitsReader.addTo(trial, rowsOfVisits, columns -> Decimals.of(columns, rowsOfVisits), remarks);
        }
        return new LoadedTrial(trial, files, "BIMM", fields, labels, remarks);
    }
}
