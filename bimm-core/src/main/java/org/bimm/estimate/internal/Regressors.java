package org.bimm.estimate.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.internal.Text;
import org.bimm.survival.Design;
import org.bimm.survival.RegressionFit;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;

/** Turns covariates into regressors and strata, and words what can go wrong with them. No row is ever dropped. */
public final class Regressors {
    private static final int MAX_LEVELS = 100;
    /** With this many numbers among its categories, a text column is taken for a numeric one with a stray entry. */
    private static final int SUSPECT_NUMBERS = 8;

    private Regressors() {}

    /** Refuses covariates that are unknown or have missing values, or, if they are to be regressors, unusable text. */
    public static void requireComplete(Trial trial, List<String> names, boolean asRegressors) {
        List<String> problems = new ArrayList<>();
        for (String name : names) {
            try {
                Covariate covariate = trial.covariate(name);
                requirePresent(covariate, row -> trial.patient(row).id());
                if (asRegressors) {
                    requireCategories(covariate);
                }
            } catch (InvalidInputException e) {
                problems.addAll(e.problems());
            } catch (NotEstimableException e) {
                problems.add("The " + e.reason() + ".");
            }
        }
        if (!problems.isEmpty()) {
            throw new InvalidInputException(problems);
        }
    }

    /** Returns the regressors of these baseline covariates, for these rows of the trial. */
    public static Design design(Trial trial, List<String> names, int[] rows, String model, Consumer<String> warnings) {
        Design design = Design.empty();
        for (String name : names) {
            design = design.and(design(
                    trial.covariate(name).select(rows),
                    i -> trial.patient(rows[i]).id(),
                    model,
                    warnings));
        }
        return design;
    }

    /** Returns the regressors of confounders as they stand at a time for each row: from the visits, else from baseline. */
    public static Design designAt(
            Trial trial,
            List<String> names,
            int[] rows,
            IntToDoubleFunction time,
            String model,
            Consumer<String> warnings) {
        IntFunction<String> idOf = i -> trial.patient(rows[i]).id();
        Design design = Design.empty();
        int[] visitRows = null;
        for (String name : names) {
            Optional<Covariate> changing = trial.visits().covariate(name);
            if (changing.isPresent() && visitRows == null) {
                visitRows = new int[rows.length];
                Arrays.setAll(visitRows, i -> trial.visits().rowAt(idOf.apply(i), time.applyAsDouble(i)));
            }
            design = design.and(design(
                    changing.isPresent()
                            ? changing.get().select(Objects.requireNonNull(visitRows))
                            : trial.covariate(name).select(rows),
                    idOf,
                    model,
                    warnings));
        }
        return design;
    }

    /** Refuses confounders that are unknown, or unusable text. Whether a value may be missing is up to each method. */
    public static void requireKnown(Trial trial, List<String> names) {
        for (String name : names) {
            requireCategories(trial.visits().covariate(name).orElseGet(() -> trial.covariate(name)));
        }
    }

    /**
     * Returns a numeric covariate as it is, and a categorical one as indicators of all but its first category present.
     * One that does not vary is left out, with a warning.
     */
    private static Design design(
            Covariate covariate, IntFunction<String> idOf, String model, Consumer<String> warnings) {
        requirePresent(covariate, idOf);
        requireCategories(covariate);
        double[] values = new double[covariate.size()];
        boolean varies = false;
        for (int i = 0; i < values.length; i++) {
            values[i] = covariate.value(i);
            varies |= values[i] != values[0];
        }
        if (!varies) {
            warnings.accept(Text.quote(covariate.name()) + " is the same for everyone in " + model
                    + ", so it is left out there.");
            return Design.empty();
        }
        return covariate.isNumeric() ? Design.of(covariate.name(), values) : indicators(covariate, values);
    }

    /** Numbers the combinations of these complete covariates from 0, for these rows. */
    public static int[] strata(Trial trial, List<String> names, int[] rows) {
        int[] strata = new int[rows.length];
        for (String name : names) {
            Covariate covariate = trial.covariate(name);
            Map<Map.Entry<Integer, Double>, Integer> seen = new HashMap<>();
            for (int i = 0; i < rows.length; i++) {
                strata[i] = seen.computeIfAbsent(
                        Map.entry(strata[i], covariate.value(rows[i]) + 0.0), unused -> seen.size());
            }
        }
        return strata;
    }

