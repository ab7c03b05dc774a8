package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.survival.internal.Newton;

/**
 * After progression there is one hazard, which all deaths inform, and a switch multiplies it: λ₂* = λ₂·exp(γ). The state
 * holds the four hazards, and then the coefficients of death after progression, death before it, and progression.
 */
public final class SharedShape implements ArmModel {
    /** Standing in for a prior of no width keeps one code path, and is exact to five digits. */
    private static final double NARROWEST = 1e-5;

    private static final double WIDEST_DRIFT = 0.5;
    private static final List<Transition> MODELLED =
            List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_WITHOUT_PROGRESSION, Transition.PROGRESSION);

    private final ArmData data;
    private final HazardPrior prior;
    private final List<HazardRegression> regressions;
    private final List<Newton> modes;

    /**
     * Takes the rows of each transition in the order of the state, and the normal prior of γ. A switch's effect may drift
     * by that prior's SD, up to a half, so that a fixed effect is fixed throughout.
     *
     * @param vague where the prior of λ₂ or a cohort is evidence on γ too, the prior that λ₂ would have without them
     */
    public SharedShape(
            ArmData data,
            HazardPrior prior,
            List<RiskRows> rows,
            double switchMean,
            double switchSd,
            Optional<GammaPrior> vague) {
        this.data = data;
        this.prior = prior;
        double sd = Math.max(NARROWEST, switchSd);
        regressions = List.of(
                new HazardRegression(
                        rows.get(0),
                        data.cuts(),
                        new double[] {switchMean, 0},
                        new double[] {sd, Math.min(WIDEST_DRIFT, sd)},
                        vague.map(without -> new Anchor(
                                        without, priors(Transition.DEATH_WITHOUT_SWITCH), rows.get(0), data.cuts()))
                                .orElse(null)),
                new HazardRegression(rows.get(1), data.cuts(), new double[0], new double[0], null),
                new HazardRegression(rows.get(2), data.cuts(), new double[0], new double[0], null));
        modes = regressions.stream().map(HazardRegression::mode).toList();
    }

    /** A normal approximation to the posterior of γ. */
    public record SwitchEffect(double mode, double sd) {}

    /** Returns the approximation under another normal prior. */
    public SwitchEffect switchEffectGiven(double mean, double sd) {
        Newton mode = regressions.get(0).modeGiven(mean, Math.max(NARROWEST, sd));
        return new SwitchEffect(mode.coefficient(0), Math.sqrt(mode.covariance(0, 0)));
    }

    @Override
    public ArmData data() {
        return data;
    }

    @Override
    public HazardPrior prior() {
        return prior;
    }

    @Override
    public HazardModel model() {
        return HazardModels.proportional();
    }

    @Override
    public String name() {
        return "shared-shape";
    }

    @Override
    public List<String> parameters() {
        List<String> names = new ArrayList<>(List.of("switch_effect", "switch_drift"));
        for (int r = 0; r < MODELLED.size(); r++) {
            for (String name : regressions.get(r).rows.names) {
                names.add(MODELLED.get(r).symbol() + "_effect[" + name + "]");
            }
        }
        return names;
    }

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public Kernel kernel(UniformRandomProvider random) {
        RegressionStep[] steps = new RegressionStep[MODELLED.size()];
        Arrays.setAll(
                steps, r -> new RegressionStep(regressions.get(r), modes.get(r), priors(MODELLED.get(r)), random));
        return new Kernel() {
            @Override
            public void init(double[] state) {
                for (int r = 0; r < steps.length; r++) {
                    steps[r].init(state, MODELLED.get(r).index(0, data.pieces()));
                }
                complete(steps, state);
            }

            @Override
            public void step(double[] state, SufficientStatistics unused) {
                for (int r = 0; r < steps.length; r++) {
                    steps[r].step(state, MODELLED.get(r).index(0, data.pieces()));
                }
                complete(steps, state);
            }
        };
    }

    @Override
    public Optional<RelativeRisks> risks() {
        return Optional.of(new PatientRisks(regressions, data));
    }

    @Override
    public Pointwise pointwise() {
        return new PatientRisks(regressions, data).pointwise();
    }

    /** Returns each piece's prior, with what is borrowed. */
    private List<GammaPrior> priors(Transition transition) {
        GammaPrior own = prior.get(transition);
        return IntStream.range(0, data.pieces())
                .mapToObj(j -> new GammaPrior(
                        own.shape() + data.borrowed().events(transition, j),
                        own.rate() + data.borrowed().exposure(transition, j)))
                .toList();
    }

    /** Adds λ₂*, and the coefficients in their regressors' own units. */
    private void complete(RegressionStep[] steps, double[] state) {
        int pieces = data.pieces();
        for (int j = 0; j < pieces; j++) {
            state[Transition.DEATH_AFTER_SWITCH.index(j, pieces)] =
                    state[Transition.DEATH_WITHOUT_SWITCH.index(j, pieces)]
                            * Math.exp(regressions.get(0).switchEffect(steps[0].coefficients, j));
        }
        int at = 4 * pieces;
        for (int r = 0; r < steps.length; r++) {
            HazardRegression model = regressions.get(r);
            for (int j = 0; j < model.dimension(); j++) {
                state[at++] =
                        steps[r].coefficients[j] / (j < model.offset ? 1 : model.rows.scales.get(j - model.offset));
            }
        }
    }
}
