package org.bimm.estimate.internal;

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
import org.bimm.NotEstimableException;
import org.bimm.internal.Text;
import org.bimm.internal.Times;
import org.bimm.survival.Design;
import org.bimm.survival.RegressionFit;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/** Turns covariates into regressors and strata, and words what can go wrong with them. No row is ever dropped. */
public final class Regressors {

    private Regressors() {}

    /** Returns the regressors of these baseline covariates, for these rows of the trial. */
    public static Design design(Trial trial, List<String> names, int[] rows, String model, Consumer<String> warnings) {
        return design(trial, names, rows, new int[rows.length], model, warnings);
    }

    /**
     * Returns them for a stratified model, without those that are aliased.
     *
     * @param strata each row's stratum, or −1 if the row adds nothing to the likelihood
     */
    public static Design design(
            Trial trial, List<String> names, int[] rows, int[] strata, String model, Consumer<String> warnings) {
        Design design = Design.empty();
        for (String name : names) {
            design = design.and(design(
                    trial.covariate(name).select(rows),
                    i -> trial.patient(rows[i]).id(),
                    model,
                    warnings));
        }
        return withoutAliased(design, strata, model, warnings);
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
                visitRows = visitsAt(trial, rows, time);
            }
            Covariate values = changing.isPresent()
                    ? changing.get().select(Objects.requireNonNull(visitRows))
                    : trial.covariate(name).select(rows);
            if (changing.isPresent()) {
                CovariateChecks.requireMeasuredInTime(trial, changing.get(), values, idOf, time, model);
            }
            design = design.and(design(values, idOf, model, warnings));
        }
        return withoutAliased(design, new int[rows.length], model, warnings);
    }

    /** Returns each row's {@link Visits#rowAt}. A patient's rows mostly follow each other in time, so each search goes on from the last. */
    private static int[] visitsAt(Trial trial, int[] rows, IntToDoubleFunction time) {
        Visits visits = trial.visits();
        int[] found = new int[rows.length];
        int[] own = {};
        int begun = 0;
        for (int i = 0; i < rows.length; i++) {
            if (i == 0 || rows[i] != rows[i - 1]) {
                own = visits.rows(trial.patient(rows[i]).id());
                begun = 0;
            }
            double at = time.applyAsDouble(i);
            while (begun > 0 && Times.before(at, visits.start(own[begun - 1]))) {
                begun--;
            }
            while (begun < own.length && !Times.before(at, visits.start(own[begun]))) {
                begun++;
            }
            found[i] = begun == 0 ? -1 : own[begun - 1];
        }
        return found;
    }

    /** Treatment is not among these regressors, so one that is aliased with it stays, and the effect is not estimable. */
    private static Design withoutAliased(Design design, int[] strata, String model, Consumer<String> warnings) {
        List<String> names = design.names();
        if (names.isEmpty()) {
            return design;
        }
        List<double[]> columns =
                IntStream.range(0, names.size()).mapToObj(design::column).toList();
        BitSet aliased = Aliasing.find(columns, strata);
        if (aliased.isEmpty()) {
            return design;
        }
        warnings.accept("In " + model
                + ", these columns are collinear with the other covariates or the strata, and are left out: "
                + Text.list(aliased.stream().mapToObj(names::get).toList()) + ".");
        return IntStream.range(0, names.size())
                .filter(j -> !aliased.get(j))
                .mapToObj(j -> Design.of(names.get(j), columns.get(j)))
                .reduce(Design.empty(), Design::and);
    }

    /**
     * Returns a numeric covariate as it is, and a categorical one as indicators of all but its first category present.
     * One that does not vary is left out, with a warning.
     */
    private static Design design(
            Covariate covariate, IntFunction<String> idOf, String model, Consumer<String> warnings) {
        CovariateChecks.requirePresent(covariate, idOf);
        CovariateChecks.requireCategories(covariate);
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
        if (count > CovariateChecks.MAX_LEVELS) {
            throw new NotEstimableException("a parametric model cannot take " + count
                    + " strata: merge them into at most " + CovariateChecks.MAX_LEVELS);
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
}
