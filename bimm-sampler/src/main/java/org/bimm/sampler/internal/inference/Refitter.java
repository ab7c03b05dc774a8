package org.bimm.sampler.internal.inference;

import java.util.function.Supplier;
import org.bimm.Execution;
import org.bimm.estimate.AdjustedData;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.refit.RefitWorker;
import org.bimm.sampler.internal.refit.Refits;

/** Imputes and refits every draw, in parallel blocks. Blocks are fixed, so results do not depend on the number of threads. */
public final class Refitter {
    private final ImputationPlan imputation;
    private final ImputationPlan atMean;
    private final Refits refits;
    private final Execution execution;
    private final PosteriorMeanFit meanFit;

    /** Joins the two stages, and fits at the posterior mean. */
    public Refitter(ImputationPlan imputation, Refits refits, Execution execution) {
        this.imputation = imputation;
        this.refits = refits;
        this.execution = execution;
        atMean = imputation.atMean();
        meanFit = new PosteriorMeanFit(atMean.withoutRandomness(), refits);
    }

    public ImputationPlan imputation() {
        return imputation;
    }

    /** Returns the trial as imputed at the posterior mean. */
    public AdjustedData typical() {
        return imputation.data(typicalAt(meanFit.logHazardRatio()));
    }

    private Imputer typicalAt(double b) {
        Imputer imputer = atMean.imputer();
        imputer.useStream("example", 0);
        imputer.load(0);
        imputer.impute(b);
        return imputer;
    }

    PosteriorMeanFit meanFit() {
        return meanFit;
    }

    /** Returns a worker that refits one imputed trial at a time. */
    RefitWorker oneByOne() {
        return refits.oneByOne();
    }

    /** Fits every draw once, imputing with this log hazard ratio. A draw's random numbers are the same at every call. */
    DrawFits at(double b, double guess) {
        return at(b, guess, imputation.draws(), BlockFitter.BLOCK);
    }

    /** Does the same for the first few draws, in blocks small enough to share among threads. */
    DrawFits pilotAt(double b, double guess, int draws) {
        return at(b, guess, draws, BlockFitter.STREAM);
    }

    private DrawFits at(double b, double guess, int draws, int block) {
        DrawFits fits = DrawFits.imputedWith(b, draws);
        Imputer typical = typicalAt(b);
        each(
                refits.around(typical.times(), typical.events(), guess, draws),
                fits,
                block,
                (fitter, first, end) -> fitter.fitAt(first, end, b, guess));
        return fits;
    }

    /** Finds each draw's own fixed point. */
    DrawFits fixedPoints() {
        RootForecast forecast = new RootForecast(imputation, refits, meanFit);
        DrawFits fits = DrawFits.ofFixedPoints(imputation.draws());
        each(
                refits.near(meanFit.logHazardRatio(), 3L * imputation.draws()),
                fits,
                BlockFitter.BLOCK,
                (fitter, first, end) -> fitter.findFixedPoints(first, end, forecast, meanFit));
        return fits;
    }

    private void each(Supplier<RefitWorker> source, DrawFits fits, int block, Work work) {
        execution.run("Refitting", (fits.size() - 1) / block + 1, () -> {
            BlockFitter fitter = new BlockFitter(imputation, source.get(), fits);
            return k -> work.on(fitter, k * block, Math.min(fits.size(), (k + 1) * block));
        });
    }

    private interface Work {
        void on(BlockFitter fitter, int first, int end);
    }
}
