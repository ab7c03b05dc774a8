package org.bimm.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.bimm.chart.internal.ComparisonFigures;
import org.bimm.diagnostics.Agreement;
import org.bimm.diagnostics.LoadedDraws;
import org.bimm.diagnostics.Variable;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.InputFile;

/** The comparison of some draws with a reference. */
record AgreementSection(Agreement agreement, LoadedDraws reference, List<String> unmatched) implements DrawsSection {
    private static final int PLOTTED = 12;

    @Override
    public Map<String, Object> json() {
        return Map.of("agreement", summary(agreement));
    }

    static Map<String, Object> summary(Agreement agreement) {
        return Maps.ordered(
                "passed", agreement.passed(),
                "verdict", agreement.verdict(),
                "false_alarm_rate", Agreement.FALSE_ALARM_RATE,
                "variables",
                        agreement.variables().stream()
                                .map(AgreementSection::record)
                                .toList());
    }

    @Override
    public Map<String, Object> record(String variable) {
        return Maps.ordered(
                "agreement",
                agreement.variables().stream()
                        .filter(each -> each.name().equals(variable))
                        .findFirst()
                        .map(AgreementSection::outcome));
    }

    @Override
    public void write(Page page) {
        page.table("Against the reference, " + source() + ":", grid()).lines(notes());
    }

    @Override
    public void write(Html page) {
        List<String> shown = agreement.variables().stream()
                .filter(each -> Double.isFinite(each.worst().z()))
                .sorted(Comparator.comparingDouble(
                        each -> -Math.abs(each.worst().z())))
                .limit(PLOTTED)
                .map(Agreement.Comparison::name)
                .toList();
        page.heading("Against the reference")
                .paragraph("The reference is " + source() + ".")
                .table(grid())
                .list(notes());
        if (!shown.isEmpty()) {
            page.figure(
                    "reference",
                    () -> ComparisonFigures.overlay(agreement.draws().select(shown), agreement.reference()),
                    "Histograms of the "
                            + (shown.size() < agreement.variables().size()
                                    ? shown.size() + " variables that differ most"
                                    : "variables")
                            + ". Draws that agree differ from the reference only by noise.");
        }
    }

    @Override
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        reference.allWarnings().forEach(warning -> warnings.add("In the reference: " + warning));
        List<String> failing = agreement.referenceConvergence().failing().stream()
                .map(Variable::name)
                .toList();
        if (!failing.isEmpty()) {
            warnings.add("In the reference, R-hat or ESS fails for " + Text.list(failing)
                    + ", so a difference may be its fault. Diagnose the reference by itself.");
        }
        return warnings;
    }

    @Override
    public boolean passed() {
        return agreement.passed();
    }

    @Override
    public Optional<String> verdict() {
        return Optional.of(agreement.verdict());
    }

    @Override
    public List<InputFile> files() {
        return reference.files().stream()
                .map(file -> new InputFile("reference", file.name(), file.format(), file::sha256))
                .toList();
    }

    private String source() {
        return Text.count(reference.draws().chains(), "chain") + " of "
                + Text.count(reference.draws().iterations(), "draw") + " from "
                + Text.list(reference.files().stream().map(InputFile::name).toList());
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>();
        notes.add(
                "The shift is the difference of the means, in the reference's SDs. z is the largest difference in Monte Carlo errors. Draws of one distribution fail at most "
                        + Text.percent(Agreement.FALSE_ALARM_RATE) + " of the time, over all tests together.");
        List<String> respelt = agreement.referenceNames().entrySet().stream()
                .filter(pair -> !pair.getKey().equals(pair.getValue()))
                .map(pair -> pair.getKey() + " with " + pair.getValue())
                .toList();
        if (!respelt.isEmpty()) {
            notes.add("The reference spells some names differently. Compared: " + Text.list(respelt) + ".");
        }
        if (!unmatched.isEmpty()) {
            notes.add("Not compared: " + Text.list(unmatched) + ".");
        }
        return notes;
    }

    private Grid grid() {
        Grid grid = Grid.of(3, "Variable", "Outcome", "Differs most in", "z", "Shift", "SD ratio");
        for (Agreement.Comparison each : agreement.variables()) {
            Agreement.Test mean = each.test(Agreement.Summary.MEAN);
            Agreement.Test sd = each.test(Agreement.Summary.SD);
            grid.add(
                    each.name(),
                    each.outcome() == Agreement.Outcome.DIFFERS ? "DIFFERS" : outcome(each),
                    each.worst().summary().label(),
                    Text.fixed(each.worst().z(), 1),
                    Text.fixed((mean.value() - mean.reference()) / sd.reference(), 2),
                    Text.fixed(sd.value() / sd.reference(), 2));
        }
        return grid;
    }

    private static String outcome(Agreement.Comparison comparison) {
        return comparison.outcome().name().toLowerCase(Locale.ROOT);
    }

    private static Map<String, Object> record(Agreement.Comparison comparison) {
        Map<String, Object> record = Maps.ordered(
                "name", comparison.name(),
                "passed", comparison.outcome() == Agreement.Outcome.AGREES,
                "outcome", outcome(comparison),
                "detectable_shift", comparison.detectableShift());
        for (Agreement.Test test : comparison.tests()) {
            record.put(
                    test.summary().key(),
                    Maps.ordered(
                            "value",
                            test.value(),
                            "reference",
                            test.reference(),
                            "z",
                            test.z(),
                            "p_value",
                            test.pValue()));
        }
        return record;
    }
}
