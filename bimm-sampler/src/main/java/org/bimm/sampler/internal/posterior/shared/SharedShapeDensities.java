package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.bimm.internal.Stats;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.LogDensities;
import org.bimm.survival.internal.Columns;

/**
 * The {@link LogDensities} of draws of a {@link SharedShape}.
 *
 * <p>Its posterior has two steps: the coefficients c come from the partial likelihood, and then the baseline λ from its posterior given c.
 * A power of the baseline's prior changes only the second, whose normalising constant depends on c. So it adds log p(λ) − E[log p(λ) | c],
 * and likewise for the baseline's likelihood. With log p(λ) alone, a firm baseline would seem to move c, which it cannot. The conditional
 * means are found by least squares over the draws, since few priors have them in closed form.
 */
final class SharedShapeDensities {
    private static final String BRIDGE = "switch_effect";

    private final SharedShape model;
    private final List<HazardRegression> regressions;
    private final SwitchEffect switchEffect;
    private final HazardDraws draws;
    private final double logHazardRatio;
    private final LogDensities all;

    SharedShapeDensities(
            SharedShape model,
            List<HazardRegression> regressions,
            SwitchEffect switchEffect,
            HazardDraws draws,
            double logHazardRatio) {
        this.model = model;
        this.regressions = regressions;
        this.switchEffect = switchEffect;
        this.draws = draws;
        this.logHazardRatio = logHazardRatio;
        all = new LogDensities(draws.size());
    }

    /** Works them out. It is called once. */
    LogDensities all() {
        List<double[]> conditions = new ArrayList<>();
        List<double[][]> coefficients = new ArrayList<>();
        addBaselinePriors();
        int first = model.switchEffectIndex();
        for (int r = 0; r < regressions.size(); r++) {
            coefficients.add(coefficients(regressions.get(r), first));
            addBaselineLikelihood(r, coefficients.get(r), all.likelihood, conditions);
            for (int j = 0; j < regressions.get(r).dimension(); j++) {
                conditions.add(draws.column(first++));
            }
        }
        Residuals.replace(all.columns(), conditions);
        for (int r = 0; r < regressions.size(); r++) {
            addCoefficients(regressions.get(r), coefficients.get(r));
        }
        double[] state = new double[model.variables().size()];
        for (ConfounderPaths paths : model.allPaths()) {
            for (int k = 0; k < draws.size(); k++) {
                paths.addLogDensities(draws.state(k, state), first, all, k);
            }
            first += paths.parameters().size();
        }
        return all;
    }

    /** Returns each draw's coefficients, per standard deviation of their regressors. */
    private double[][] coefficients(HazardRegression regression, int first) {
        double[][] byDraw = new double[draws.size()][regression.dimension()];
        for (int j = 0; j < regression.dimension(); j++) {
            double scale = j < regression.offset ? 1 : regression.rows.scales.get(j - regression.offset);
            for (int k = 0; k < byDraw.length; k++) {
                byDraw[k][j] = draws.column(first + j)[k] * scale;
            }
        }
        return byDraw;
    }

    /** The hazard model's own state also has the parameters of λ₂*, which were not kept and are not read. */
    private void addBaselinePriors() {
        int hazards = 4 * model.data().pieces();
        List<String> parameters = model.model().parameters(model.data().pieces());
        int[] places = IntStream.concat(
                        IntStream.range(0, hazards),
                        model.baselineParameters().stream().mapToInt(name -> hazards + parameters.indexOf(name)))
                .toArray();
        double[] state = new double[hazards + parameters.size()];
        for (Transition hazard : SharedShape.MODELLED) {
            ToDoubleFunction<double[]> prior = LogDensities.priorOf(model, hazard);
            double[] into = all.prior(hazard.symbol());
            for (int k = 0; k < into.length; k++) {
                for (int v = 0; v < places.length; v++) {
                    state[places[v]] = draws.column(v)[k];
                }
                into[k] += prior.applyAsDouble(state);
            }
        }
    }

