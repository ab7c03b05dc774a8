package org.bimm.model;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;

/** The model that {@link HazardModels#of} describes. */
final class MetropolisModel implements HazardModel {
    private final String name;
    private final LogHazardPrior logPrior;
    private final Set<Transition> hazards;
    private final List<String> hyperparameters;

    MetropolisModel(String name, LogHazardPrior logPrior, List<Transition> hazards) {
        if (!name.matches("[a-z0-9-]+")) {
            throw new InvalidInputException(
                    "A hazard model is named " + Text.quote(name) + ": use lower-case letters, digits and hyphens.");
        }
        this.name = name;
        this.logPrior = logPrior;
        this.hazards = EnumSet.copyOf(hazards);
        hyperparameters = List.copyOf(logPrior.hyperparameters());
        Set<String> seen = new HashSet<>();
        for (String parameter : parameters(1)) {
            if (!parameter.matches("\\w+[^\\W_]") || !seen.add(parameter)) {
                throw new InvalidInputException("The hazard model " + name + " has the parameter "
                        + Text.quote(parameter)
                        + ": give each hyperparameter its own name, of letters and digits joined by underscores.");
            }
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Kernel kernel(HazardPrior prior, UniformRandomProvider random) {
        return new LogDensityKernel(name, logPrior, hyperparameters.size(), hazards, prior, random);
    }

    @Override
    public List<String> parameters(int pieces) {
        return hazards.stream()
                .flatMap(hazard -> parametersOf(hazard, pieces).stream())
                .toList();
    }

    @Override
    public List<String> parametersOf(Transition hazard, int pieces) {
        return hazards.contains(hazard)
                ? hyperparameters.stream()
                        .map(own -> hazard.symbol() + "_" + own)
                        .toList()
                : List.of();
    }

    @Override
    public boolean usesGammaPrior(Transition hazard) {
        return !hazards.contains(hazard);
    }

    @Override
    public String toString() {
        return name;
    }
}
