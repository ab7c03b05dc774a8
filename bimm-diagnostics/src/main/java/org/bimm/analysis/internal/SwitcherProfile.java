package org.bimm.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.estimate.internal.TimeLabels;
import org.bimm.internal.Stats;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.SwitchTiming;
import org.bimm.trial.Trial;

/**
 * An arm's switchers beside its stayers, as they stood at progression, or at a switch that came first. In an arm without progression
 * times the stayers are all who did not switch, and the values are those at randomisation.
 *
 * @param atProgression whether the arm has progression times
 * @param switchers their number
 * @param stayers their number
 * @param rows a row for each number, and for each category
 */
public record SwitcherProfile(boolean atProgression, int switchers, int stayers, List<Row> rows) {
    /**
     * One group's known values.
     *
     * @param known their number
     * @param mean their mean, which for a category is its share
     * @param sd their SD, which for a category is √(p(1 − p))
     */
    public record Group(int known, double mean, double sd) {
        static Group of(double[] values, boolean isShare) {
            double[] known =
                    Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
            double mean = Stats.mean(known);
            return new Group(known.length, mean, isShare ? Math.sqrt(mean * (1 - mean)) : Stats.sd(known));
        }
    }

    /** A number or a category in both groups. */
    public record Row(String name, boolean isShare, Group switchers, Group stayers) {
        /** Returns the difference of the means over the root of the mean of the two variances. */
        public double standardisedDifference() {
            double difference = switchers.mean - stayers.mean;
            return difference == 0
                    ? 0
                    : difference / Math.sqrt((switchers.sd * switchers.sd + stayers.sd * stayers.sd) / 2);
        }
    }

    /** Compares them on the time to progression and on these columns, of the trial or of its visits. */
    public static SwitcherProfile of(Trial trial, Arm arm, List<String> columns, TimeLabels labels) {
        boolean atProgression = SwitchTiming.of(trial, arm).progressions() > 0;
        int[] switchers = trial.rows(patient -> patient.arm() == arm && patient.switched());
        int[] stayers = trial.rows(
                patient -> patient.arm() == arm && !patient.switched() && (patient.progressed() || !atProgression));
        SwitcherProfile profile =
                new SwitcherProfile(atProgression, switchers.length, stayers.length, new ArrayList<>());
        if (atProgression) {
            profile.add(
                    labels.title("Time to progression"),
                    false,
                    switchers,
                    stayers,
                    row -> trial.patient(row).crossoverTime());
        }
        for (String name : columns) {
            Optional<Covariate> changing = trial.visits().covariate(name);
            Covariate column = changing.orElseGet(() -> trial.covariate(name));
            IntToDoubleFunction value = row -> {
                Patient patient = trial.patient(row);
                int place = changing.isEmpty()
                        ? row
                        : trial.visits().rowAt(patient.id(), atProgression ? patient.crossoverTime() : 0);
                return place < 0 ? Double.NaN : column.value(place);
            };
            if (column.isNumeric()) {
                boolean isFlag = IntStream.range(0, column.size())
                        .mapToDouble(column::value)
                        .allMatch(x -> x == 0 || x == 1 || Double.isNaN(x));
                profile.add(column.name() + (isFlag ? " = 1" : ""), isFlag, switchers, stayers, value);
            }
            for (int level = 0; level < column.levels().size(); level++) {
                int wanted = level;
                profile.add(column.name() + " = " + column.levels().get(level), true, switchers, stayers, row -> {
                    double code = value.applyAsDouble(row);
                    return Double.isNaN(code) ? code : code == wanted ? 1 : 0;
                });
            }
        }
        return profile;
    }

    private void add(String name, boolean isShare, int[] switched, int[] stayed, IntToDoubleFunction value) {
        rows.add(new Row(
                name,
                isShare,
                Group.of(Arrays.stream(switched).mapToDouble(value).toArray(), isShare),
                Group.of(Arrays.stream(stayed).mapToDouble(value).toArray(), isShare)));
    }
}
