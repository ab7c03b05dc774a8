package org.bimm.estimate.internal;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.internal.Text;
import org.bimm.trial.Arm;
import org.bimm.trial.Covariate;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** Refuses covariates that no model could use, naming the column. */
public final class CovariateChecks {
    static final int MAX_LEVELS = 100;

    private static final int MAX_COLUMNS = 1000;
    /** With this many numbers among its categories, a text column is taken for a numeric one with a stray entry. */
    private static final int SUSPECT_NUMBERS = 8;

    private static final Pattern WHOLE_NUMBER = Pattern.compile("-?\\d+");

    private CovariateChecks() {}

    /** Refuses covariates that are unknown or have missing values, or, if they are to be regressors, unusable text. */
    public static void requireComplete(Trial trial, List<String> names, boolean asRegressors) {
        List<String> problems = new ArrayList<>();
        for (String name : names) {
            try {
                requireMeasuredAtBaseline(trial, name);
                Covariate covariate = trial.covariate(name);
                requirePresent(covariate, row -> trial.patient(row).id());
                requireDistinct(covariate);
                if (asRegressors) {
                    requireCategories(covariate, row -> ofPatient(trial.patient(row)));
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
        if (asRegressors) {
            requireFewColumns(
                    names,
                    names.stream()
                            .mapToLong(name -> width(trial.covariate(name)))
                            .sum());
        }
    }

    /** Refuses confounders that are unknown, or unusable text. Whether a value may be missing is up to each method. */
    public static void requireKnown(Trial trial, List<String> names) {
        long columns = 0;
        for (String name : names) {
            Optional<Covariate> changing = trial.visits().covariate(name);
            Covariate covariate = changing.orElseGet(() -> trial.covariate(name));
            requireDistinct(covariate);
            requireCategories(
                    covariate, row -> changing.isPresent() ? ofVisit(trial, row) : ofPatient(trial.patient(row)));
            columns += width(covariate);
        }
        requireFewColumns(names, columns);
    }

    static void requireFewColumns(List<String> terms, long columns) {
        if (columns > MAX_COLUMNS) {
            throw new InvalidInputException("The model with " + Text.list(terms) + " would have " + columns
                    + " columns, and the limit is " + MAX_COLUMNS
                    + ": merge categories, use fewer terms, or put the factors with many categories in `strata`.");
        }
    }

    private static int width(Covariate covariate) {
        return Math.max(1, covariate.levels().size() - 1);
    }

    /** A value from after randomisation may be an effect of treatment, so it never stands in for one at baseline. */
    private static void requireMeasuredAtBaseline(Trial trial, String name) {
        Visits visits = trial.visits();
        Optional<Covariate> changing = visits.covariate(name);
        if (changing.isEmpty() || Interactions.isAtBaseline(trial, name)) {
            return;
        }
        IntPredicate known = row -> !Double.isNaN(changing.get().value(row));
        List<String> late = trial.patients().stream()
                .map(Patient::id)
                .filter(id -> !known.test(visits.rowAt(id, 0))
                        && Arrays.stream(visits.rows(id)).anyMatch(known))
                .toList();
        if (!late.isEmpty()) {
            throw new InvalidInputException(
                    "Covariate " + Text.quote(name) + " is first measured during follow-up for "
                            + Text.count(late.size(), "patient") + ", such as " + Text.quote(late.get(0))
                            + ", so it is not a baseline covariate: give its value at randomisation as a column that does not change, or use it in `switch-covariates` only.");
        }
    }

    /** M and m are nearly always one category, but Aa and AA are two, so neither is guessed. */
    static void requireDistinct(Covariate covariate) {
        Map<String, String> seen = new HashMap<>();
        for (String level : covariate.levels()) {
            String twin = seen.put(
                    Normalizer.normalize(level, Normalizer.Form.NFKC)
                            .toLowerCase(Locale.ROOT)
                            .replaceAll("\\s+", " ")
                            .strip(),
                    level);
            if (twin != null) {
                throw new InvalidInputException(
                        "Covariate " + Text.quote(covariate.name()) + " has both " + Text.quote(twin) + " and "
                                + Text.quote(level)
                                + ", which differ only in how they are written: spell them alike if they are one category, and rename one if not.");
            }
        }
    }

    static void requirePresent(Covariate covariate, IntFunction<String> idOf) {
        int[] lacking = lacking(covariate);
        if (lacking.length > 0) {
            long missing = Arrays.stream(lacking).mapToObj(idOf).distinct().count();
            throw new NotEstimableException(
                    "covariate " + Text.quote(covariate.name()) + " is missing for "
                            + Text.count(missing, "patient") + ", such as " + Text.quote(idOf.apply(lacking[0]))
                            + ": fill in the values, leave those patients out with `complete-cases`, or leave the covariate out");
        }
    }

    /** Returns the rows without a value. */
    private static int[] lacking(Covariate covariate) {
        IntStream.Builder rows = IntStream.builder();
        for (int row = 0; row < covariate.size(); row++) {
            if (Double.isNaN(covariate.value(row))) {
                rows.add(row);
            }
        }
        return rows.build().toArray();
    }

    /** Refuses a covariate of the visits that has no value at a time when a model needs one. */
    static void requireMeasuredInTime(
            Trial trial,
            Covariate changing,
            Covariate needed,
            IntFunction<String> idOf,
            IntToDoubleFunction time,
            String model) {
        int[] lacking = lacking(needed);
        if (lacking.length == 0) {
            return;
        }
        List<String> ids = Arrays.stream(lacking).mapToObj(idOf).distinct().toList();
        // `complete-cases` keeps those with a value at time 0, and needs some in each arm.
        Predicate<String> complete =
                id -> !Double.isNaN(changing.value(trial.visits().rowAt(id, 0)));
        boolean canLeaveOut = ids.stream().noneMatch(complete)
                && Arrays.stream(Arm.values())
                        .allMatch(arm -> trial.patients().stream()
                                .anyMatch(patient -> patient.arm() == arm && complete.test(patient.id())));
        throw new NotEstimableException(
                "covariate " + Text.quote(needed.name()) + " is missing for " + Text.count(ids.size(), "patient")
                        + " when " + model + " needs it, such as " + Text.quote(ids.get(0)) + " at time "
                        + Text.brief(time.applyAsDouble(lacking[0]))
                        + ", and a later value cannot stand in: give each a value measured by then (such as the one at randomisation, on their first row), "
                        + (canLeaveOut ? "leave out all who have no value at time 0 with `complete-cases`, " : "")
                        + "or leave the covariate out");
    }

    static void requireCategories(Covariate covariate) {
        requireCategories(covariate, row -> "");
    }

    private static void requireCategories(Covariate covariate, IntFunction<String> placeOfRow) {
        List<String> levels = covariate.levels();
        if (levels.size() < SUSPECT_NUMBERS) {
            return;
        }
        List<String> words = levels.stream()
                .filter(level -> !level.chars().allMatch(c -> "0123456789.,+-".indexOf(c) >= 0)
                        || level.chars().noneMatch(Character::isDigit))
                .toList();
        // Whole numbers alone would have been read as numbers, unless they were declared to be categories.
        if (levels.size() - words.size() >= SUSPECT_NUMBERS
                && !levels.stream().allMatch(WHOLE_NUMBER.asMatchPredicate())) {
            String stray = words.isEmpty() ? leastUsual(levels) : words.get(0);
            String example = Text.quote(stray)
                    + IntStream.range(0, covariate.size())
                            .filter(row -> stray.equals(covariate.shown(row)))
                            .mapToObj(placeOfRow)
                            .findFirst()
                            .orElse("");
            throw new InvalidInputException("Covariate " + Text.quote(covariate.name()) + " looks numeric but "
                    + (words.isEmpty()
                            ? "its values, such as " + example
                                    + ", cannot all be read as numbers with one decimal mark: correct them, or give `decimal`."
                            : "holds " + example + ": make every value a number."));
        }
        if (levels.size() > MAX_LEVELS) {
            throw new InvalidInputException("Covariate " + Text.quote(covariate.name()) + " has " + levels.size()
                    + " categories: merge them into at most " + MAX_LEVELS + ", or use it in `strata`.");
        }
    }

    private static String ofPatient(Patient patient) {
        return " for patient " + Text.quote(patient.id());
    }

    /** A visit may belong to a patient who was left out, and then it has no place to name. */
    private static String ofVisit(Trial trial, int row) {
        Visits visits = trial.visits();
        return trial.patients().stream()
                .filter(patient -> Arrays.stream(visits.rows(patient.id())).anyMatch(own -> own == row))
                .map(patient -> ofPatient(patient) + " at time " + Text.brief(visits.start(row)))
                .findFirst()
                .orElse("");
    }

    /** Returns a value that is written in the rarest way, such as 1.2.3 or 1,5 among numbers with a decimal point. */
    private static String leastUsual(List<String> values) {
        return values.stream()
                .filter(WHOLE_NUMBER.asMatchPredicate().negate())
                .collect(Collectors.groupingBy(
                        value -> value.replaceAll("^[+-]|\\d", ""), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .min(Comparator.comparingInt(List::size))
                .orElseThrow()
                .get(0);
    }
}
