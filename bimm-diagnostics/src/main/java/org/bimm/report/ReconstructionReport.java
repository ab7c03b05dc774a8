package org.bimm.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.chart.internal.EvidenceFigures;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.InputFile;
import org.bimm.io.Version;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.reconstruct.Reconstruction;

/** The patients of a {@link Reconstruction}, and how well they fit. Its text is its CSV, so that it can be piped. */
public final class ReconstructionReport extends PageReport {
    private final List<InputFile> inputs;
    private final Reconstruction found;

    private ReconstructionReport(List<InputFile> inputs, Reconstruction found) {
        super("reconstruct", "Patients reconstructed from a curve");
        this.inputs = List.copyOf(inputs);
        this.found = found;
    }

    /** Reports what was made of these files. */
    public static ReconstructionReport of(List<InputFile> inputs, Reconstruction found) {
        return new ReconstructionReport(inputs, found);
    }

    /** Returns the fit, and what the points were taken to be. */
    public String fit() {
        return Text.count(found.cohort().size(), "patient") + " with "
                + Text.count(found.cohort().deaths().length, "event") + " follow the curve's points to within "
                + Text.fixed(found.largestError(), 3) + " (root mean square "
                + Text.fixed(found.rootMeanSquaredError(), 3) + "), once they are moved by up to "
                + Text.fixed(found.curve().largestRepair(), 3) + " so that they fall. " + meaning();
    }

    private String meaning() {
        if (found.points() == Reconstruction.Points.STEPS) {
            return "The points are taken as its steps, with deaths at them.";
        }
        double[] survival = found.curve().survival();
        double largestFall = IntStream.range(0, survival.length)
                .mapToDouble(i -> (i == 0 ? 1 : survival[i - 1]) - survival[i])
                .max()
                .orElse(0);
        return "The points are taken as readings, with deaths spread between them, where the curve is unknown and falls by up to "
                + Text.fixed(largestFall, 3) + ".";
    }

    @Override
    public String text() {
        return csv();
    }

    @Override
    public List<String> warnings() {
        return found.warnings();
    }

    @Override
    public String json() {
        return Json.write(Maps.ordered(
                "format_version", FORMAT_VERSION,
                "fit",
                        Maps.ordered(
                                "patients",
                                found.cohort().size(),
                                "events",
                                found.cohort().deaths().length,
                                "largest_error",
                                found.largestError(),
                                "rmse",
                                found.rootMeanSquaredError(),
                                "largest_repair",
                                found.curve().largestRepair(),
                                "points",
                                found.points().name().toLowerCase(Locale.ROOT)),
                "rows", records(),
                "warnings", warnings(),
                "provenance", Maps.ordered("version", Version.current(), "inputs", AnalysisRecords.files(inputs))));
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    List<String> write(Html page) {
        return page.answer(fit())
                .figure(
                        "reconstruction",
                        () -> EvidenceFigures.reconstruction(found),
                        "The times of censoring are not in a published curve, and are spread evenly between the numbers at risk.")
                .warnings(warnings())
                .finish(inputs, Map.of());
    }

    private List<Map<String, Object>> records() {
        double[] times = found.cohort().times();
        boolean[] events = found.cohort().events();
        return IntStream.range(0, times.length)
                .mapToObj(i -> Maps.ordered("time", times[i], "event", events[i] ? 1 : 0))
                .toList();
    }
}
