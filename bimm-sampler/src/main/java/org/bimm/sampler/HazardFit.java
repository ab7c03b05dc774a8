package org.bimm.sampler;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaVariates;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.HazardPrior;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.ModelData;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;

/** The hazard model of one arm, as it was fitted. */
public final class HazardFit {
    private final ArmModel model;

    private final HazardDraws draws;
    private final boolean implied;

    HazardFit(HazardDraws draws, boolean implied) {
        this.draws = draws;
        this.implied = implied;
        model = draws.model();
    }

    /** Returns the arm. */
    public Arm arm() {
        return model.data().arm();
    }

    /** Returns its patients. */
    public List<Patient> patients() {
        return model.data().patients();
    }

    /**
     * Returns them as one hazard sees them. Under a shared shape, a switch before progression ends the time at risk in the first
     * state, and the time after any later progression counts as switched.
     */
    public List<Patient> patients(Transition transition) {
        return model.data().patients(transition);
    }

    /** Returns the pieces. */
    public Cuts cuts() {
        return model.data().cuts();
    }

    /** Returns the events and exposure in each piece. */
    public SufficientStatistics statistics() {
        return model.data();
    }

    /**
     * Returns the data and the prior under the names of {@code statistics-METHOD.json}, for another program to sample the same model. Each
     * value is a number, a list of numbers, or a matrix as a list of its rows.
     */
    public Map<String, Object> data() {
        return ModelData.of(model);
    }

    /** Returns the prior. */
    public HazardPrior prior() {
        return model.prior();
    }

    /** Returns the prior of the pieces. Under a shared shape it is that of the baseline hazards. */
    public HazardModel model() {
        return model.model();
    }

    /** Returns whether everyone who progressed switched, so that the draws of λ₂ are those that the hazard ratio implies. */
    public boolean everyoneSwitched() {
        return implied;
    }

    /** Returns whether the draws are exact and independent, so that there is nothing to converge. */
    public boolean isExact() {
        return model.isExact();
    }

    /** Returns whether this is the independent model without covariates or a cohort, whose posterior is in closed form. */
    public boolean isConjugate() {
        return model.isExact()
                && model.model().equals(HazardModels.independent())
                && model.data().borrowed().isEmpty();
    }

    /** Returns, by patient, their log-likelihood in each of these draws. A frailty is integrated out. */
    public double[][] logLikelihood(int[] chosen) {
        ArmModel.Pointwise pointwise = model.pointwise();
        double[] state = new double[model.variables().size()];
        double[] one = new double[patients().size()];
        double[][] all = new double[one.length][chosen.length];
        for (int k = 0; k < chosen.length; k++) {
            pointwise.logLikelihood(draws.state(chosen[k], state), one);
            for (int i = 0; i < one.length; i++) {
                all[i][k] = one[i];
            }
        }
        return all;
    }

    /**
     * Returns a function from a draw's number to what multiplies each patient's hazard of this transition under it: 1
     * unless the model has frailties or covariates. Frailties are drawn afresh from this stream at each call.
     */
    public IntFunction<double[]> multipliers(Transition transition, UniformRandomProvider random) {
        Optional<ArmModel.RelativeRisks> risks = model.risks();
        GammaVariates gamma = new GammaVariates(random);
        double[] state = new double[model.variables().size()];
        return draw -> {
            double[] multipliers = new double[patients().size()];
            Arrays.fill(multipliers, 1);
            risks.ifPresent(own -> {
                own.update(draws.state(draw, state), gamma);
                Arrays.setAll(multipliers, patient -> own.meanOf(transition, patient));
            });
            return multipliers;
        };
    }

    /** Returns what the draws call a piece of a hazard. Pieces count from 0 here, and from 1 in the name. */
    public String variable(Transition transition, int piece) {
        return model.data().variable(transition, piece);
    }

    /** Returns the names of the draws that only reflect the prior, because nobody stayed. */
    List<String> unidentified() {
        return implied
                ? model.model().parametersOf(Transition.DEATH_WITHOUT_SWITCH, cuts().pieces()).stream()
                        .map(model.data()::prefixed)
                        .toList()
                : List.of();
    }
}
