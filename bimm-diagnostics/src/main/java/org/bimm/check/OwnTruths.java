package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.Convergence;
import org.bimm.diagnostics.Variable;
import org.bimm.diagnostics.internal.ColumnNames;
import org.bimm.draws.Draws;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.model.GammaPrior;
import org.bimm.model.HazardModels;
import org.bimm.model.Transition;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.internal.posterior.ArmModel;

/** Draws from the user's own prior, with a trial for each. Columns that a trial does not need, such as hyperparameters, are truths too. */
final class OwnTruths {
    /** How closely a hazard that others determine must agree with them. CmdStan writes six digits. */
    private static final double ROUNDING = 1e-3;

    final Simulations simulations;
    private final Draws draws;

    /** The column of each of the model's variables that has one. */
    private final Map<String, String> columns;

    private final List<String> others;

    OwnTruths(Estimator method, Settings given, Draws draws) {
        this.draws = draws;
        refuse(given, BimmSettings.PRIOR, "they take the place of the prior");
        refuse(given, BimmSettings.HAZARD_PRIORS, "they take the place of the prior");
        refuse(given, Calibration.SIMULATIONS, "there is one simulation for each of them");
        if (given.get(Calibration.CHANGING_CONFOUNDERS)) {
            refuse(given, Calibration.CHANGING_CONFOUNDERS, "paths are drawn from our own prior alone");
        }
        if (!List.of(HazardModels.independent(), HazardModels.frailty()).contains(given.get(BimmSettings.MODEL))) {
            refuse(given, BimmSettings.MODEL, "they take the place of its prior, and only frailty changes the trials");
        }
        if (draws.size() < 20 || draws.size() > 20_000) {
            throw new InvalidInputException("`truths` has " + Text.count(draws.size(), "draw")
                    + ": give from 20 to 20000, one for each simulation.");
        }
        simulations = Simulations.of(method, scaled(given).with(Calibration.SIMULATIONS, draws.size()));
        ArmModel model = simulations.trial(0).model;
        columns = ColumnNames.match(model.variables(), draws.names());
        others = draws.names().stream()
                .filter(name -> !columns.containsValue(name))
                // These belong to the run that made the draws, and not to the prior.
                .filter(name -> !name.equals("lp__") && !name.startsWith("log_lik"))
                .toList();
        List<String> missing = new ArrayList<>(model.variables());
        missing.removeAll(columns.keySet());
        missing.removeAll(simulations.design.family().derived(model, name -> 1).keySet());
        if (!missing.isEmpty()) {
            throw new InvalidInputException(
                    "`truths` lacks " + Text.list(missing) + ", which the trials depend on: add a column for each.");
        }
        for (String name : others) {
            if (name.matches("gamma\\[x.*|lambda2_effect([\\[.].*)?|switch_effect|switch_drift|frailty_variance")) {
                throw new InvalidInputException(
                        "`truths` has " + Text.quote(name)
                                + ", but the trials would not depend on it: check `covariates`, `model` and `methods`, or rename the column.");
            }
            requireAbove(Double.NEGATIVE_INFINITY, name);
        }
        columns.forEach((name, column) -> requireAbove(
                model.variables().indexOf(name) < 4 * model.data().pieces() || name.equals("frailty_variance")
                        ? 0
                        : Double.NEGATIVE_INFINITY,
                column));
    }

    /** Draws the trial of one of the draws, which count from 0. */
    PriorTrial trial(int draw) {
        return PriorTrial.under(
                simulations.design, (model, state) -> fill(model, state, draw), simulations.random(draw));
    }

    /** Returns the truths that are not the model's. */
    Map<String, Object> others(int draw) {
        Map<String, Object> values = new LinkedHashMap<>();
        others.forEach(name -> values.put(name, draws.value(name, draw)));
        return values;
    }

