package org.bimm.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;

/** Updates the hazards that have a {@link LogHazardPrior} by Metropolis steps, and the others by conjugate draws. */
final class LogDensityKernel implements Kernel {
    private final IndependentKernel gibbs;
    private final Transition[] conjugate;
    private final LogHazardStep[] steps;

    LogDensityKernel(
            String model,
            LogHazardPrior logPrior,
            int hyperparameters,
            Set<Transition> hazards,
            HazardPrior prior,
            UniformRandomProvider random) {
        gibbs = new IndependentKernel(prior, random);
        conjugate = Arrays.stream(Transition.values())
                .filter(hazard -> !hazards.contains(hazard))
                .toArray(Transition[]::new);
        steps = new LogHazardStep[hazards.size()];
        int pieces = prior.pieces();
        int k = 0;
        for (Transition hazard : hazards) {
            CheckedPrior checked = new CheckedPrior(
                    model, hazard, logPrior, Math.log(prior.get(hazard).mean()));
            steps[k] = new LogHazardStep(
                    hazard, checked, pieces, 4 * pieces + k * hyperparameters, hyperparameters, random);
            k++;
        }
    }

    @Override
    public Optional<HazardPrior> prior() {
        return gibbs.prior();
    }

    @Override
    public Optional<ToDoubleFunction<double[]>> logPrior(Transition hazard) {
        return Arrays.stream(steps)
                .filter(step -> step.hazard() == hazard)
                .findFirst()
                .<ToDoubleFunction<double[]>>map(step -> step::logPriorOf)
                .or(() -> gibbs.logPrior(hazard));
    }

    @Override
    public void init(double[] state) {
        gibbs.init(state);
        for (LogHazardStep step : steps) {
            step.init(state);
        }
    }

    @Override
    public void step(double[] state, SufficientStatistics data) {
        for (Transition hazard : conjugate) {
            gibbs.step(state, data, hazard);
        }
        for (LogHazardStep step : steps) {
            step.step(state, data);
        }
    }

    @Override
    public void endWarmup() {
        for (LogHazardStep step : steps) {
            step.endWarmup();
        }
    }

    @Override
    public Map<String, Double> acceptanceRates() {
        Map<String, Double> rates = new LinkedHashMap<>();
        for (LogHazardStep step : steps) {
            step.addAcceptanceRates(rates);
        }
        return Collections.unmodifiableMap(rates);
    }
}
