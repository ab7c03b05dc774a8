package org.bimm.sampler.internal.posterior;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.bimm.internal.Stats;
import org.bimm.model.Transition;

/** Draws of one arm's model, by variable and then chain after chain. The arrays are shared, and must not be changed. */
public final class HazardDraws {
    private final ArmModel model;
    private final double[][] columns;
    private final Map<String, Double> acceptanceRates;

    /** Takes an array for each of the model's variables. */
    public HazardDraws(ArmModel model, double[][] columns) {
        this(model, columns, Map.of());
    }

    HazardDraws(ArmModel model, double[][] columns, Map<String, Double> acceptanceRates) {
        this.acceptanceRates = acceptanceRates;
        this.model = model;
        this.columns = columns;
    }

    public ArmModel model() {
        return model;
    }

    /** Returns the acceptance rate after warm-up, over all chains, of each step that can reject. */
    public Map<String, Double> acceptanceRates() {
        return acceptanceRates;
    }

    /** Returns the number of draws. */
    public int size() {
        return columns[0].length;
    }

    /** Returns the draws of one variable. */
    public double[] column(int variable) {
        return columns[variable];
    }

    /** Returns the draws of every variable, in the model's order. */
    public Map<String, double[]> byName() {
        Map<String, double[]> named = new LinkedHashMap<>();
        model.variables().forEach(name -> named.put(name, columns[named.size()]));
        return named;
    }

    /** Returns the draws of a hazard, by piece. */
    public double[][] hazard(Transition transition) {
        int pieces = model.data().pieces();
        return Arrays.copyOfRange(columns, transition.index(0, pieces), transition.index(0, pieces) + pieces);
    }

    /** Fills a state with one draw, and returns it. */
    public double[] state(int draw, double[] state) {
        for (int v = 0; v < state.length; v++) {
            state[v] = columns[v][draw];
        }
        return state;
    }

    /** Returns the posterior mean, as a single draw. */
    public HazardDraws mean() {
        return new HazardDraws(
                model,
                Arrays.stream(columns)
                        .map(column -> new double[] {Stats.sum(column) / column.length})
                        .toArray(double[][]::new));
    }
}
