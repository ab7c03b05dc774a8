package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.bimm.InvalidInputException;
import org.bimm.io.CurveReader;
import org.bimm.io.EvidenceReader;
import org.bimm.io.internal.Source;
import org.bimm.reconstruct.Reconstruction;
import org.bimm.report.ReconstructionReport;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bimm reconstruct}. */
@Command(
        name = "reconstruct",
        description = {"Print patients, as CSV, whose Kaplan-Meier curve is a published one.", ""},
        footerHeading = "%nExample:%n",
        footer = {"  bimm reconstruct curve.csv --at-risk at_risk.csv > cohort.csv"})
final class ReconstructCommand extends Subcommand {
    @Parameters(paramLabel = "CURVE", description = "Digitised points: time and survival, as fractions or percentages.")
    private String curve = "";

    @Option(names = "--at-risk", paramLabel = "FILE", description = "The numbers at risk: time and at_risk.")
    private @Nullable Path atRisk;

    @Option(names = "--patients", paramLabel = "N", description = "The number at risk at time 0.")
    private @Nullable Integer patients;

    @Option(names = "--events", paramLabel = "N", description = "The total of events.")
    private @Nullable Integer events;

    @Option(
            names = "--curve",
            paramLabel = "LABEL",
            description = "The arm to use, where the curves or the numbers at risk have several.")
    private @Nullable String label;

    @Option(names = "--incidence", description = "The curve rises from 0: it is 1 minus survival.")
    private boolean incidence;

    @Option(
            names = "--points",
            paramLabel = "steps|readings",
            description = "Whether deaths are at the points or between them (default: told from the data).")
    private Reconstruction.@Nullable Points points;

    @Option(
            names = "--column",
            paramLabel = "NAME=SOURCE",
            description = "Read time, survival, at_risk, at_risk_time or curve from another column; repeatable.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where the files do not show it.")
    private ReadingOptions.@Nullable DecimalMark decimal;

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    int run(Terminal terminal) {
        EvidenceReader reader = ReadingOptions.evidenceReader(decimal);
        CurveReader curves = reader.curves().incidence(incidence);
        Pairs.of("--column", columns, "NAME=SOURCE, such as survival=OS").forEach(curves::column);
        Optional.ofNullable(label).ifPresent(curves::label);
        CurveReader.Published published =
                atRisk == null ? curves.read(Source.path(curve)) : curves.read(Source.path(curve), atRisk);
        Map<Double, Integer> counts = new HashMap<>(published.atRisk());
        if (patients != null && !counts.computeIfAbsent(0.0, unused -> patients).equals(patients)) {
            throw new InvalidInputException("--patients is " + patients + ", but " + counts.get(0.0)
                    + " are at risk at time 0: correct one of the two.");
        }
        OptionalInt total = events == null ? OptionalInt.empty() : OptionalInt.of(events);
        ReconstructionReport report = ReconstructionReport.of(
                reader.files(),
                output.compute(
                        "reconstruct",
                        terminal,
                        execution -> points == null
                                ? Reconstruction.of(published.curve(), counts, total)
                                : Reconstruction.of(published.curve(), counts, total, points)));
        terminal.err().println("bimm: " + report.fit());
        if (output.format() == OutputOptions.Format.TABLE) {
            terminal.tell("warning: ", report.warnings());
        }
        output.deliver(report, terminal);
        return DONE;
    }
}
