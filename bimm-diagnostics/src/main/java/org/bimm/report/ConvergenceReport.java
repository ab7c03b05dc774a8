package org.bimm.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.analysis.internal.CrossValidation;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.diagnostics.Loo;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.InputFile;
import org.bimm.io.Version;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;

/** The diagnostics of draws that were read from files, ending in a verdict. */
public final class ConvergenceReport extends PageReport {
    private final LoadedDraws input;
    private final Convergence convergence;
    private final Optional<Loo> loo;

    private ConvergenceReport(LoadedDraws input, Convergence convergence, Optional<Loo> loo) {
        super("diagnose", "Convergence diagnostics");
        this.input = input;
        this.loo = loo;
        this.convergence = convergence;
    }

    /** Reports the diagnostics of this input. */
    public static ConvergenceReport of(LoadedDraws input, Convergence convergence) {
        return new ConvergenceReport(input, convergence, Optional.empty());
    }

    /** Returns a copy that reports this cross-validation too. */
    public ConvergenceReport with(Loo validation) {
        return new ConvergenceReport(input, convergence, Optional.of(validation));
    }

    @Override
    public String text() {
        return new Page()
                .lines(reading())
                .table(ConvergenceTables.variables(convergence))
                .lines(crossValidation())
                .list("Warnings", warnings())
                .lines(List.of("Verdict: " + verdict()))
                .toString();
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(input.allWarnings());
        warnings.addAll(convergence.warnings());
        loo.map(Loo::warnings).ifPresent(warnings::addAll);
        return warnings;
    }

    @Override
    public String json() {
        return Json.write(Maps.ordered(
                "format_version",
                FORMAT_VERSION,
                "chains",
                input.draws().chains(),
                "draws_per_chain",
                input.draws().iterations(),
                "variables",
                records(),
                "loo",
                loo.map(Loo::summary),
                "divergences",
                input.divergences(),
                "warnings",
                warnings(),
                "passed",
                convergence.passed() && input.divergences() == 0,
                "verdict",
                verdict(),
                "provenance",
                Maps.ordered("version", Version.current(), "inputs", AnalysisRecords.files(input.files()))));
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    List<String> write(Html page) {
        page.answer(verdict())
                .list(reading())
                .list(crossValidation())
                .warnings(warnings())
                .heading("Variables")
                .table(ConvergenceTables.variables(convergence));
        ConvergenceTables.addFigures(page, convergence, List.of());
        return page.finish(input.files(), Map.of());
    }

    private String verdict() {
        return convergence.passed() && input.divergences() > 0
                ? "R-hat and ESS pass, but do not rely on these draws until the divergences are gone."
                : convergence.verdict();
    }

    private List<Map<String, Object>> records() {
        return convergence.variables().stream().map(ConvergenceTables::record).toList();
    }

    private List<String> reading() {
        List<String> lines = new ArrayList<>(input.notes());
        lines.add(
                0,
                "Read " + Text.count(input.draws().chains(), "chain") + " of "
                        + Text.count(input.draws().iterations(), "draw") + " from "
                        + Text.list(input.files().stream().map(InputFile::name).toList()) + ".");
        return lines;
    }

    private List<String> crossValidation() {
        return loo.map(own -> new CrossValidation(own).findings()).orElse(List.of());
    }
}
