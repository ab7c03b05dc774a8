package org.bimm.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.bimm.estimate.AdjustedData;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/** A trial beside a large one from its fitted scenario: a table of both, and where they differ noticeably. */
final class Resemblance {
    /** A share differs if it is off by two standard errors, and by this much. */
    private static final double LEAST_GAP = 0.05;

    /** Times within this relative distance agree, since a scenario's are rounded. */
    private static final double ROUNDING = 0.02;

    private static final double[] QUARTILES = {0.25, 0.5, 0.75};

    private final Trial trial;
    private final Trial large;
    private final List<String> lines = new ArrayList<>();
    private final List<String> misfits = new ArrayList<>();

    Resemblance(Trial trial, Trial large, boolean withCutoffs) {
        this.trial = trial;
        this.large = large;
        row("", "Trial", "Scenario");
        double[] followed =
                trial.patients().stream().mapToDouble(Patient::time).sorted().toArray();
        for (Arm arm : Arm.values()) {
            count(arm, "Deaths", Patient::event);
            count(arm, "Progressions", patient -> Times.before(patient.progressionTime(), patient.time()));
            if (arm == Arm.CONTROL || large.summary(arm).switches() > 0) {
                count(arm, "Switches", Patient::switched);
            }
            survival(
                    arm,
                    Arrays.stream(QUARTILES)
                            .map(share -> Stats.quantile(followed, share))
                            .distinct()
                            .toArray());
        }
        Predicate<Patient> switcher = patient -> patient.arm() == Arm.CONTROL && patient.switched();
        times("time of a control switch", switcher, Patient::switchTime);
        times("wait after progression", switcher.and(patient -> !patient.switchedEarly()), Patient::waitForSwitch);
        if (withCutoffs) {
            times("time from entry to read-out", patient -> true, Patient::cutoffTime);
        }
    }

    void row(String label, String observed, String fitted) {
        lines.add(String.format(Locale.ROOT, "%-52s %8s %9s", label, observed, fitted));
    }

    List<String> lines() {
        return lines;
    }

    /** Returns what differs, each as a phrase. */
    List<String> misfits() {
        return misfits;
    }

    private void count(Arm arm, String name, Predicate<Patient> happened) {
        Predicate<Patient> counted = happened.and(patient -> patient.arm() == arm);
        int patients = trial.summary(arm).patients();
        int seen = trial.rows(counted).length;
        double share = (double) large.rows(counted).length / large.summary(arm).patients();
        if (seen > 0 || share > 0) {
            row(name + " in the " + arm.label() + " arm", Integer.toString(seen), Text.fixed(share * patients, 1));
        }
        if (differs(Math.abs((double) seen / patients - share), share * (1 - share) / patients)) {
            misfits.add("the number of " + name.toLowerCase(Locale.ROOT) + " in the " + arm.label() + " arm");
        }
    }

    private void survival(Arm arm, double[] times) {
        KaplanMeier seen = KaplanMeier.of(AdjustedData.observed(trial).survivalData(arm));
        KaplanMeier fitted = KaplanMeier.of(AdjustedData.observed(large).survivalData(arm));
        boolean differs = false;
        for (double time : times) {
            if (time <= seen.end()) {
                row(
                        "Survival in the " + arm.label() + " arm at time " + Text.brief(time),
                        Text.percent(seen.survival(time)),
                        Text.percent(fitted.survival(time)));
                differs |= differs(Math.abs(seen.survival(time) - fitted.survival(time)), seen.variance(time));
            }
        }
        if (differs) {
            misfits.add("survival in the " + arm.label() + " arm");
        }
    }

    /** Compares the shares of the trial's times that are below the scenario's quartiles. */
    private void times(String name, Predicate<Patient> whose, ToDoubleFunction<Patient> time) {
        double[] seen = trial.patients().stream()
                .filter(whose)
                .mapToDouble(time)
                .sorted()
                .toArray();
        double[] fitted = large.patients().stream()
                .filter(whose)
                .mapToDouble(time)
                .sorted()
                .toArray();
        if (seen.length == 0 || fitted.length == 0) {
            return;
        }
        row("Median " + name, Text.brief(Stats.quantile(seen, 0.5)), Text.brief(Stats.quantile(fitted, 0.5)));
        for (double share : QUARTILES) {
            double quartile = Stats.quantile(fitted, share);
            double below = (double) Arrays.stream(seen)
                            .filter(each -> each < quartile * (1 - ROUNDING))
                            .count()
                    / seen.length;
            double notAbove = (double) Arrays.stream(seen)
                            .filter(each -> each <= quartile * (1 + ROUNDING))
                            .count()
                    / seen.length;
            if (differs(Math.max(below - share, share - notAbove), share * (1 - share) / seen.length)) {
                misfits.add("the distribution of the " + name);
                return;
            }
        }
    }

    private static boolean differs(double gap, double variance) {
        return gap > LEAST_GAP && gap > 2 * Math.sqrt(variance);
    }
}
