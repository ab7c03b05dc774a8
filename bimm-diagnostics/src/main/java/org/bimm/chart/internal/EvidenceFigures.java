package org.bimm.chart.internal;

import org.bimm.estimate.SurvivalCurve;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Text;
import org.bimm.reconstruct.Reconstruction;
import org.bimm.sampler.Borrowing;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Cohort;

/** Figures of evidence from outside the trial. */
public final class EvidenceFigures {
    private EvidenceFigures() {}

    /** Returns an external cohort beside the stayers, with bands at this level. */
    public static Figure external(Borrowing borrowing, double level, TimeLabels labels) {
        Figure figure = new Figure("Survival after progression without the drug", 1, 340)
                .key("The trial's stayers, and switchers while they wait", Style.VERMILION, Style.SOLID)
                .key("External cohort, with weight " + Text.brief(borrowing.weight()), Style.BLUE, Style.SOLID);
        KaplanMeier cohort = curve(borrowing.cohort());
        Panel panel = figure.panel(
                "",
                Axis.linear(
                        labels.title("Time since progression"),
                        0,
                        cohort.end(),
                        borrowing.stayers().end()),
                Axis.linear("Survival", 0, 1));
        SurvivalFigures.curve(panel, SurvivalCurve.of(cohort, 0, true), Style.BLUE, false, level);
        SurvivalFigures.curve(panel, SurvivalCurve.of(borrowing.stayers(), 0, true), Style.VERMILION, false, level);
        return figure;
    }

    /** Returns a digitised curve with that of its reconstructed patients. */
    public static Figure reconstruction(Reconstruction found) {
        Figure figure = new Figure("The published curve and its reconstruction", 1, 340)
                .key("Digitised", Style.VERMILION, Style.DASHED)
                .key("Reconstructed", Style.BLUE, Style.SOLID);
        KaplanMeier patients = curve(found.cohort());
        Panel panel = figure.panel("", Axis.linear("Time", 0, patients.end()), Axis.linear("Survival", 0, 1));
        SurvivalFigures.curve(panel, SurvivalCurve.of(patients, 0, false), Style.BLUE, false, Double.NaN);
        panel.line(found.curve().times(), found.curve().survival(), Style.VERMILION, Style.DASHED);
        return figure;
    }

    private static KaplanMeier curve(Cohort cohort) {
        return KaplanMeier.of(SurvivalData.of(cohort.times(), cohort.events()));
    }
}
