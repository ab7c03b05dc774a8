package org.bimm.check;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.model.GammaVariates;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.jspecify.annotations.Nullable;

/** Draws the patients of a {@link PriorTrial}. Half of the progressors are offered a switch, after a wait. */
final class PriorPatients {
    private final PriorTrial.Design design;
    private final ArmModel model;
    private final double[] truth;
    private final @Nullable PriorPaths paths;
    private final UniformRandomProvider random;
    private final GammaVariates gamma;
    private final double span;

    /** Takes a state of a model without paths. It ends with the effects of the covariates, and then those of any changing confounders. */
    PriorPatients(
            PriorTrial.Design design,
            ArmModel model,
            double[] truth,
            @Nullable PriorPaths paths,
            UniformRandomProvider random) {
        this.design = design;
        this.model = model;
        this.truth = truth;
        this.paths = paths;
        this.random = random;
        gamma = new GammaVariates(random);
        span = 1 / design.prior().mean();
    }

    Patient next(String id, double[] covariates) {
        double frailty = design.family().frailty(model, truth, gamma);
        double death = hazard(Transition.DEATH_WITHOUT_PROGRESSION).inverseCumulative(gamma.next(1, frailty));
        double progression = hazard(Transition.PROGRESSION).inverseCumulative(gamma.next(1, frailty));
        if (paths != null) {
            return withVisits(paths, id, covariates, death, progression);
        }
        double wait = Patient.NEVER;
        if (progression < death) {
            double risk = frailty * riskAfter(progression, covariates, truth.length);
            double after = hazard(Transition.DEATH_WITHOUT_SWITCH).inverseCumulative(gamma.next(1, risk));
            wait = nextWait();
            if (wait < after) {
                PiecewiseHazard switched = hazard(Transition.DEATH_AFTER_SWITCH);
                after = switched.inverseCumulative(switched.cumulative(wait) + gamma.next(1, risk));
            }
            death = progression + after;
        }
        return patient(id, death, nextEnd(), progression, wait);
    }

    private Patient withVisits(
            PriorPaths visits, String id, double[] covariates, double firstDeath, double progression) {
        double[] x = visits.enter(id, covariates);
        double end = nextEnd();
        if (progression >= Math.min(firstDeath, end)) {
            return patient(id, firstDeath, end, Patient.NEVER, Patient.NEVER);
        }
        int effects = truth.length - PriorPaths.COLUMNS;
        PriorPaths.Death hazards = new PriorPaths.Death(
                hazard(Transition.DEATH_WITHOUT_SWITCH),
                hazard(Transition.DEATH_AFTER_SWITCH),
                riskAfter(progression, covariates, effects),
                Arrays.stream(truth).skip(effects).boxed().toList());
        double wait = nextWait();
        double after = visits.follow(id, x, progression, wait, end - progression, hazards);
        return patient(id, progression + after, end, progression, wait);
    }

    /** Takes the place in the state at which the covariates' effects end. */
    private double riskAfter(double progression, double[] covariates, int end) {
        double predictor = 0;
        for (int j = 0; j < covariates.length; j++) {
            predictor += covariates[j] * truth[end - covariates.length + j];
        }
        return Math.exp(predictor + design.family().afterProgressionAt(progression, model, truth));
    }

    private double nextWait() {
        return random.nextBoolean() ? gamma.next(1, 10 / span) : Patient.NEVER;
    }

    private double nextEnd() {
        return span * random.nextDouble(1, 3);
    }

    private PiecewiseHazard hazard(Transition transition) {
        int first = transition.index(0, design.cuts().pieces());
        return PiecewiseHazard.of(
                design.cuts(),
                Arrays.copyOfRange(truth, first, first + design.cuts().pieces()));
    }

    private static Patient patient(String id, double death, double end, double progression, double wait) {
        double time = Math.min(death, end);
        return new Patient(
                id,
                Arm.CONTROL,
                time,
                time == death,
                progression < time ? progression : Patient.NEVER,
                progression + wait < time ? progression + wait : Patient.NEVER,
                Patient.NEVER);
    }
}
