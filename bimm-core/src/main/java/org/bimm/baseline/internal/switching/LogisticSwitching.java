package org.bimm.baseline.internal.switching;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.bimm.estimate.internal.Regressors;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.survival.Logistic;
import org.bimm.trial.Trial;

/** Pooled logistic regression of switching over the rows of follow-up. A switch at the end of a row is that row's outcome. */
public final class LogisticSwitching implements SwitchingModel {
    private final SwitchingPeriods periods;

    /** For each patient, the cumulative hazard of switching after 0, 1, 2, … of their periods. */
    private final double[][] cumulative;

    /** Fits the model to these rows of the trial. The covariates are those of each period, given its patient's row and its start. */
    public LogisticSwitching(
            Trial trial,
            int[] rows,
            BiFunction<int[], double[], Design> covariates,
            String name,
            Consumer<String> warnings) {
        this(new SwitchingPeriods(trial, rows), covariates, name, warnings);
    }

    private LogisticSwitching(
            SwitchingPeriods periods,
            BiFunction<int[], double[], Design> covariates,
            String name,
            Consumer<String> warnings) {
        this.periods = periods;
        double[] hazards = fit(
                        periods.switches,
                        covariates.apply(periods.owners, periods.starts).and(periods.spline),
                        name,
                        warnings)
                .hazards();
        cumulative = new double[periods.ends.length][];
        Arrays.setAll(cumulative, patient -> cumulative(hazards, patient));
    }

    /** Fits the model to the same periods with other covariates. */
    public LogisticSwitching with(
            BiFunction<int[], double[], Design> covariates, String name, Consumer<String> warnings) {
        return new LogisticSwitching(periods, covariates, name, warnings);
    }

    @Override
    public DoubleUnaryOperator hazardOf(int patient) {
        double[] ends = periods.ends[patient];
        double[] own = cumulative[patient];
        return new DoubleUnaryOperator() {
            /** The periods that ended before the last time asked about. The next time is mostly a little later. */
            private int ended;

            @Override
            public double applyAsDouble(double time) {
                while (ended > 0 && !Times.before(ends[ended - 1], time)) {
                    ended--;
                }
                while (ended < ends.length && Times.before(ends[ended], time)) {
                    ended++;
                }
                return own[ended];
            }
        };
    }

    @Override
    public Optional<double[]> changesOf(int patient) {
        return Optional.of(periods.ends[patient]);
    }

    /** After a switch, the chance of the last period at risk is carried forward. */
    private double[] cumulative(double[] hazards, int patient) {
        double[] sums = new double[periods.ends[patient].length + 1];
        double hazard = 0;
        for (int k = 1, row = periods.first[patient]; k < sums.length; k++, row++) {
            if (row < periods.first[patient + 1]) {
                hazard = hazards[row];
            }
            sums[k] = sums[k - 1] + hazard;
        }
        return sums;
    }

    private static Logistic fit(boolean[] switches, Design design, String name, Consumer<String> warnings) {
        Logistic plain = Logistic.of(switches, design);
        if (plain.fit().failure().isEmpty() && plain.fit().separated().isEmpty()) {
            return plain;
        }
        Logistic penalised = Logistic.withFirthsPenalty(switches, design);
        // The penalty keeps every coefficient finite, so a slow last step is no sign of separation.
        Regressors.requireConverged(penalised.fit(), name, warning -> {});
        warnings.accept("In " + name
                + ", the regressors separate those who switch from those who do not, so Firth's penalty is used.");
        return penalised;
    }
}
