package org.bimm.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.io.internal.Decimals;
import org.bimm.io.internal.Grid;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Tables;
import org.bimm.io.internal.evidence.CohortFile;
import org.bimm.io.internal.evidence.Headers;
import org.bimm.reconstruct.DigitisedCurve;
import org.bimm.trial.Cohort;

/**
 * Reads evidence from outside a trial, in any format that a trial may have or separated by spaces, and keeps a list of the
 * files. Every method throws {@link InvalidInputException} for bad input.
 */
public final class EvidenceReader {
    private final List<InputFile> files = new ArrayList<>();
    private final Optional<Decimals> decimals;

    /** Tells the decimal mark from the cells. */
    public EvidenceReader() {
        decimals = Optional.empty();
    }

    /** Takes numbers in text to have a decimal comma, or else a point. */
    public EvidenceReader(boolean decimalComma) {
        decimals = Optional.of(decimalComma ? Decimals.COMMA : Decimals.POINT);
    }

    /** Returns the files read so far. */
    public List<InputFile> files() {
        return List.copyOf(files);
    }

    /** Reads a cohort, with columns such as {@code time} and {@code event}. One that holds several arms is refused. */
    public Cohort cohort(Path file) {
        return cohort(file, Map.of());
    }

    /** Reads the rows of a cohort in which each of these columns has its value. They must be of one arm. */
    public Cohort cohort(Path file, Map<String, String> where) {
        return CohortFile.read(grid("cohort", file), where);
    }

    /** Reads a file's only curve, with columns such as {@code time} and {@code survival}, or with just two in that order. */
    public DigitisedCurve curve(Path file) {
        return curves().read(file).curve();
    }

    /** Reads one arm's numbers at risk, with columns such as {@code time} and {@code at_risk}, or typed across. */
    public Map<Double, Integer> atRisk(Path file) {
        return curves().atRisk(file);
    }

    /** Returns a reader for a curve that needs options: one of several, one with other headers, or one that rises. */
    public CurveReader curves() {
        return new CurveReader(this::grid);
    }

    private Grid grid(String role, Path file) {
        Source source = Source.of(file);
        Grid grid = Tables.grid(source, new Tables.Request(Headers.USUAL, Optional.empty(), decimals));
        files.add(new InputFile(role, source.name(), grid.format(), source.sha256()));
        return grid;
    }
}