    List<String> warnings() {
        List<String> correlated = Convergence.of(draws.select(List.copyOf(columns.values()))).variables().stream()
                .filter(variable -> variable.essBulk() < draws.size() / 5.0)
                .map(Variable::name)
                .toList();
        return correlated.isEmpty()
                ? List.of()
                : List.of(
                        "In `truths`, successive draws of " + Text.list(correlated)
                                + " are correlated. If they come from a Markov chain, thin it, or a right sampler may fail too often.");
    }

    private void fill(ArmModel model, double[] state, int draw) {
        List<String> names = model.variables();
        columns.forEach((name, column) -> state[names.indexOf(name)] = draws.value(column, draw));
        simulations
                .design
                .family()
                .derived(model, name -> state[names.indexOf(name)])
                .forEach((name, value) -> {
                    double stated = state[names.indexOf(name)];
                    if (columns.containsKey(name) && !(Math.abs(stated / value - 1) < ROUNDING)) {
                        throw new InvalidInputException("In draw " + (draw + 1) + " of `truths`, " + name + " is "
                                + Text.brief(stated) + ", but this model's other variables make it " + Text.brief(value)
                                + ": correct it, or leave the column out.");
                    }
                    state[names.indexOf(name)] = value;
                });
    }

    /**
     * Returns settings with the truths' number of pieces, and a prior that only sets the trials' unit of time. That is a power of two near
     * the median hazard's, so that the design hardly depends on any one truth.
     */
    private Settings scaled(Settings given) {
        List<String> hazards = new ArrayList<>();
        int pieces = 0;
        for (Transition hazard : Transition.values()) {
            List<String> candidates = IntStream.rangeClosed(1, draws.names().size())
                    .mapToObj(j -> hazard.symbol() + "[" + j + "]")
                    .toList();
            Map<String, String> own = ColumnNames.match(candidates, draws.names());
            own = own.isEmpty() ? ColumnNames.match(candidates.subList(0, 1), draws.names()) : own;
            hazards.addAll(own.values());
            pieces = Math.max(pieces, own.size());
        }
        if (pieces == 0) {
            throw new InvalidInputException(
                    "`truths` has no hazards, but " + Text.list(draws.names())
                            + ": give the columns lambda1[j], lambda3[j], lambda2[j] and lambda2_star[j], for each piece j from 1.");
        }
        hazards.forEach(column -> requireAbove(0, column));
        double median = Stats.quantile(
                Stats.sorted(hazards.stream()
                        .flatMapToDouble(column -> Arrays.stream(draws.values(column)))
                        .toArray()),
                0.5);
        double span = Math.pow(2, -Math.rint(Math.log(median) / Math.log(2)));
        int count = pieces;
        Cuts cuts = given.find(BimmSettings.CUTS)
                .orElseGet(() -> Cuts.of(IntStream.range(1, count)
                        .mapToDouble(j -> span * (6 * j) / (5 * count))
                        .toArray()));
        if (cuts.pieces() != pieces) {
            throw new InvalidInputException("`cuts` makes " + Text.count(cuts.pieces(), "piece") + ", but `truths` has "
                    + pieces + ": give " + Text.count(pieces - 1, "cut") + ".");
        }
        return given.with(BimmSettings.CUTS, cuts).with(BimmSettings.PRIOR, new GammaPrior(2, 2 * span));
    }

    private void requireAbove(double least, String column) {
        double[] values = draws.values(column);
        for (int k = 0; k < values.length; k++) {
            if (!(values[k] > least && Double.isFinite(values[k]))) {
                throw new InvalidInputException("In draw " + (k + 1) + " of `truths`, " + Text.printable(column)
                        + " is " + Text.brief(values[k]) + ": give a finite number"
                        + (least == 0 ? " above 0, not its log." : "."));
            }
        }
    }

    private static void refuse(Settings given, Setting<?> setting, String reason) {
        if (given.given().contains(setting)) {
            throw new InvalidInputException(
                    "`" + setting.name() + "` does not go with `truths`, since " + reason + ": leave it out.");
        }
    }
}
