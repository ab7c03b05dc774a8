package org.bimm.sampler.internal.summary;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bimm.internal.Text;
import org.bimm.model.HazardModel;
import org.bimm.model.HazardModels;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.SuppliedModel;
import org.bimm.trial.Arm;

/**
 * The fitted model in words, for a report. {@link ModelSummary} has its cuts and its Gamma priors.
 *
 * @param arms each adjusted arm's part, control first
 */
public record ModelStatement(List<OfArm> arms) {
    /**
     * One arm's part.
     *
     * @param arm the arm
     * @param parts sentences on each part of the model, by its title
     * @param effects the coefficients of each hazard that has any
     */
    public record OfArm(Arm arm, Map<String, String> parts, Map<Transition, List<Effect>> effects) {
        /** Takes what the arm's set-up says of the model's structure, and adds what every model has. */
        public static OfArm of(ArmModel model, Map<String, String> structure, double hiddenConfounding) {
            Map<Transition, List<Effect>> effects = new EnumMap<>(Transition.class);
            for (Transition transition : Transition.values()) {
                effects.put(
                        transition,
                        model.coefficientsOf(transition).stream()
                                .map(each -> new Effect(
                                        model.data().prefixed(each.name()), each.regressor(), each.ofConfounder()))
                                .toList());
            }
            effects.values().removeIf(List::isEmpty);
            Map<String, String> parts = new LinkedHashMap<>(structure);
            if (!effects.isEmpty()) {
                parts.put(
                        "Regressors",
                        Text.list(effects.values().stream()
                                        .flatMap(List::stream)
                                        .map(Effect::label)
                                        .distinct()
                                        .toList())
                                + ". Each coefficient has a standard normal prior per standard deviation of its regressor.");
            }
            if (hiddenConfounding != 1) {
                parts.put(
                        "Hidden confounding",
                        "Patients who have not switched are assumed to die at " + Text.brief(hiddenConfounding)
                                + " times the rate that switchers would have.");
            }
            parts.put(
                    "Prior of the pieces",
                    model instanceof SuppliedModel
                            ? "The draws were supplied, so their prior is not known here. The table has the priors of any hazards that they lack."
                            : pieces(model.model()));
            return new OfArm(model.data().arm(), parts, effects);
        }

        private static String pieces(HazardModel model) {
            Map<HazardModel, String> builtIn = Map.of(
                    HazardModels.independent(), "Each piece has its own Gamma prior, as in the table.",
                    HazardModels.proportional(),
                            "Each piece has its own Gamma prior, as in the table, except that the hazard after a switch is θ times the one without. θ has a Gamma(1, 1) prior.",
                    HazardModels.smooth(),
                            "A Markov Gamma process ties neighbouring pieces together. Each has the Gamma prior in the table as its margin.",
                    HazardModels.frailty(),
                            "Each piece has its own Gamma prior, as in the table. Each patient has a Gamma frailty on all four hazards, whose variance has an Exp(1) prior.",
                    HazardModels.partition(),
                            "Each hazard chooses its own cuts from among those listed, and its rates have the Gamma prior in the table.");
            return builtIn.getOrDefault(
                    model, "That of the plug-in " + model.name() + ". The table has any Gamma priors that it uses.");
        }
    }

    /**
     * A log hazard ratio per unit of a regressor.
     *
     * @param variable its name in the draws
     * @param regressor the regressor's name
     * @param ofConfounder whether the user named it; if not, it is the log of the time to progression
     */
    public record Effect(String variable, String regressor, boolean ofConfounder) {
        /** Returns the regressor as a reader would call it. */
        public String label() {
            return ofConfounder ? regressor : "log time to progression";
        }
    }
}
