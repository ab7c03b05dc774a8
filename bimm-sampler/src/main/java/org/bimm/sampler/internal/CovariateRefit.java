package org.bimm.sampler.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bimm.survival.Design;
import org.bimm.survival.Ties;
import org.bimm.survival.internal.CoxLikelihood;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.RiskIndex;
import org.bimm.survival.internal.Standardised;
import org.bimm.trial.Trial;

/** The general Cox fit, warm-started from the observed trial's coefficients and reusing its buffers. */
public final class CovariateRefit implements Refit {
    private final int[] moving;
    private final double[] stop;
    private final boolean[] dies;
    private final double armScale;
    private final RiskIndex index;
    private final Newton newton;
    private final double[] start;
    private double variance;

    private CovariateRefit(Trial trial, int[] moving, int[] stratum, Ties ties, Standardised design) {
        this.moving = moving;
        stop = new double[trial.size()];
        dies = new boolean[trial.size()];
        double[] weight = new double[trial.size()];
        for (int row = 0; row < stop.length; row++) {
            stop[row] = trial.patient(row).time();
            dies[row] = trial.patient(row).event();
            weight[row] = 1;
        }
        armScale = design.scale[0];
        index = new RiskIndex(stratum, false);
        newton = new Newton(new CoxLikelihood(index, dies, dies.length, weight, design, ties == Ties.EFRON));
        start = new double[design.scale.length];
        index.update(null, stop, dies);
        if (newton.maximise(start) == Newton.Ending.CONVERGED
                && IntStream.range(0, start.length).noneMatch(newton::diverges)) {
            Arrays.setAll(start, newton::coefficient);
        }
    }

    /** Returns a source of refits of arm and these covariates. The other arguments are as for {@link TwoArmRefit}. */
    public static Supplier<Refit> prepare(Trial trial, int[] moving, int[] stratum, Ties ties, Design covariates) {
        List<double[]> columns = new ArrayList<>();
        columns.add(trial.patients().stream()
                .mapToDouble(patient -> patient.arm().indicator())
                .toArray());
        for (int j = 0; j < covariates.names().size(); j++) {
            columns.add(covariates.column(j));
        }
        Standardised design = new Standardised(columns, trial.size());
        return () -> new CovariateRefit(trial, moving, stratum, ties, design);
    }

    @Override
    public double fit(double[] time, boolean[] event, double guess) {
        for (int slot = 0; slot < moving.length; slot++) {
            stop[moving[slot]] = time[slot];
            dies[moving[slot]] = event[slot];
        }
        index.update(null, stop, dies);
        start[0] = guess * armScale;
        boolean found = newton.maximise(start) == Newton.Ending.CONVERGED && !newton.diverges(0);
        variance = found ? newton.covariance(0, 0) / (armScale * armScale) : Double.NaN;
        return found ? newton.coefficient(0) / armScale : Double.NaN;
    }

    @Override
    public double variance() {
        return variance;
    }
}
