package org.bimm.sampler.internal.posterior;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.model.GammaVariates;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Adds frailties and covariates to any model's kernel: it updates them given the hazards, and then lets that kernel
 * update the hazards given the exposure weighted by them. It is bound to its arm's data.
 */
final class PatientKernel implements Kernel {
    private final SeparateHazards model;
    private final Kernel hazards;
    private final UniformRandomProvider random;
    private final GammaVariates gamma;
    private final Multipliers patients;
    private final @Nullable FrailtyStep frailty;
    private final CoefficientStep coefficients;
    private final ArmData weighted;

    PatientKernel(SeparateHazards model, Kernel hazards, UniformRandomProvider random) {
        this.model = model;
        this.hazards = hazards;
        this.random = random;
        gamma = new GammaVariates(random);
        patients = new Multipliers(model);
        frailty = model.model().hasFrailty() ? new FrailtyStep(model, patients) : null;
        coefficients = new CoefficientStep(model, patients, random);
        weighted = model.data().copy();
    }

    @Override
    public void init(double[] state) {
        hazards.init(state);
        if (frailty != null) {
            state[model.varianceIndex()] = gamma.next(1, 1);
        }
        coefficients.init(state);
    }

    @Override
    public void step(double[] state, SufficientStatistics data) {
        if (frailty == null) {
            patients.setHazards(state);
        } else {
            frailty.step(state, random);
            patients.drawFrailties(state[model.varianceIndex()], gamma);
        }
        coefficients.step(state);
        patients.combine();
        patients.weigh(weighted.exposure);
        hazards.step(state, weighted);
    }

    @Override
    public void endWarmup() {
        hazards.endWarmup();
        coefficients.acceptance.reset();
    }

    @Override
    public Map<String, Double> acceptanceRates() {
        Map<String, Double> rates = new LinkedHashMap<>(hazards.acceptanceRates());
        if (coefficients.dimension() > 0) {
            rates.put("gamma", coefficients.acceptance.rate());
        }
        return rates;
    }
}
