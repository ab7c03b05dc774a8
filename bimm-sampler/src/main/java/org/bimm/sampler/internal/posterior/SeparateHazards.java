package org.bimm.sampler.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.internal.Stats;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardPrior;
import org.bimm.model.Kernel;
import org.bimm.model.Transition;
import org.bimm.trial.Patient;

/**
 * The paper's kind of model: the hazards with and without a switch are each learnt from their own patients. Its state is
 * the {@link HazardModel}'s own, the frailty variance if any, then γ.
 */
public final class SeparateHazards implements ArmModel {
    private final ArmData data;
    private final HazardPrior prior;
    private final HazardModel model;
    private final Confounders confounders;
    private final int ownVariables;

    public SeparateHazards(ArmData data, HazardPrior prior, HazardModel model, Confounders confounders) {
        this.data = data;
        this.prior = prior;
        this.model = model;
        this.confounders = confounders;
        ownVariables = 4 * data.pieces() + model.parameters(data.pieces()).size();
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
        return model;
    }

    @Override
    public List<String> parameters() {
        List<String> names = new ArrayList<>(model.parameters(data.pieces()));
        if (model.hasFrailty()) {
            names.add("frailty_variance");
        }
        coefficientsOf(Transition.DEATH_WITHOUT_SWITCH).forEach(each -> names.add(each.name()));
        return names;
    }

    @Override
    public List<Coefficient> coefficientsOf(Transition transition) {
        return transition == Transition.DEATH_WITHOUT_SWITCH
                ? confounders.names.stream()
                        .map(name -> new Coefficient("gamma[" + name + "]", true))
                        .toList()
                : List.of();
    }

    @Override
    public void describe(ModelData into) {
        if (model.hasFrailty()) {
            for (Transition hazard : List.of(Transition.DEATH_WITHOUT_PROGRESSION, Transition.PROGRESSION)) {
                rows(into, Confounders.none(), List.of(hazard)).putAs(hazard, "gamma");
            }
        }
        if (hasMultipliers()) {
            rows(into, confounders, List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_AFTER_SWITCH))
                    .putAs(Transition.DEATH_WITHOUT_SWITCH, "gamma");
        }
    }

    private ModelData.Rows rows(ModelData into, Confounders x, List<Transition> hazards) {
        ModelData.Rows rows = into.new Rows(Arrays.stream(x.scale).boxed().toList());
        for (int i = 0; i < data.patients().size(); i++) {
            int place = i;
            Patient patient = data.patients().get(i);
            for (Transition hazard : hazards) {
                if (hazard.concerns(patient)) {
                    rows.add(
                            i,
                            hazard.entry(patient),
                            hazard.exit(patient),
                            hazard.happens(patient),
                            hazard == Transition.DEATH_AFTER_SWITCH,
                            Arrays.stream(x.columns)
                                    .mapToDouble(column -> column[place])
                                    .toArray());
                }
            }
        }
        return rows;
    }

    @Override
    public boolean usesPriorOf(Transition transition) {
        return model.usesGammaPrior(transition);
    }

    @Override
    public boolean isExact() {
        return model.isExact() && !hasMultipliers();
    }

    @Override
    public Kernel kernelAround(Kernel hazards, UniformRandomProvider random) {
        return hasMultipliers() ? new PatientKernel(this, hazards, random) : hazards;
    }

    @Override
    public LogDensities logDensities(HazardDraws draws, double logHazardRatio) {
        Map<String, ToDoubleFunction<double[]>> priors = new LinkedHashMap<>();
        for (Transition hazard : Transition.values()) {
            priors.put(hazard.symbol(), LogDensities.priorOf(this, hazard));
        }
        if (model.hasFrailty()) {
            // The variance is Exp(1), and is taken on the log scale.
            priors.put("frailty_variance", state -> Math.log(state[varianceIndex()]) - state[varianceIndex()]);
        }
        if (!confounders.names.isEmpty()) {
            priors.put(
                    "coefficients",
                    state -> IntStream.range(0, confounders.scale.length)
                            .mapToDouble(j -> -Math.pow(state[coefficientIndex() + j] * confounders.scale[j], 2) / 2)
                            .sum());
        }
        Pointwise pointwise = pointwise();
        LogDensities all = new LogDensities(draws.size());
        double[] state = new double[variables().size()];
        double[] byPatient = new double[data.patients().size()];
        for (int k = 0; k < draws.size(); k++) {
            pointwise.logLikelihood(draws.state(k, state), byPatient);
            all.likelihood[k] = Stats.sum(byPatient);
            for (Map.Entry<String, ToDoubleFunction<double[]>> part : priors.entrySet()) {
                all.prior(part.getKey())[k] = part.getValue().applyAsDouble(state);
            }
        }
        return all;
    }

    @Override
    public Optional<RelativeRisks> risks() {
        return hasMultipliers() ? Optional.of(new Multipliers(this)) : Optional.empty();
    }

    @Override
    public Pointwise pointwise() {
        Multipliers patients = new Multipliers(this);
        int[][] eventCells = data.patients().stream()
                .map(patient -> Arrays.stream(Transition.values())
                        .filter(transition -> transition.happens(patient))
                        .mapToInt(transition ->
                                transition.index(data.cuts().pieceOf(transition.exit(patient)), data.pieces()))
                        .toArray())
                .toArray(int[][]::new);
        return (state, into) -> patients.logLikelihood(eventCells, state, into);
    }

    /** Returns where the state holds the frailty variance, if the model has one. */
    public int varianceIndex() {
        return ownVariables;
    }

    /** Returns where the state's γ starts. */
    public int coefficientIndex() {
        return ownVariables + (model.hasFrailty() ? 1 : 0);
    }

    Confounders confounders() {
        return confounders;
    }

    private boolean hasMultipliers() {
        return model.hasFrailty() || !confounders.names.isEmpty();
    }
}
