package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.EarlyPathDrawer;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.LogDensities;
import org.bimm.sampler.internal.posterior.ModelData;
import org.bimm.sampler.internal.posterior.PathDrawer;
import org.bimm.survival.internal.Columns;
import org.bimm.survival.internal.Newton;

/**
 * After progression there is one hazard, which all deaths inform, and a switch multiplies it: λ₂* = λ₂·exp(γ). The state holds the four
 * hazards, the parameters of their prior, and then the coefficients of death after progression, death before it, and progression.
 * Any {@link ConfounderPaths} come last, with those before progression first. Immutable.
 */
public final class SharedShape implements ArmModel {
    /** The hazards that have a regression, in the order of their coefficients. */
    static final List<Transition> MODELLED =
            List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_WITHOUT_PROGRESSION, Transition.PROGRESSION);

    private final ArmData data;
    private final HazardPrior prior;
    private final HazardModel baseline;
    private final List<HazardRegression> regressions;
    private final SwitchEffect switchEffect;
    private final Optional<ConfounderPaths> earlyPaths;
    private final Optional<ConfounderPaths> confounderPaths;
    private final double logHazardRatio;
    private final List<CoefficientPrior> coefficientPriors;
    private final List<String> variables;

    private SharedShape(
            ArmData data,
            HazardPrior prior,
            HazardModel baseline,
            List<HazardRegression> regressions,
            SwitchEffect switchEffect,
            Optional<ConfounderPaths> earlyPaths,
            Optional<ConfounderPaths> confounderPaths,
            double b,
            List<CoefficientPrior> coefficientPriors) {
        this.earlyPaths = earlyPaths;
        this.confounderPaths = confounderPaths;
        this.data = data;
        this.prior = prior;
        this.baseline = baseline;
        this.regressions = regressions;
        this.switchEffect = switchEffect;
        logHazardRatio = b;
        this.coefficientPriors = coefficientPriors;
        variables = List.copyOf(ArmModel.super.variables());
    }

    /**
     * Returns the model with its bridge at the log hazard ratio b.
     *
     * @param rows the time at risk of death after progression, of death before it, and of progression
     * @param vague where the prior of λ₂ or a cohort is evidence on γ too, the prior that λ₂ would have without them
     */
    public static SharedShape of(
            ArmData data,
            HazardPrior prior,
            HazardModel baseline,
            List<RiskRows> rows,
            BridgePrior bridge,
            double b,
            Optional<GammaPrior> vague) {
        HazardRegression afterProgression = new HazardRegression(
                rows.get(0),
                data.cuts(),
                new double[2],
                new double[] {BridgePrior.WEAK, bridge.driftSd()},
                vague.map(without -> new LevelEvidence(without, informed(data, prior), rows.get(0), data.cuts()))
                        .orElse(null));
        List<HazardRegression> regressions = List.of(
                afterProgression,
                new HazardRegression(rows.get(1), data.cuts(), new double[0], new double[0], null),
                new HazardRegression(rows.get(2), data.cuts(), new double[0], new double[0], null));
        SwitchEffect effect = SwitchEffect.of(afterProgression, bridge);
        List<CoefficientPrior> priors = List.of(
                effect.priorAt(b),
                CoefficientPrior.normal(regressions.get(1), regressions.get(1).mode()),
                CoefficientPrior.normal(regressions.get(2), regressions.get(2).mode()));
        return new SharedShape(
                data, prior, baseline, regressions, effect, Optional.empty(), Optional.empty(), b, priors);
    }

    /** Returns a copy with its bridge at another log hazard ratio. */
    public SharedShape centredAt(double b) {
        List<CoefficientPrior> priors =
                List.of(switchEffect.priorAt(b), coefficientPriors.get(1), coefficientPriors.get(2));
        return new SharedShape(
                data, prior, baseline, regressions, switchEffect, earlyPaths, confounderPaths, b, priors);
    }

    /** Returns a copy that also models these paths, which are of its rows after progression. */
    public SharedShape withPaths(ConfounderPaths paths) {
        return new SharedShape(
                data,
                prior,
                baseline,
                regressions,
                switchEffect,
                earlyPaths,
                Optional.of(paths),
                logHazardRatio,
                coefficientPriors);
    }

    /** Returns a copy that also models these paths before progression. */
    public SharedShape withEarlyPaths(ConfounderPaths paths) {
        return new SharedShape(
                data,
                prior,
                baseline,
                regressions,
                switchEffect,
                Optional.of(paths),
                confounderPaths,
                logHazardRatio,
                coefficientPriors);
    }

    /** Returns the log hazard ratio that its bridge is at. */
    double centre() {
        return logHazardRatio;
    }

    /** Returns the model of the confounders' paths, if there is one. */
    public Optional<ConfounderPaths> confounderPaths() {
        return confounderPaths;
    }

    /** Returns the draws of the effect of a switch that goes through the confounders, if their paths are modelled. */
    public Optional<double[]> mediatedEffect(HazardDraws draws) {
        return confounderPaths.map(unused -> draws.column(variables().size() - 1));
    }

    /** Returns how far each of these draws of γ must move when the bridge does. */
    public Shift shift(HazardDraws draws) {
        return switchEffect.shiftFrom(logHazardRatio, draws.column(switchEffectIndex()));
    }

    /** Summarises γ with the bridge at this log hazard ratio, given the effect that goes through the confounders. */
    public BridgeFit bridgeAt(double b, double mediated) {
        return switchEffect.fitAt(b, mediated);
    }

    /** Returns the mode of γ and its curvature under a weak prior about this mean, in place of the bridge. */
    public Newton withoutBridge(double mean) {
        return regressions.get(0).withSwitchPrior(mean, BridgePrior.WEAK).mode();
    }

    /** Returns where the state holds γ. Its drift and the other coefficients follow. */
    public int switchEffectIndex() {
        return 4 * data.pieces() + baselineParameters().size();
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
        return baseline;
    }

    @Override
    public String name() {
        return baseline.equals(HazardModels.independent()) ? "shared-shape" : nameWith(baseline.name());
    }

    @Override
    public String nameWith(String hazards) {
        return "shared-shape/" + hazards;
    }

    @Override
    public boolean usesPriorOf(Transition transition) {
        return transition != Transition.DEATH_AFTER_SWITCH && baseline.usesGammaPrior(transition);
    }

    @Override
    public List<String> variables() {
        return variables;
    }

    @Override
    public List<String> parameters() {
        List<String> names = new ArrayList<>(baselineParameters());
        names.addAll(List.of("switch_effect", "switch_drift"));
        MODELLED.forEach(transition -> coefficientsOf(transition).forEach(each -> names.add(each.name())));
        allPaths().forEach(paths -> names.addAll(paths.parameters()));
        return names;
    }

    @Override
    public List<Coefficient> coefficientsOf(Transition transition) {
        int r = MODELLED.indexOf(transition);
        return r < 0
                ? List.of()
                : IntStream.range(0, regressions.get(r).rows.names.size())
                        .mapToObj(j -> new Coefficient(
                                transition.symbol() + "_effect["
                                        + regressions.get(r).rows.names.get(j) + "]",
                                regressions.get(r).rows.names.get(j),
                                regressions.get(r).rows.isConfounder(j)))
                        .toList();
    }

    @Override
    public void describe(ModelData into) {
        switchEffect.prior().describe(into, logHazardRatio);
        into.putByPiece("lateness", regressions.get(0)::lateness);
        for (int r = 0; r < regressions.size(); r++) {
            if (regressions.get(r).dimension() > 0) {
                regressions.get(r).describe(into, MODELLED.get(r));
            }
        }
    }

    /** γ and its drift are the least-squares line through the pieces' log ratios, which is exact for this model's own draws. */
    @Override
    public void deriveFromHazards(double[][] columns) {
        int pieces = data.pieces();
        double[] lateness = IntStream.range(0, pieces)
                .mapToDouble(regressions.get(0)::lateness)
                .toArray();
        double squares = Columns.dot(lateness, lateness);
        double[] effect = new double[columns[0].length];
        double[] drift = new double[effect.length];
        for (int j = 0; j < pieces; j++) {
            for (int k = 0; k < effect.length; k++) {
                double logRatio = Math.log(columns[Transition.DEATH_AFTER_SWITCH.index(j, pieces)][k]
                        / columns[Transition.DEATH_WITHOUT_SWITCH.index(j, pieces)][k]);
                effect[k] += logRatio / pieces;
                drift[k] += pieces > 1 ? logRatio * lateness[j] / squares : 0;
            }
        }
        columns[switchEffectIndex()] = effect;
        columns[switchEffectIndex() + 1] = drift;
    }

    @Override
    public boolean isExact() {
        return false;
    }

    @Override
    public Kernel kernelAround(Kernel hazards, UniformRandomProvider random) {
        return new SharedShapeKernel(this, hazards, regressions, coefficientPriors, random);
    }

    @Override
    public List<String> undrawn() {
        return allPaths().stream().flatMap(paths -> paths.parameters().stream()).toList();
    }

    @Override
    public LogDensities logDensities(HazardDraws draws, double b) {
        return new SharedShapeDensities(this, regressions, switchEffect, draws, b).all();
    }

    @Override
    public Optional<RelativeRisks> risks() {
        return Optional.of(new PatientRisks(regressions, data, switchEffectIndex()));
    }

    @Override
    public Optional<PathDrawer> paths() {
        return confounderPaths.map(this::drawer);
    }

    @Override
    public Optional<EarlyPathDrawer> earlyPaths() {
        return regressions
                .get(0)
                .rows
                .firstState
                .map(unused -> new EarlyCourses(
                        regressions,
                        data.patients().size(),
                        switchEffectIndex(),
                        earlyPaths.map(this::drawer),
                        confounderPaths.map(this::drawer)));
    }

    /** Returns the models of the confounders, in the order of their parameters. */
    List<ConfounderPaths> allPaths() {
        return Stream.concat(earlyPaths.stream(), confounderPaths.stream()).toList();
    }

    ConfounderPaths.Drawer drawer(ConfounderPaths paths) {
        List<ConfounderPaths> all = allPaths();
        int fromHere = all.subList(all.indexOf(paths), all.size()).stream()
                .mapToInt(ConfounderPaths::size)
                .sum();
        return paths.drawer(
                switchEffectIndex() + regressions.get(0).offset, variables().size() - fromHere);
    }

    @Override
    public Pointwise pointwise() {
        return new PatientRisks(regressions, data, switchEffectIndex()).pointwise();
    }

    /** Returns the hazard model's parameters, without those of λ₂*, whose prior is not used. */
    List<String> baselineParameters() {
        List<String> names = new ArrayList<>(baseline.parameters(data.pieces()));
        names.removeAll(baseline.parametersOf(Transition.DEATH_AFTER_SWITCH, data.pieces()));
        return names;
    }

    /** Returns the Gamma prior of each piece of λ₂, with what is borrowed from a cohort. */
    private static List<GammaPrior> informed(ArmData data, HazardPrior prior) {
        Transition stay = Transition.DEATH_WITHOUT_SWITCH;
        return IntStream.range(0, data.pieces())
                .mapToObj(j -> new GammaPrior(
                        prior.get(stay).shape() + data.borrowed().events(stay, j),
                        prior.get(stay).rate() + data.borrowed().exposure(stay, j)))
                .toList();
    }
}
