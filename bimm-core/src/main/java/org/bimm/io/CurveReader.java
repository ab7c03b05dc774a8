package org.bimm.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.internal.Grid;
import org.bimm.io.internal.Table;
import org.bimm.io.internal.evidence.ArmChoice;
import org.bimm.io.internal.evidence.Headers.Kind;
import org.bimm.io.internal.evidence.SeriesFile;
import org.bimm.reconstruct.DigitisedCurve;

/**
 * Reads one arm's curve and numbers at risk, as digitising programs write them and as people copy them from a figure.
 * {@link EvidenceReader#curves} makes one. Every method throws {@link InvalidInputException} for bad input.
 */
public final class CurveReader {
    private static final List<String> NAMES = List.of("time", "survival", "at_risk", "at_risk_time", "curve");

    private final BiFunction<String, Path, Grid> opener;
    private final Map<String, String> sources = new LinkedHashMap<>();
    private Optional<String> label = Optional.empty();
    private boolean incidence;

    /**
     * What a figure shows of one arm.
     *
     * @param curve its survival
     * @param atRisk its numbers at risk by time, if there are any
     */
    public record Published(DigitisedCurve curve, Map<Double, Integer> atRisk) {}

    /** Takes what opens a file in a role. */
    CurveReader(BiFunction<String, Path, Grid> opener) {
        this.opener = opener;
    }

    /**
     * Reads {@code time}, {@code survival}, {@code at_risk}, {@code at_risk_time} or {@code curve}, the arms' labels, from
     * the column with this header. The first and the last apply to each file that has it.
     */
    public CurveReader column(String name, String source) {
        if (!NAMES.contains(Table.key(name))) {
            throw new InvalidInputException("`column` names " + Text.quote(name) + ": use one of " + Text.list(NAMES)
                    + "." + Text.suggestion(name, NAMES));
        }
        sources.put(Table.key(name), source);
        return this;
    }

    /** Chooses the arm, in each file that holds several. */
    public CurveReader label(String arm) {
        label = Optional.of(arm);
        return this;
    }

    /** Says whether the curve rises from 0, as 1 minus survival. */
    public CurveReader incidence(boolean rises) {
        incidence = rises;
        return this;
    }

    /** Reads a curve that has no numbers at risk. */
    public Published read(Path curve) {
        return read(curve, Optional.empty());
    }

    /** Reads a curve and its numbers at risk. */
    public Published read(Path curve, Path atRisk) {
        return read(curve, Optional.of(atRisk));
    }

    Map<Double, Integer> atRisk(Path file) {
        return arms(openCounts(file)).chosen(label).asCounts();
    }

    private Published read(Path curvePath, Optional<Path> countsPath) {
        SeriesFile curveFile = new SeriesFile(
                opener.apply("curve", curvePath),
                Kind.SURVIVAL,
                new SeriesFile.Sources(source("time"), source("survival"), source("curve")));
        Optional<SeriesFile> countsFile = countsPath.map(this::openCounts);
        requireSources(curveFile.table(), countsFile.map(SeriesFile::table));
        ArmChoice curves = arms(curveFile);
        Optional<ArmChoice> counts = countsFile.map(CurveReader::arms);
        DigitisedCurve curve = curves.chosen(label).asCurve(curves.source(), incidence);
        Map<Double, Integer> atRisk =
                counts.map(arms -> arms.chosen(label).asCounts()).orElse(Map.of());
        counts.ifPresent(arms -> {
            arms.requireSameArm(curves, label);
            curves.requireSameArm(arms, label);
        });
        if (label.isPresent()
                && !curves.has(label.get())
                && counts.filter(arms -> arms.has(label.get())).isEmpty()) {
            throw new InvalidInputException("`curve` is " + Text.quote(label.get()) + ", but " + curves.source()
                    + " holds one curve, which has no such label: leave `curve` out.");
        }
        return new Published(curve, atRisk);
    }

    private SeriesFile openCounts(Path file) {
        return new SeriesFile(
                opener.apply("at-risk", file),
                Kind.AT_RISK,
                new SeriesFile.Sources(
                        source("at_risk_time").or(() -> source("time")), source("at_risk"), source("curve")));
    }

    private void requireSources(Table curve, Optional<Table> counts) {
        sources.forEach((name, source) -> {
            List<Table> tables = new ArrayList<>();
            if (!name.startsWith("at_risk")) {
                tables.add(curve);
            }
            if (!name.equals("survival")) {
                counts.ifPresent(tables::add);
            }
            if (tables.isEmpty()) {
                throw new InvalidInputException("`column` names " + name + ": give `at-risk` too, or leave it out.");
            }
            if (tables.stream().noneMatch(table -> table.has(source))) {
                tables.get(0).require(source, "for `column " + name + "`");
            }
        });
    }

    private Optional<String> source(String name) {
        return Optional.ofNullable(sources.get(name));
    }

    private static ArmChoice arms(SeriesFile file) {
        return new ArmChoice(file.table().source(), file.arms());
    }
}
