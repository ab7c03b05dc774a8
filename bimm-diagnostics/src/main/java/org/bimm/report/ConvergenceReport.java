package org.bimm.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.Agreement;
import org.bimm.diagnostics.ChainStatistics;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.diagnostics.Loo;
import org.bimm.diagnostics.PowerScaling;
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
    private final List<DrawsSection> sections;
    private final OptionalDouble statedSeconds;

    private ConvergenceReport(
            LoadedDraws input, Convergence convergence, List<DrawsSection> sections, OptionalDouble statedSeconds) {
        super("diagnose", "Convergence diagnostics");
        this.input = input;
        this.sections = sections;
        this.convergence = convergence;
        this.statedSeconds = statedSeconds;
    }

    /** Reports the diagnostics of this input. */
    public static ConvergenceReport of(LoadedDraws input, Convergence convergence) {
        return new ConvergenceReport(
                input,
                convergence,
                input.statistics().isEmpty() ? List.of() : List.of(new SamplerSection(input.statistics())),
                OptionalDouble.empty());
    }

    /**
     * Returns a copy that gives each variable's bulk ESS per second of this time, in place of any that the files state.
     *
     * @throws InvalidInputException unless the time is positive and finite
     */
    public ConvergenceReport withSeconds(double seconds) {
        if (!(seconds > 0 && seconds < Double.POSITIVE_INFINITY)) {
            throw new InvalidInputException(
                    "`seconds` is " + Text.exact(seconds) + ": give the time of the run, above 0.");
        }
        return new ConvergenceReport(input, convergence, sections, OptionalDouble.of(seconds));
    }

    /** Returns a copy that reports this cross-validation too. */
    public ConvergenceReport with(Loo validation) {
        return with(new LooSection(validation));
    }

    /** Returns a copy that reports these sensitivities too. */
    public ConvergenceReport with(PowerScaling scaling) {
        return with(new PowerScalingSection(scaling));
    }

    /** Returns a copy that reports this comparison too, with the reference that it was made from. */
    public ConvergenceReport with(Agreement agreement, LoadedDraws reference) {
        List<String> unmatched = new ArrayList<>(convergence.draws().names());
        unmatched.removeAll(Set.copyOf(agreement.draws().names()));
        return with(new AgreementSection(agreement, reference, unmatched));
    }

    private ConvergenceReport with(DrawsSection section) {
        return new ConvergenceReport(
                input,
                convergence,
                Stream.concat(sections.stream(), Stream.of(section)).toList(),
                statedSeconds);
    }

    @Override
    public String text() {
        Page page = new Page().lines(reading()).table(ConvergenceTables.variables(convergence, seconds()));
        sections.forEach(section -> section.write(page));
        return page.list("Warnings", warnings())
                .lines(List.of("Verdict: " + verdict()))
                .toString();
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(input.allWarnings());
        warnings.addAll(convergence.warnings());
        sections.forEach(section -> warnings.addAll(section.warnings()));
        return warnings;
    }

    @Override
    public String json() {
        Map<String, Object> all = Maps.ordered(
                "format_version", FORMAT_VERSION,
                "chains", input.draws().chains(),
                "draws_per_chain", input.draws().iterations(),
                "variables", records(),
                "loo", Optional.empty(),
                "divergences", input.divergences());
        convergence.superchains().ifPresent(count -> all.put("superchains", count));
        seconds().ifPresent(time -> all.put("seconds", time));
        sections.forEach(section -> all.putAll(section.json()));
        all.putAll(Maps.ordered(
                "warnings", warnings(),
                "passed",
                        convergence.passed()
                                && samplerPassed()
                                && sections.stream().allMatch(DrawsSection::passed),
                "verdict", verdict(),
                "provenance", Maps.ordered("version", Version.current(), "inputs", AnalysisRecords.files(files()))));
        return Json.write(all);
    }

    @Override
    public String csv() {
        return Csv.of(records());
    }

    @Override
    List<String> write(Html page) {
        page.answer(verdict())
                .list(reading())
                .warnings(warnings())
                .heading("Variables")
                .table(ConvergenceTables.variables(convergence, seconds()));
        new ConvergenceFigures(convergence, List.of())
                .addChains(page)
                .addPairs(page, input.divergentDraws(), input.suspects());
        sections.forEach(section -> section.write(page));
        return page.finish(files(), Map.of());
    }

    /** Chains that mix well may still be of the wrong distribution, so a section with a finding speaks in their place. */
    private String verdict() {
        Stream<String> others = sections.stream().flatMap(section -> section.verdict().stream());
        String own = convergence.verdict();
        if (convergence.passed() && !samplerPassed()) {
            own = "R-hat and ESS pass, but do not rely on these draws "
                    + (input.divergences() > 0 ? "until the divergences are gone." : "while the E-BFMI is low.");
        } else if (convergence.passed() && sections.stream().anyMatch(DrawsSection::hasFinding)) {
            own = "R-hat and ESS pass.";
        }
        return Stream.concat(Stream.of(own), others).collect(Collectors.joining(" "));
    }

    private boolean samplerPassed() {
        return input.divergences() == 0 && input.statistics().stream().allMatch(ChainStatistics::passed);
    }

    private OptionalDouble seconds() {
        return statedSeconds.isPresent() ? statedSeconds : input.seconds();
    }

    private List<InputFile> files() {
        return Stream.concat(input.files().stream(), sections.stream().flatMap(section -> section.files().stream()))
                .toList();
    }

    private List<Map<String, Object>> records() {
        return convergence.variables().stream()
                .map(variable -> {
                    Map<String, Object> record = ConvergenceTables.record(variable);
                    convergence
                            .superchains()
                            .ifPresent(count -> record.putAll(Maps.ordered(
                                    "rhat_nested",
                                    variable.rhatNested(count),
                                    "ess_across_chains",
                                    variable.essAcrossChains())));
                    seconds().ifPresent(time -> record.put("ess_per_second", variable.essBulk() / time));
                    sections.forEach(section -> record.putAll(section.record(variable.name())));
                    return record;
                })
                .toList();
    }

    private List<String> reading() {
        List<String> lines = new ArrayList<>(input.notes());
        lines.add(
                0,
                "Read " + Text.count(input.draws().chains(), "chain") + " of "
                        + Text.count(input.draws().iterations(), "draw") + " from "
                        + Text.list(input.files().stream().map(InputFile::name).toList()) + ".");
        convergence
                .superchains()
                .ifPresent(count -> lines.add("They form " + count + " superchains of "
                        + Text.count(input.draws().chains() / count, "consecutive chain") + "."));
        seconds()
                .ifPresent(time -> lines.add("ESS/s is the bulk ESS per second, of " + Text.brief(time) + " seconds"
                        + (statedSeconds.isPresent()
                                ? "."
                                : ": the sum of the times that the files state, warm-up included.")));
        return lines;
    }
}
