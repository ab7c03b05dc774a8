package org.bimm.sampler.internal.setup;

import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.estimate.Result;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.internal.Text;
import org.bimm.model.GammaVariates;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;
import org.bimm.sampler.internal.posterior.HazardDraws;
import org.bimm.sampler.internal.posterior.SuppliedModel;
import org.bimm.survival.internal.Columns;
import org.bimm.trial.Patient;
import org.bimm.warning.Severity;

/** Takes the hazards from a user's own sampler, in place of ours. */
public final class SuppliedDraws {
    private static final List<Transition> NEEDED =
            List.of(Transition.DEATH_WITHOUT_SWITCH, Transition.DEATH_AFTER_SWITCH);

    /** Events this many SDs from those that the draws predict point to another trial, clock or unit. */
    private static final double FAR = 3;

    /** The posterior SD of the expected number of deaths hardly depends on the model, so this ratio to ours points to a faulty sampler. */
    private static final double OTHER_SPREAD = 2;

    /** With fewer draws, an SD is too noisy for that comparison. */
    private static final int FEWEST_COMPARED = 30;

    private SuppliedDraws() {}

    /**
     * Returns our draws of an arm with the user's in their place. The hazards before progression need not be given. A hazard that is
     * given must come with the coefficients of its confounders.
     */
    public static HazardDraws over(HazardDraws ours, Draws theirs, Result.Builder result) {
        ArmModel model = ours.model();
        ArmData data = model.data();
        SuppliedColumns supplied = new SuppliedColumns(theirs);
        List<String> variables = model.variables();
        double[][] columns =
                IntStream.range(0, variables.size()).mapToObj(ours::column).toArray(double[][]::new);
        Set<Transition> taken = EnumSet.noneOf(Transition.class);
        for (Transition transition : Transition.values()) {
            String name = data.prefixed(transition.symbol());
            if (supplied.has(name) || (NEEDED.contains(transition) && data.switchers() > 0)) {
                taken.add(transition);
                System.arraycopy(
                        supplied.hazard(name, data.pieces()),
                        0,
                        columns,
                        transition.index(0, data.pieces()),
                        data.pieces());
                for (ArmModel.Coefficient coefficient : model.coefficientsOf(transition)) {
                    String variable = data.prefixed(coefficient.name());
                    columns[variables.indexOf(variable)] = supplied.coefficient(variable)
                            .orElseGet(() -> missing(variable, coefficient.ofConfounder(), theirs.size(), result));
                }
            }
        }
        if (model.paths().isPresent() || model.earlyPaths().isPresent()) {
            result.warn(
                    Severity.NOTE,
                    "The models of the confounders' paths are fitted here, so any columns for them in `hazard-draws` are not read.");
        }
        model.deriveFromHazards(columns);
        HazardDraws draws = new HazardDraws(new SuppliedModel(model, taken), columns);
        for (Transition transition : NEEDED) {
            warnIfFar(draws, transition, result);
            if (taken.contains(transition) && data.events(transition) > 0 && draws.size() >= FEWEST_COMPARED) {
                warnIfSpreadDiffers(draws, ours, transition, result);
            }
        }
        return draws;
    }

    private static double[] missing(String variable, boolean ofConfounder, int draws, Result.Builder result) {
        if (ofConfounder) {
            throw new InvalidInputException("`hazard-draws` has no " + Text.quote(variable)
                    + ": give the draws of that coefficient, or leave its confounder out of `switch-covariates`.");
        }
        result.warn(Severity.NOTE, "`hazard-draws` has no " + variable + ", so that coefficient is taken to be 0.");
        return new double[draws];
    }

    private static void warnIfFar(HazardDraws draws, Transition transition, Result.Builder result) {
        ArmData data = draws.model().data();
        double[] expected = expectedDeaths(draws, transition);
        double mean = Stats.mean(expected);
        if (Math.abs(data.events(transition) - mean) > FAR * Math.sqrt(mean + Stats.variance(expected))) {
            result.warn(
                    Severity.GRAVE,
                    "The draws of " + data.prefixed(transition.symbol()) + " predict " + Text.fixed(mean, 1)
                            + " deaths where the trial has " + data.events(transition)
                            + ". Check that they are of this trial, in its unit of time, and on the clock since progression"
                            + (draws.model().risks().isPresent() ? ", with each regressor centred at its mean." : "."));
        }
    }

    private static void warnIfSpreadDiffers(
            HazardDraws draws, HazardDraws ours, Transition transition, Result.Builder result) {
        double ratio = Stats.sd(expectedDeaths(draws, transition)) / Stats.sd(expectedDeaths(ours, transition));
        if (ratio < 1 / OTHER_SPREAD || ratio > OTHER_SPREAD) {
            result.warn(
                    Severity.GRAVE,
                    "The supplied draws of " + draws.model().data().prefixed(transition.symbol()) + " have "
                            + Text.fixed(ratio, 2)
                            + " times the SD of this method's own, in the number of deaths that they predict. Unless your prior explains that,"
                            + " the sampler is wrong and so is the interval. Test it with bimm sbc, or compare its draws with ours by bimm diagnose.");
        }
    }

    private static double[] expectedDeaths(HazardDraws draws, Transition transition) {
        double[] expected = new double[draws.size()];
        Columns.predict(weightedExposure(draws, transition), draws.hazard(transition), expected);
        return expected;
    }

    /** Returns each piece's time at risk, times the patients' relative risks at the posterior mean. */
    private static double[] weightedExposure(HazardDraws draws, Transition transition) {
        ArmData data = draws.model().data();
        Optional<ArmModel.RelativeRisks> risks = draws.model().risks();
        risks.ifPresent(own -> own.update(
                draws.mean().state(0, new double[draws.model().variables().size()]),
                new GammaVariates(Streams.of(0, "supplied", 0))));
        double[] exposure = new double[data.pieces()];
        for (int i = 0; i < data.patients().size(); i++) {
            Patient patient = data.patients(transition).get(i);
            double risk = risks.isPresent() ? risks.get().meanOf(transition, i) : 1;
            for (int j = 0; j < exposure.length && transition.concerns(patient); j++) {
                exposure[j] += risk * data.cuts().overlap(j, transition.entry(patient), transition.exit(patient));
            }
        }
        return exposure;
    }
}
