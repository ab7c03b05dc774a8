package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.model.GammaVariates;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.Confounders;
import org.bimm.sampler.internal.posterior.SeparateHazards;
import org.bimm.sampler.internal.posterior.shared.BridgePrior;
import org.bimm.sampler.internal.posterior.shared.ConfounderPaths;
import org.bimm.sampler.internal.posterior.shared.RiskRows;
import org.bimm.sampler.internal.posterior.shared.SharedShape;
import org.bimm.stage.Model;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** The kinds of model that can be calibrated. */
final class Families {
    private Families() {}

    static PriorTrial.Family of(Model model, double bridgeScale) {
        return model.bridge()
                .<PriorTrial.Family>map(
                        bridge -> new Shared(model.hazards(), new BridgePrior(bridge, 1, bridgeScale, 0)))
                .orElseGet(() -> new Separate(model.hazards()));
    }

    /** Separate hazards with and without a switch. */
    record Separate(HazardModel hazards) implements PriorTrial.Family {
        @Override
        public ArmModel model(List<Patient> patients, double[][] x, Visits visits, Cuts cuts, HazardPrior prior) {
            double[] scale = DoubleStream.generate(() -> 1).limit(x.length).toArray();
            return new SeparateHazards(
                    ArmData.of(Arm.CONTROL, patients, cuts), prior, hazards, new Confounders(names(x), x, scale));
        }

        @Override
        public double frailty(ArmModel model, double[] truth, GammaVariates gamma) {
            if (!hazards.hasFrailty()) {
                return 1;
            }
            double variance = truth[model.variables().indexOf("frailty_variance")];
            return gamma.next(1 / variance, 1 / variance);
        }

        @Override
        public double afterProgressionAt(double time, ArmModel model, double[] truth) {
            return 0;
        }
    }

    /** A shared shape, with its bridge at a hazard ratio of 0.6. */
    record Shared(HazardModel baseline, BridgePrior bridge) implements PriorTrial.Family {
        @Override
        public ArmModel model(List<Patient> patients, double[][] x, Visits visits, Cuts cuts, HazardPrior prior) {
            // A trial needs both arms, though only one is modelled.
            List<Patient> both = new ArrayList<>(patients);
            both.add(Patient.of(PriorTrial.OTHER, Arm.EXPERIMENTAL, 1, true));
            List<Covariate> covariates = IntStream.range(0, x.length)
                    .mapToObj(j -> Covariate.numeric(names(x).get(j), Arrays.copyOf(x[j], both.size())))
                    .toList();
            boolean changing = !visits.covariates().isEmpty();
            Trial trial = changing ? Trial.of(both, covariates).withVisits(visits) : Trial.of(both, covariates);
            List<String> confounders = Stream.concat(
                            names(x).stream(), visits.covariates().stream().map(Covariate::name))
                    .toList();
            ArmData data = ArmData.of(Arm.CONTROL, patients, cuts);
            List<RiskRows> rows = List.of(
                    RiskRows.afterProgression(trial, data, confounders, false, warning -> {}),
                    RiskRows.beforeProgression(trial, data, Transition.DEATH_WITHOUT_PROGRESSION, List.of()),
                    RiskRows.beforeProgression(trial, data, Transition.PROGRESSION, List.of()));
            // Flags and categories are not centred, so the prior of λ₂'s level is evidence on their effects, as a
            // user's own prior is.
            Optional<GammaPrior> vague = changing && baseline.equals(HazardModels.independent())
                    ? Optional.of(new GammaPrior(1e-9, 1e-9))
                    : Optional.empty();
            SharedShape model = SharedShape.of(data, prior, baseline, rows, bridge, Math.log(0.6), vague);
            return ConfounderPaths.of(rows.get(0), data, obstacle -> {})
                    .map(model::withPaths)
                    .orElse(model);
        }

        @Override
        public double frailty(ArmModel model, double[] truth, GammaVariates gamma) {
            return 1;
        }

        @Override
        public double afterProgressionAt(double time, ArmModel model, double[] truth) {
            return Math.log(time) * truth[model.variables().indexOf("lambda2_effect[log_progression_time]")];
        }

        @Override
        public Map<String, Double> derived(ArmModel model, ToDoubleFunction<String> value) {
            ArmData data = model.data();
            Map<String, Double> hazards = new LinkedHashMap<>();
            for (int j = 0; j < data.pieces(); j++) {
                double lateness = (j + 0.5) / data.pieces() - 0.5;
                hazards.put(
                        data.variable(Transition.DEATH_AFTER_SWITCH, j),
                        value.applyAsDouble(data.variable(Transition.DEATH_WITHOUT_SWITCH, j))
                                * Math.exp(value.applyAsDouble("switch_effect")
                                        + lateness * value.applyAsDouble("switch_drift")));
            }
            return hazards;
        }
    }

    private static List<String> names(double[][] x) {
        return IntStream.rangeClosed(1, x.length).mapToObj(j -> "x" + j).toList();
    }
}
