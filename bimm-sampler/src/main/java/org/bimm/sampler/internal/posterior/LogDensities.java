package org.bimm.sampler.internal.posterior;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Streams;
import org.bimm.model.Transition;

/**
 * What power scaling needs of each draw: how the log of its posterior density changes with the power of the prior, and with that of the
 * likelihood. Where the posterior is the product of the two, these are their logs. The arrays are added to in place.
 */
public final class LogDensities {
    public final double[] likelihood;
    private final Map<String, double[]> priors = new LinkedHashMap<>();

    /** Starts so many draws at zero. */
    public LogDensities(int draws) {
        likelihood = new double[draws];
    }

    /** Returns one part of the prior, such as a hazard's, which starts at zero. */
    public double[] prior(String part) {
        return priors.computeIfAbsent(part, unused -> new double[likelihood.length]);
    }

    /** Returns all the parts, by name. */
    public Map<String, double[]> priors() {
        return priors;
    }

    /** Returns those and the likelihood. */
    public List<double[]> columns() {
        return Stream.concat(priors.values().stream(), Stream.of(likelihood)).toList();
    }

    /** Returns the sum of the parts. */
    public double[] wholePrior() {
        double[] sum = new double[likelihood.length];
        priors.values().forEach(part -> Arrays.setAll(sum, k -> sum[k] + part[k]));
        return sum;
    }

    /** Adds the log densities of other parameters of the same draws, with their parts renamed. */
    public void add(LogDensities others, UnaryOperator<String> renamed) {
        others.priors.forEach((name, part) -> {
            double[] own = prior(renamed.apply(name));
            Arrays.setAll(own, k -> own[k] + part[k]);
        });
        Arrays.setAll(likelihood, k -> likelihood[k] + others.likelihood[k]);
    }

    /**
     * Returns the log prior density of one hazard in a state of the hazard model's own kernel, with the power prior of any cohort.
     *
     * @throws InvalidInputException if the kernel does not state it
     */
    public static ToDoubleFunction<double[]> priorOf(ArmModel model, Transition hazard) {
        ToDoubleFunction<double[]> own = model.model()
                .kernel(model.prior(), Streams.of(0, "prior", 0))
                .logPrior(hazard)
                .orElseThrow(() ->
                        new InvalidInputException("`power-scale` needs the density of the prior, and the hazard model "
                                + model.model().name() + " does not state that of " + hazard.symbol()
                                + ": give its kernel a logPrior method, or refit with another prior instead."));
        ArmData data = model.data();
        return state -> {
            double sum = own.applyAsDouble(state);
            for (int j = 0; j < data.pieces(); j++) {
                double rate = state[hazard.index(j, data.pieces())];
                sum += data.borrowed().events(hazard, j) * Math.log(rate)
                        - data.borrowed().exposure(hazard, j) * rate;
            }
            return sum;
        };
    }
}
