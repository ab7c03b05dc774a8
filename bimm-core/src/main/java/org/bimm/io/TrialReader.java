package org.bimm.io;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.field.Field;
import org.bimm.io.internal.field.ReadOptions;
import org.bimm.trial.Trial;

/**
 * Reads a trial from delimited text, an Excel workbook, a SAS data set or a SAS transport file. It recognises three
 * layouts: the paper's authors', CDISC ADaM, and ours, which has the columns {@code arm}, {@code time} and {@code event},
 * and optionally {@code id}, {@code progression_time}, {@code switch_time} and {@code cutoff_time}. Other columns become
 * covariates. Every method throws {@link InvalidInputException} for bad input, listing the faults together.
 */
public final class TrialReader {
    private final ReadOptions options = new ReadOptions();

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
        options.control = label;
        return this;
    }

    /** Names the experimental arm's label. Patients in further arms are left out. */
    public TrialReader experimental(String label) {
        options.experimental = label;
        return this;
    }

    /** Says which column of the file holds one of ours. Name {@code censored} for a flag that is 0 for the event, {@code switched} or {@code progressed} for one that says where a time counts, and {@code start} where patients have several rows. */
    public TrialReader column(String ours, String theirs) {
        String earlier = options.columns.putIfAbsent(Field.named(ours), theirs);
        if (earlier != null && !earlier.equals(theirs)) {
            throw new InvalidInputException("`column` names both " + Text.quote(earlier) + " and " + Text.quote(theirs)
                    + " for " + ours + ": give one of them.");
        }
        return this;
    }

    /** Names the column that dates count from: a date becomes date − origin + 1 days. In ADaM it is STARTDT by default. */
    public TrialReader origin(String column) {
        options.origin = column;
        return this;
    }

    /** Says whether 01/02/2024 is the first of February. Unless this is said, such dates are refused. */
    public TrialReader dayFirst(boolean dayFirst) {
        options.dayFirst = dayFirst;
        return this;
    }

    /** Says whether numbers in text have a decimal comma or a decimal point, for a file that does not show it. */
    public TrialReader decimalComma(boolean comma) {
        options.decimals = comma ? Decimals.COMMA : Decimals.POINT;
        return this;
    }

    /** Chooses a workbook's sheet, or a transport file's data set, by its name or its number from 1. */
    public TrialReader sheet(String name) {
        options.sheet = name;
        return this;
    }

    /** Chooses an ADaM file's PARAMCD; OS by default. */
    public TrialReader endpoint(String code) {
        options.endpoint = code;
        return this;
    }

    /** Chooses the PARAMCD of an ADaM file whose events are progressions; PFS by default, and {@code none} for none. */
    public TrialReader progressionEndpoint(String code) {
        options.progressionEndpoint = code;
        return this;
    }

    /** Keeps only the rows in which a column has this value, such as ITTFL Y. In ADaM it also chooses among the rows of progression, such as those of two assessors. */
    public TrialReader where(String column, String value) {
        String earlier = options.where.putIfAbsent(column.strip(), value);
        if (earlier != null && !earlier.equals(value)) {
            throw new InvalidInputException(
                    "`where` gives " + Text.quote(column) + " two values, which no row has: give one of them.");
        }
        return this;
    }

    /** Leaves out the patients who lack any of these covariates, and counts them in a note. */
    public TrialReader completeCases(List<String> covariates) {
        options.complete = List.copyOf(covariates);
        return this;
    }

    /** Says that a column holds categories even if they are numbers. The reference is this one, or if it is empty, the first. */
    public TrialReader categorical(String column, String reference) {
        options.categorical.put(Table.key(column), reference);
        return this;
    }

    /** Says which cells of a covariate are missing beside the empty one, in place of NA and its like. */
    public TrialReader missing(Collection<String> cells) {
        options.missing = Set.copyOf(cells);
        return this;
    }

    /** Joins a file with one row per subject, such as ADSL. Patients in one file only are left out, with a warning. */
    public TrialReader subjects(Path file) {
        options.subjects = file;
        return this;
    }

    /** Adds a file of time-varying covariates, with the columns {@code id} and {@code start}. */
    public TrialReader visits(Path file) {
        options.visits = file;
        return this;
    }

    /** Reads a file. */
    public LoadedTrial load(Path file) {
        return TrialLoader.load(Source.of(file), options);
    }

    /** Reads a stream to its end. The name is for messages. */
    public LoadedTrial load(String name, InputStream in) {
        return TrialLoader.load(Source.of(name, in), options);
    }

    /** Opens delimited text that holds many trials. It has a column {@code replicate}, and so has any file of visits. */
    public StackedTrials loadStacked(Path file) {
        return loadStacked(file, Execution.serial());
    }

    /** Does the same, and reads and hashes the files side by side. */
    public StackedTrials loadStacked(Path file, Execution execution) {
        return new StackedTrials(file, options, execution);
    }
}
