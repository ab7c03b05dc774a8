package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.HazardModel;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;

/**
 * One chain of a {@link SharedShape}. Each step updates the coefficients by Metropolis, and then lets the hazard model's own kernel
 * update the baseline hazards. That kernel sees all the deaths after progression as λ₂'s, and no data on λ₂*.
 */
final class SharedShapeKernel implements Kernel, SufficientStatistics {
    private static final List<Transition> MODELLED = SharedShape.MODELLED;

    private final List<HazardRegression> regressions;
    private final RegressionStep[] steps;
    private final Kernel baseline;
    private final boolean exact;
    private final int pieces;
    private final int[] events;

    /** The exposure of each hazard, by its place in the state. */
    private final double[][] exposure = new double[4][];

    /** The baseline kernel's own state, and where in it are the parameters that the draws keep. */
    private final double[] baselineState;

    private final int[] kept;
    private final List<ConfounderPaths.Sampler> paths;
    private Sweeps sweeps;

    SharedShapeKernel(
            SharedShape model,
            Kernel baseline,
            List<HazardRegression> regressions,
            List<CoefficientPrior> priors,
            UniformRandomProvider random) {
        this.regressions = regressions;
        HazardModel hazards = model.model();
        pieces = model.data().pieces();
        this.baseline = baseline;
        exact = hazards.isExact();
        sweeps = exact ? Sweeps.ONE : Sweeps.IN_WARMUP;
        List<String> parameters = hazards.parameters(pieces);
        baselineState = new double[4 * pieces + parameters.size()];
        kept = model.baselineParameters().stream()
                .mapToInt(name -> 4 * pieces + parameters.indexOf(name))
                .toArray();
        paths = model.allPaths().stream()
                .map(own -> own.new Sampler(model.drawer(own), random))
                .toList();
        steps = new RegressionStep[MODELLED.size()];
        events = new int[4 * pieces];
        Arrays.fill(exposure, new double[pieces]);
        for (int r = 0; r < steps.length; r++) {
            steps[r] = new RegressionStep(regressions.get(r), priors.get(r), random);
            exposure[MODELLED.get(r).index(0, 1)] = steps[r].exposure;
            System.arraycopy(
                    regressions.get(r).rows.eventsIn(model.data().cuts()),
                    0,
                    events,
                    MODELLED.get(r).index(0, pieces),
                    pieces);
        }
    }

    @Override
    public void init(double[] state) {
        for (RegressionStep step : steps) {
            step.init();
        }
        baseline.init(baselineState);
        write(state);
    }

    @Override
    public void step(double[] state, SufficientStatistics unused) {
        double before = Sweeps.expectedDeaths(baselineState, this);
        boolean moved = false;
        for (RegressionStep step : steps) {
            moved |= step.step();
        }
        int count = moved ? sweeps.after(Sweeps.expectedDeaths(baselineState, this) / before) : 1;
        for (int sweep = 0; sweep < count; sweep++) {
            baseline.step(baselineState, this);
        }
        write(state);
        paths.forEach(each -> each.step(state));
    }

    @Override
    public void endWarmup() {
        baseline.endWarmup();
        paths.forEach(ConfounderPaths.Sampler::endWarmup);
        for (RegressionStep step : steps) {
            step.acceptance.reset();
        }
        if (!exact) {
            sweeps = Sweeps.of(
                    baseline,
                    baselineState,
                    this,
                    withCoefficients().mapToObj(MODELLED::get).toList());
        }
    }

    @Override
    public Map<String, Double> acceptanceRates() {
        Map<String, Double> rates = new LinkedHashMap<>(baseline.acceptanceRates());
        rates.remove(Transition.DEATH_AFTER_SWITCH.symbol());
        withCoefficients()
                .forEach(r -> rates.put(MODELLED.get(r).symbol() + "_coefficients", steps[r].acceptance.rate()));
        paths.forEach(each -> each.addAcceptanceRates(rates));
        return rates;
    }

    @Override
    public int pieces() {
        return pieces;
    }

    @Override
    public int events(Transition transition, int piece) {
        return events[transition.index(piece, pieces)];
    }

    @Override
    public double exposure(Transition transition, int piece) {
        return exposure[transition.index(0, 1)][piece];
    }

    private IntStream withCoefficients() {
        return IntStream.range(0, steps.length).filter(r -> steps[r].coefficients.length > 0);
    }

    /** Writes the hazards with λ₂*, the baseline's parameters, and the coefficients in their regressors' own units. */
    private void write(double[] state) {
        System.arraycopy(baselineState, 0, state, 0, 4 * pieces);
        for (int j = 0; j < pieces; j++) {
            state[Transition.DEATH_AFTER_SWITCH.index(j, pieces)] =
                    state[Transition.DEATH_WITHOUT_SWITCH.index(j, pieces)]
                            * Math.exp(regressions.get(0).switchEffect(steps[0].coefficients, j));
        }
        int at = 4 * pieces;
        for (int place : kept) {
            state[at++] = baselineState[place];
        }
        for (int r = 0; r < steps.length; r++) {
            HazardRegression model = regressions.get(r);
            for (int j = 0; j < model.dimension(); j++) {
                state[at++] =
                        steps[r].coefficients[j] / (j < model.offset ? 1 : model.rows.scales.get(j - model.offset));
            }
        }
    }
}
