package org.bimm.report;

import java.util.ArrayList;
import java.util.List;
import org.bimm.analysis.Analysis;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Standing;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.warning.Severity;

/**
 * An analysis for a terminal. Unless it is detailed, it leaves out the assumptions, the sampling diagnostics, and the notes on methods other
 * than the one that it leads with. A note is never a reason to doubt a figure.
 */
record AnalysisText(LoadedTrial input, Analysis analysis, boolean detailed) {
    String text() {
        Headline headline = new Headline(input, analysis);
        Page page = new Page()
                .lines(List.of(headline.sentence()))
                .lines(AnalysisTables.reading(input, analysis.settings()))
                .table(
                        AnalysisTables.arms(input),
                        "pi2 is the share of switchers among switchers and stayers. Stayers progressed and did not switch.")
                .table(estimates(), AnalysisTables.estimatesNote(analysis));
        SurvivalTables milestones = new SurvivalTables(analysis);
        if (milestones.isWanted()) {
            page.table(milestones.survival())
                    .table(milestones.restrictedMeans())
                    .lines(List.of(milestones.note()));
        }
        page.list(headline.lead().map(lead -> "By " + lead.getKey()).orElse(""), headline.details());
        if (detailed) {
            page.table(AnalysisTables.assumptions(analysis.methods()))
                    .list("Sampling", AnalysisTables.sampling(analysis));
        }
        List<String> all = AnalysisTables.warnings(input, analysis);
        List<String> shown = detailed ? all : AnalysisTables.warnings(input, analysis, Severity.CAUTION);
        page.list("Not estimable", AnalysisTables.failures(analysis)).list("Warnings", shown);
        int hidden = all.size() - shown.size();
        return page
                + (detailed
                        ? ""
                        : "\nGive `details` for the methods' assumptions"
                                + (hidden == 0
                                        ? " and diagnostics"
                                        : ", their diagnostics and " + Text.count(hidden, "more note"))
                                + ".\n");
    }

    /** Returns the table with the recommended method marked, and the naive ones last. */
    private Grid estimates() {
        Grid plain = AnalysisTables.estimates(analysis);
        List<List<String>> sound = new ArrayList<>();
        List<List<String>> naive = new ArrayList<>();
        for (List<String> row : plain.rows()) {
            Standing standing = analysis.methods().stream()
                    .filter(method -> Text.printable(method.name()).equals(row.get(0)))
                    .map(Estimator::standing)
                    .findFirst()
                    .orElseThrow();
            List<String> marked = new ArrayList<>(row);
            marked.set(0, row.get(0) + (standing == Standing.RECOMMENDED ? " (recommended)" : ""));
            (standing == Standing.NAIVE ? naive : sound).add(marked);
        }
        if (!naive.isEmpty()) {
            naive.add(0, List.of("Naive, and often biased:"));
        }
        sound.addAll(naive);
        return new Grid(plain.header(), sound, plain.textColumns());
    }
}
