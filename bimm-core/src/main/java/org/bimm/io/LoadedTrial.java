package org.bimm.io;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.field.ArmLabels;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.Remarks;
import org.bimm.trial.Arm;
import org.bimm.trial.Trial;

/** A trial with an account of how its files were understood. */
public final class LoadedTrial {
    private final Trial trial;
    private final List<InputFile> files;
    private final String layout;
    private final Map<String, String> columns = new LinkedHashMap<>();
    private final ArmLabels labels;
    private final List<String> notes;
    private final List<String> warnings;
    private final List<Remarks.Finding> findings;
    private final boolean fromDates;

    LoadedTrial(
            Trial trial,
            List<InputFile> files,
            String layout,
            Map<Field, Column> fields,
            ArmLabels labels,
            Remarks remarks) {
        this.trial = trial;
        this.files = List.copyOf(files);
        this.layout = layout;
        fields.forEach((field, column) -> columns.put(field.header(), column.name()));
        this.labels = labels;
        notes = List.copyOf(remarks.notes());
        warnings = List.copyOf(remarks.warnings());
        findings = List.copyOf(remarks.findings());
        fromDates = !remarks.dated().isEmpty();
    }

    /** Returns a trial that was made in memory, as if it had been read from its own CSV under this name. */
    public static LoadedTrial of(String name, Trial trial) {
        byte[] csv = TrialWriter.csv(trial).getBytes(StandardCharsets.UTF_8);
        LoadedTrial read = TrialReader.create().load(name, new ByteArrayInputStream(csv));
        return new LoadedTrial(trial, read, List.of(), List.of());
    }

    private LoadedTrial(Trial trial, LoadedTrial like, List<InputFile> more, List<String> doubts) {
        this.trial = trial;
        files = Stream.concat(like.files.stream(), more.stream()).toList();
        layout = like.layout;
        columns.putAll(like.columns);
        labels = like.labels;
        notes = like.notes;
        findings = like.findings;
        fromDates = like.fromDates;
        warnings = Stream.concat(like.warnings.stream(), doubts.stream()).toList();
    }

    /** Returns a copy that lists these files too, such as that of an external cohort. */
    public LoadedTrial with(List<InputFile> more, List<String> theirWarnings) {
        return new LoadedTrial(trial, this, more, theirWarnings);
    }

    /** Returns the trial. */
    public Trial trial() {
        return trial;
    }

    /** Returns the files read, the trial's own first. */
    public List<InputFile> files() {
        return files;
    }

    /** Returns the name of the layout recognised. */
    public String layout() {
        return layout;
    }

    /** Returns, for each of our column names, the column of the file that was used. */
    public Map<String, String> columns() {
        return Collections.unmodifiableMap(columns);
    }

    /** Returns an arm's label in the file. */
    public String label(Arm arm) {
        return arm == Arm.CONTROL ? labels.control() : labels.experimental();
    }

    /** Returns the unit of time if the files show it, which is days where times were made from dates. */
    public Optional<String> timeUnit() {
        return fromDates ? Optional.of("days") : Optional.empty();
    }

    /** Returns what was converted or left out, and why. */
    public List<String> notes() {
        return notes;
    }

    /** Returns what may have been misunderstood. */
    public List<String> warnings() {
        return warnings;
    }

    List<Remarks.Finding> findings() {
        return findings;
    }
}
