package org.bimm.sampler.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.estimate.SurvivalDraws;
import org.bimm.estimate.internal.SamplingError;
import org.bimm.internal.Streams;
import org.bimm.sampler.internal.imputation.ImputationPlan;
import org.bimm.sampler.internal.imputation.Imputer;
import org.bimm.sampler.internal.refit.RefitWorker;
import org.bimm.survival.KaplanMeier;
import org.bimm.trial.Arm;
import org.jspecify.annotations.Nullable;

/**
 * Draws both arms' adjusted survival curves. A draw is the Kaplan-Meier curves of one imputed trial, with their {@link SamplingError}.
 *
 * <p>Where the hazard ratio feeds back into its own imputation, the same sampling error moves both. So each arm's overall error is
 * drawn first. Their ratio gives the error of the log hazard ratio, that gives a draw of the log hazard ratio, and the trial is
 * imputed with that draw.
 */
public final class CurveSampler {
    /** Each imputation's random numbers serve several draws, since confounders' paths are slow to draw. */
    private static final int MOST_IMPUTATIONS = 250;

    private final Inferred inferred;
    private final ImputationPlan plan;
    private final List<Arm> moved;
    private final double[] grid;
    private final Imputer imputer;
    private final UniformRandomProvider random;
    private final Map<Arm, SamplingError> curves = new EnumMap<>(Arm.class);

    private CurveSampler(Inferred inferred, double[] grid, long seed) {
        this.inferred = inferred;
        plan = inferred.refitter().imputation();
        moved = Arrays.stream(Arm.values()).filter(plan::moves).toList();
        this.grid = grid;
        imputer = plan.imputer();
        imputer.useStream("survival", 0);
        random = Streams.of(seed, "survival draws", 0);
    }

    /** Returns the draws, at these times. */
    public static SurvivalDraws draw(Inferred inferred, double[] grid, long seed) {
        return new CurveSampler(inferred, grid, seed).draw();
    }

    private SurvivalDraws draw() {
        int[] chosen = inferred.fits().evenlySpaced(MOST_IMPUTATIONS);
        Feedback feedback = plan.usesEffect() ? new Feedback() : null;
        List<SurvivalDraws.Draw> draws = new ArrayList<>();
        for (int m = 0; m < chosen.length; m++) {
            imputer.load(chosen[m]);
            impute(inferred.fits().imputedWith()[chosen[m]]);
            double controlDeaths = curve(Arm.CONTROL).deaths();
            double experimentalDeaths = curve(Arm.EXPERIMENTAL).deaths();
            DoubleUnaryOperator effectAt = feedback == null ? null : feedback.of(chosen[m]);
            while (draws.size() < (m + 1) * SurvivalDraws.COUNT / chosen.length) {
                double control = SamplingError.overallFactor(controlDeaths, random);
                double experimental = SamplingError.overallFactor(experimentalDeaths, random);
                if (effectAt != null) {
                    double z = Math.log(experimental / control) / Math.sqrt(1 / controlDeaths + 1 / experimentalDeaths);
                    impute(Math.max(
                            -FallingCurve.FARTHEST, Math.min(FallingCurve.FARTHEST, effectAt.applyAsDouble(z))));
                }
                draws.add(new SurvivalDraws.Draw(
                        curve(Arm.CONTROL).draw(control),
                        curve(Arm.EXPERIMENTAL).draw(experimental)));
            }
        }
        return new SurvivalDraws(grid, draws);
    }

    private void impute(double logHazardRatio) {
        imputer.impute(logHazardRatio);
        moved.forEach(curves::remove);
    }

    private SamplingError curve(Arm arm) {
        return curves.computeIfAbsent(
                arm, unused -> new SamplingError(KaplanMeier.of(plan.rows(imputer, arm)), grid, random));
    }

    /** How the log hazard ratio that reproduces itself follows the trial's sampling error. */
    private final class Feedback {
        private final DrawFits fits = inferred.fits();
        private final Pooled pooled = fits.pooled();
        private final RefitWorker refit = inferred.refitter().oneByOne();
        private final double amplification = inferred.amplification();
        private final @Nullable DoubleUnaryOperator quantiles = inferred.invertsTest()
                ? Objects.requireNonNull(inferred.quantiles()).get()
                : null;

        /** Returns it as a function of that error in standard errors, for the trial that was last imputed from this draw. */
        DoubleUnaryOperator of(int draw) {
            double error = Math.sqrt(fits.variance()[draw]);
            DoubleUnaryOperator quantile = quantiles;
            if (quantile == null) {
                return z -> fits.imputedWith()[draw] + amplification * error * z;
            }
            double[] own = new double[1];
            refit.add(imputer.times(), imputer.events(), pooled.estimate(), false);
            refit.finish(own, new double[1], 0);
            double imputationError = Double.isNaN(own[0]) ? 0 : own[0] - pooled.estimate();
            return z -> quantile.applyAsDouble((imputationError + error * z) / pooled.standardError());
        }
    }
}