    /**
     * Adds the Poisson log-likelihood of each piece's events, which under a vague prior is independent of the coefficients. Under a firm
     * one it depends on them mostly through the number of events that the mean baseline predicts, so that joins the conditions.
     */
    private void addBaselineLikelihood(int r, double[][] coefficients, double[] into, List<double[]> conditions) {
        HazardRegression regression = regressions.get(r);
        PartialLikelihood partial = new PartialLikelihood(regression);
        double[][] rates = draws.hazard(SharedShape.MODELLED.get(r));
        double[] meanRates = Arrays.stream(rates).mapToDouble(Stats::mean).toArray();
        int[] events = regression.rows.eventsIn(regression.cuts);
        double[] exposure = new double[rates.length];
        double[] predicted = new double[into.length];
        for (int k = 0; k < into.length; k++) {
            if (k == 0 || !Arrays.equals(coefficients[k], coefficients[k - 1])) {
                partial.evaluate(coefficients[k]);
                partial.weigh(exposure);
            }
            for (int j = 0; j < rates.length; j++) {
                double expected = rates[j][k] * exposure[j];
                into[k] += expected > 0 ? events[j] * Math.log(expected) - expected : 0;
            }
            predicted[k] = Columns.dot(meanRates, exposure);
        }
        double mean = Stats.mean(predicted);
        conditions.add(predicted);
        conditions.add(Arrays.stream(predicted)
                .map(value -> (value - mean) * (value - mean))
                .toArray());
    }

    private void addCoefficients(HazardRegression regression, double[][] coefficients) {
        if (regression.dimension() == 0) {
            return;
        }
        LogDensities own = ofCoefficients(regression, coefficients);
        if (regression.offset > 0) {
            for (int k = 0; k < coefficients.length; k++) {
                own.prior(BRIDGE)[k] += switchEffect.logPrior(coefficients[k][0], model.centre(), 0);
            }
            all.add(changeOnMoving(regression, coefficients, own), UnaryOperator.identity());
        }
        all.add(own, UnaryOperator.identity());
    }

    /** Returns the coefficients' log densities, without the bridge. */
    private static LogDensities ofCoefficients(HazardRegression regression, double[][] coefficients) {
        LogDensities own = new LogDensities(coefficients.length);
        PartialLikelihood partial = new PartialLikelihood(regression);
        double[] exposure = new double[regression.cuts.pieces()];
        for (int k = 0; k < coefficients.length; k++) {
            double ofRegressors = regression.logPrior(coefficients[k], regression.offset);
            if (regression.offset > 0) {
                // The drift's prior takes its scale from the bridge.
                own.prior(BRIDGE)[k] = regression.logPrior(coefficients[k], 1) - ofRegressors;
            }
            if (regression.dimension() > regression.offset) {
                own.prior("coefficients")[k] = ofRegressors;
            }
            own.likelihood[k] = partial.evaluate(coefficients[k]);
            if (regression.evidence != null) {
                partial.weigh(exposure);
                double slope = regression.evidence.slopeInPriorPower(exposure);
                own.prior(Transition.DEATH_WITHOUT_SWITCH.symbol())[k] = slope;
                own.likelihood[k] += regression.evidence.logFactor(exposure) - slope;
            }
        }
        return own;
    }

    /**
     * The imputation moves each γ to the bridge at the estimate, less that draw's mediated effect. This returns how the log densities change
     * with that move. The mediated effect is drawn first and the bridge cannot alter it, so the change is taken less its mean given that effect.
     */
    private LogDensities changeOnMoving(HazardRegression regression, double[][] sampled, LogDensities asSampled) {
        Shift shift = model.shift(draws);
        double[] mediated = model.mediatedEffect(draws).orElseGet(() -> new double[draws.size()]);
        double[][] moved = new double[sampled.length][];
        double[] bridge = new double[sampled.length];
        for (int k = 0; k < moved.length; k++) {
            moved[k] = sampled[k].clone();
            moved[k][0] += shift.of(sampled[k][0], logHazardRatio, mediated[k]);
            double density = switchEffect.logPrior(moved[k][0], logHazardRatio, mediated[k]);
            // The move is tabulated, and can overstep the edge of a bounded bridge by a little.
            bridge[k] = Double.isFinite(density) ? density : switchEffect.logPrior(sampled[k][0], model.centre(), 0);
        }
        LogDensities change = ofCoefficients(regression, moved);
        Arrays.setAll(change.likelihood, k -> change.likelihood[k] - asSampled.likelihood[k]);
        change.priors()
                .forEach((name, part) -> Arrays.setAll(
                        part,
                        k -> part[k]
                                + (name.equals(BRIDGE) ? bridge[k] : 0)
                                - asSampled.prior(name)[k]));
        Residuals.replace(
                change.columns(),
                List.of(mediated, Arrays.stream(mediated).map(m -> m * m).toArray()));
        return change;
    }
}