    /** Returns indicators of all strata but the first, for a model that cannot be stratified. */
    public static Design strataIndicators(int[] strata) {
        int count = Arrays.stream(strata).max().orElse(0) + 1;
        if (count > MAX_LEVELS) {
            throw new NotEstimableException(
                    "a Weibull model cannot take " + count + " strata: merge them into at most " + MAX_LEVELS);
        }
        Design design = Design.empty();
        for (int s = 1; s < count; s++) {
            int own = s;
            design = design.and(Design.of(
                    "stratum " + (s + 1),
                    Arrays.stream(strata)
                            .mapToDouble(stratum -> stratum == own ? 1 : 0)
                            .toArray()));
        }
        return design;
    }

    /** Requires an estimate of the first coefficient, and warns of others that are infinite. */
    public static void requireFirst(RegressionFit fit, String model, Consumer<String> warnings) {
        require(fit.problem(0), fit, model, warnings);
    }

    /** Requires that the likelihood converged, and warns of coefficients that are infinite. */
    public static void requireConverged(RegressionFit fit, String model, Consumer<String> warnings) {
        require(fit.failure(), fit, model, warnings);
    }

    private static void require(Optional<String> problem, RegressionFit fit, String model, Consumer<String> warnings) {
        if (problem.isPresent()) {
            throw new NotEstimableException("in " + model + ", " + problem.get());
        }
        for (String name : fit.separated()) {
            warnings.accept(
                    "In " + model + ", " + Text.quote(name)
                            + " separates the outcomes, so its coefficient is infinite and the rest of the fit is a limit. Merge its categories or leave it out.");
        }
    }

    private static Design indicators(Covariate covariate, double[] codes) {
        BitSet present = new BitSet();
        for (double code : codes) {
            present.set((int) code);
        }
        Design design = Design.empty();
        for (int level = present.nextSetBit(present.nextSetBit(0) + 1);
                level >= 0;
                level = present.nextSetBit(level + 1)) {
            double[] indicator = new double[codes.length];
            for (int i = 0; i < codes.length; i++) {
                indicator[i] = (int) codes[i] == level ? 1 : 0;
            }
            design = design.and(
                    Design.of(covariate.name() + "=" + covariate.levels().get(level), indicator));
        }
        return design;
    }

    private static void requirePresent(Covariate covariate, IntFunction<String> idOf) {
        for (int first = 0; first < covariate.size(); first++) {
            if (Double.isNaN(covariate.value(first))) {
                long missing = IntStream.range(first, covariate.size())
                        .filter(i -> Double.isNaN(covariate.value(i)))
                        .mapToObj(idOf)
                        .distinct()
                        .count();
                throw new NotEstimableException("covariate " + Text.quote(covariate.name()) + " is missing for "
                        + Text.count(missing, "patient") + ", such as " + Text.quote(idOf.apply(first))
                        + ": fill in the values, remove those patients, or leave the covariate out");
            }
        }
    }

    private static void requireCategories(Covariate covariate) {
        List<String> levels = covariate.levels();
        if (levels.size() < SUSPECT_NUMBERS) {
            return;
        }
        List<String> words = levels.stream()
                .filter(level -> !level.chars().allMatch(c -> "0123456789.,+-".indexOf(c) >= 0)
                        || level.chars().noneMatch(Character::isDigit))
                .toList();
        if (levels.size() - words.size() >= SUSPECT_NUMBERS) {
            throw new InvalidInputException("Covariate " + Text.quote(covariate.name()) + " looks numeric but "
                    + (words.isEmpty()
                            ? "its values, such as " + Text.quote(levels.get(0))
                                    + ", cannot all be read as numbers with one decimal mark: correct them, or give --decimal."
                            : "holds " + Text.quote(words.get(0)) + ": make every value a number."));
        }
        if (levels.size() > MAX_LEVELS) {
            throw new InvalidInputException("Covariate " + Text.quote(covariate.name()) + " has " + levels.size()
                    + " categories: merge them into at most " + MAX_LEVELS + ", or use it in --strata.");
        }
    }
}
