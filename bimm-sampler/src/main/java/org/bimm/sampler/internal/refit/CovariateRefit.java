package org.bimm.sampler.internal.refit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bimm.survival.Design;
import org.bimm.survival.Ties;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.CoxLikelihood;
import org.bimm.survival.internal.DeathOrder;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.RiskIndex;
import org.bimm.survival.internal.SortedCoxScore;
import org.bimm.survival.internal.Standardised;
import org.bimm.trial.Trial;

/**
 * The Cox fit with covariates, by Newton-Raphson from the observed trial's coefficients. It first tries {@link
 * SortedCoxScore}, and uses the general {@link CoxLikelihood} for a draw on which that does not converge.
 */
final class CovariateRefit implements SingleRefit {
    private final int[] moving;
    private final double[] stop;
    private final boolean[] dies;
    private final Standardised design;
    private final double armScale;
    private final Supplier<DeathOrder> orders;
    private final RiskIndex index;
    private final Newton newton;
    private final double[] start;
    private final double[][] columns;
    private final SortedCoxScore sorted;
    private final Newton quick;
    /** Each row's relative risk at the start. */
    private final double[] risk;

    private double riskGuess = Double.NaN;
    private double variance;
    private Newton search;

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
        this.design = design;
        armScale = design.scale[0];
        double[] observed = stop.clone();
        boolean[] died = dies.clone();
        orders = () -> new DeathOrder(observed, died, stratum, moving, ties == Ties.EFRON);
        index = new RiskIndex(stratum, false);
        newton = new Newton(new CoxLikelihood(index, dies, dies.length, weight, design, ties == Ties.EFRON));
        start = new double[design.scale.length];
        columns = design.columns;
        sorted = new SortedCoxScore(columns, orders.get());
        quick = new Newton(sorted);
        search = quick;
        risk = new double[stop.length];
        index.update(null, stop, dies);
        if (newton.maximise(start) == Newton.Ending.CONVERGED
                && IntStream.range(0, start.length).noneMatch(newton::diverges)) {
            Arrays.setAll(start, newton::coefficient);
        }
    }

    /** Returns a source of refits of arm and these covariates. The other arguments are as for {@link TwoArmRefit}. */
    static Supplier<CovariateRefit> prepare(Trial trial, int[] moving, int[] stratum, Ties ties, Design covariates) {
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
        if (guess != riskGuess) {
            riskGuess = guess;
            start[0] = guess * armScale;
            Columns.predict(start, columns, risk);
            for (int row = 0; row < risk.length; row++) {
                risk[row] = Math.exp(risk[row]);
            }
        }
        sorted.update(time, event, start, risk);
        search = quick;
        if (!finds(quick)) {
            index.update(null, stop, dies);
            search = newton;
            if (!finds(newton)) {
                variance = Double.NaN;
                return Double.NaN;
            }
        }
        variance = search.covariance(0, 0) / (armScale * armScale);
        return search.coefficient(0) / armScale;
    }

    /** Fits a trial, and returns a source of {@link NearbyRefit}s around it; nothing unless all its coefficients are finite. */
    Optional<Supplier<SingleRefit>> around(double[] time, boolean[] event, double guess, Supplier<SingleRefit> exact) {
        if (Double.isNaN(fit(time, event, guess))
                || IntStream.range(0, start.length).anyMatch(search::diverges)) {
            return Optional.empty();
        }
        NearbyRefit.ReferenceFit centre = new NearbyRefit.ReferenceFit(design, search);
        return Optional.of(() -> new NearbyRefit(centre, orders.get(), dies, moving, exact));
    }

    private boolean finds(Newton attempt) {
        return attempt.maximise(start) == Newton.Ending.CONVERGED && !attempt.diverges(0);
    }

    @Override
    public double variance() {
        return variance;
    }
}
