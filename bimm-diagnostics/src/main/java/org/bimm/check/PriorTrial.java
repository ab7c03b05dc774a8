package org.bimm.check;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.InvalidInputException;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.model.GammaVariates;
import org.bimm.model.HazardPrior;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Visits;

/** Parameters drawn from a model's prior, and that model of a control arm which was drawn from them. */
final class PriorTrial {
    /** A patient of the other arm, which is not modelled. */
    static final String OTHER = "other";

    static final String LOG_LIKELIHOOD = "log_likelihood";

    private static final int MOST_TRIES = 1000;

    final ArmModel model;

    /** The model's first variables. Any after those are derived from them. */
    final double[] truth;

    /** The covariates, by column and patient. */
    final double[][] covariates;

    final Visits visits;

    /** Functions of a state that join data and parameters, and so expose a kernel that ignores the data. */
    final Map<String, ToDoubleFunction<IntToDoubleFunction>> likelihoods = new LinkedHashMap<>();

    /** A kind of model, with standard normal covariates on a fixed scale, so that its prior does not depend on the data. */
    interface Family {
        ArmModel model(List<Patient> patients, double[][] x, Visits visits, Cuts cuts, HazardPrior prior);

        /** Returns what multiplies all of a patient's hazards. */
        double frailty(ArmModel model, double[] truth, GammaVariates gamma);

        /** Returns the log of what multiplies those after a progression at this time, beside the covariates' effects. */
        double afterProgressionAt(double time, ArmModel model, double[] truth);

        /** Returns the hazards that other variables determine, by name, given those. */
        default Map<String, Double> derived(ArmModel model, ToDoubleFunction<String> value) {
            return Map.of();
        }
    }

    /** What is simulated: the model, its prior, and the numbers of patients and covariates, with or without {@link PriorPaths}. */
    record Design(Family family, Cuts cuts, GammaPrior prior, int size, int covariates, boolean changing) {}

    private PriorTrial(ArmModel model, double[] truth, double[][] covariates, Visits visits) {
        this.covariates = covariates;
        this.visits = visits;
        this.model = model;
        this.truth = truth;
        likelihoods.put(LOG_LIKELIHOOD, this::logLikelihood);
    }

    /** Draws parameters and a trial. Where the trial would not have every variable of the model, both are drawn again. */
    static PriorTrial draw(Design design, UniformRandomProvider random) {
        return Stream.generate(() ->
                        attempt(design, (blank, truth) -> blank.kernel(random).init(truth), random))
                .limit(MOST_TRIES)
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow(
                        () -> new InvalidInputException(
                                "In " + MOST_TRIES + " trials of " + design.size()
                                        + " patients, the changing confounders could never all be modelled: use from 50 to 1000 `patients`, and few `covariates`."));
    }

    /** Draws a trial without paths, under the parameters that the source writes into a state of its model. */
    static PriorTrial under(Design design, BiConsumer<ArmModel, double[]> source, UniformRandomProvider random) {
        return attempt(design, source, random)
                .orElseThrow(
                        () -> new InvalidInputException(
                                "Nobody progressed in one of the trials, so its covariates cannot be modelled: use more `patients`."));
    }

    private static Optional<PriorTrial> attempt(
            Design design, BiConsumer<ArmModel, double[]> parameters, UniformRandomProvider random) {
        Family family = design.family();
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[][] x = Stream.generate(() -> normal.samples(design.size()).toArray())
                .limit(design.covariates())
                .toArray(double[][]::new);
        HazardPrior priors = HazardPrior.of(design.cuts().pieces(), design.prior());
        List<String> ids =
                IntStream.range(0, design.size()).mapToObj(i -> "p" + i).toList();
        ArmModel blank = family.model(
                ids.stream()
                        .map(id -> Patient.of(id, Arm.CONTROL, 2, false).withProgression(1))
                        .toList(),
                x,
                design.changing()
                        ? PriorPaths.unchanging(
                                Stream.concat(ids.stream(), Stream.of(OTHER)).toList())
                        : Visits.none(),
                design.cuts(),
                priors);
        double[] truth = new double[blank.variables().size()];
        parameters.accept(blank, truth);
        PriorPaths paths =
                design.changing() ? new PriorPaths(x.length, 1 / design.prior().mean(), random) : null;
        PriorPatients source = new PriorPatients(design, blank, truth, paths, random);
        List<Patient> patients = IntStream.range(0, ids.size())
                .mapToObj(i -> source.next(
                        ids.get(i),
                        Arrays.stream(x).mapToDouble(column -> column[i]).toArray()))
                .toList();
        if (paths == null) {
            // If nobody progresses, a shared shape has no coefficients for the covariates.
            return Optional.of(family.model(patients, x, Visits.none(), design.cuts(), priors))
                    .filter(model -> model.variables().size() == truth.length)
                    .map(model -> new PriorTrial(model, truth, x, Visits.none()));
        } else if (!paths.areUsable()) {
            return Optional.empty();
        }
        paths.enter(OTHER, new double[x.length]);
        PriorTrial trial = new PriorTrial(
                family.model(patients, x, paths.visits(), design.cuts(), priors),
                DoubleStream.concat(Arrays.stream(truth), Arrays.stream(paths.truth()))
                        .toArray(),
                x,
                paths.visits());
        trial.likelihoods.put(
                "path_log_likelihood", state -> paths.logLikelihood(v -> state.applyAsDouble(truth.length + v)));
        // With too few changes, or no switch, the model has fewer variables than these and the mediated effect.
        return Optional.of(trial).filter(whole -> whole.model.variables().size() == whole.truth.length + 1);
    }

    /** Returns the hazards' log-likelihood without multipliers. */
    private double logLikelihood(IntToDoubleFunction state) {
        int pieces = model.data().pieces();
        double sum = 0;
        for (Transition transition : Transition.values()) {
            for (int j = 0; j < pieces; j++) {
                double rate = state.applyAsDouble(transition.index(j, pieces));
                sum += model.data().events(transition, j) * Math.log(rate)
                        - rate * model.data().exposure(transition, j);
            }
        }
        return sum;
    }
}
