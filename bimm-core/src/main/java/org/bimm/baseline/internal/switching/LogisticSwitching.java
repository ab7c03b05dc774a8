package org.bimm.baseline.internal.switching;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.survival.Logistic;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** Pooled logistic regression of switching over the rows of follow-up. A switch at the end of a row is that row's outcome. */
public final class LogisticSwitching implements SwitchingModel {
    /** Without visits, rows end at this many even steps. */
    private static final int STEPS = 40;

    /** For each patient, the ends of their rows, those after a switch included. */
    private final double[][] ends;

    /** For each patient, the cumulative hazard of switching after 0, 1, 2, … of their rows. */
    private final double[][] cumulative;

    public LogisticSwitching(
            Trial trial,
            int[] rows,
            BiFunction<int[], double[], Design> covariates,
            String name,
            Consumer<String> warnings) {
        List<Patient> patients = Arrays.stream(rows).mapToObj(trial::patient).toList();
        double step = patients.stream().mapToDouble(Patient::time).max().orElseThrow() / STEPS;
        ends = patients.stream()
                .map(patient -> ends(patient, trial.visits(), step))
                .toArray(double[][]::new);
        int[] atRisk = IntStream.range(0, rows.length)
                .map(i -> Math.min(ends[i].length, rowsBefore(i, patients.get(i).switchTime()) + 1))
                .toArray();
        int size = Arrays.stream(atRisk).sum();
        int[] owners = new int[size];
        double[] starts = new double[size];
        double[] stops = new double[size];
        boolean[] switches = new boolean[size];
        for (int i = 0, row = 0; i < rows.length; i++) {
            for (int k = 0; k < atRisk[i]; k++, row++) {
                owners[row] = rows[i];
                starts[row] = k == 0 ? 0 : ends[i][k - 1];
                stops[row] = ends[i][k];
                switches[row] = k + 1 == atRisk[i] && patients.get(i).switched();
            }
        }
        NaturalSpline spline = new NaturalSpline(patients.stream()
                .filter(Patient::switched)
                .mapToDouble(Patient::switchTime)
                .sorted()
                .toArray());
        Logistic fit = fit(switches, covariates.apply(owners, starts).and(spline.at(stops)), name, warnings);
        cumulative = new double[rows.length][];
        for (int i = 0, first = 0; i < rows.length; first += atRisk[i++]) {
            cumulative[i] = new double[ends[i].length + 1];
            for (int k = 0; k < ends[i].length; k++) {
                cumulative[i][k + 1] =
                        cumulative[i][k] - Math.log1p(-fit.probability(first + Math.min(k, atRisk[i] - 1)));
            }
        }
    }

    @Override
    public DoubleUnaryOperator hazardOf(int patient) {
        return time -> cumulative[patient][rowsBefore(patient, time)];
    }

    @Override
    public Optional<double[]> changesOf(int patient) {
        return Optional.of(ends[patient]);
    }

    private static Logistic fit(boolean[] switches, Design design, String name, Consumer<String> warnings) {
        Logistic plain = Logistic.of(switches, design);
        if (plain.fit().failure().isEmpty() && plain.fit().separated().isEmpty()) {
            return plain;
        }
        Logistic penalised = Logistic.withFirthsPenalty(switches, design);
        Regressors.requireConverged(penalised.fit(), name, warnings);
        warnings.accept("In " + name
                + ", the regressors separate those who switch from those who do not, so Firth's penalty is used.");
        return penalised;
    }

    private static double[] ends(Patient patient, Visits visits, double step) {
        int[] own = visits.rows(patient.id());
        int count = own.length == 0 ? STEPS : own.length;
        double[] ends = new double[count + 1];
        int made = 0;
        for (int k = 1; k <= count; k++) {
            double next = k == count ? patient.time() : own.length == 0 ? k * step : visits.start(own[k]);
            boolean last = !Times.before(next, patient.time());
            next = last ? patient.time() : next;
            if (Times.before(patient.switchTime(), next)
                    && (made == 0 || Times.before(ends[made - 1], patient.switchTime()))) {
                ends[made++] = patient.switchTime();
            }
            ends[made++] = next;
            if (last) {
                break;
            }
        }
        return Arrays.copyOf(ends, made);
    }

    private int rowsBefore(int patient, double time) {
        return Times.countBefore(ends[patient], time);
    }
}
