package org.bimm.estimate.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bimm.internal.Limits;
import org.bimm.trial.Covariate;
import org.bimm.trial.Trial;
import org.bimm.trial.Visits;

/**
 * Turns {@code a:b} and {@code a*b} in a list of covariates into the columns of R's {@code model.matrix}. A product is a new
 * numeric covariate, which changes over time if any of its variables does.
 */
public final class Interactions {
    /** A fit holds about this many copies of each regressor. */
    private static final int COPIES = 4;

    private Trial trial;

    /** Takes the trial that products will be added to. */
    public Interactions(Trial trial) {
        this.trial = trial;
    }

    /** Returns the columns that these terms are made of. */
    public static List<String> columns(Trial trial, List<String> terms) {
        return terms.stream()
                .flatMap(term -> has(trial, term) ? Stream.of(term) : Term.names(term).stream())
                .distinct()
                .toList();
    }

    /** Returns the trial with every product made so far. */
    public Trial trial() {
        return trial;
    }

    /** Returns the names of the columns that these terms stand for. Combinations of categories that nobody has get none. */
    public List<String> expand(List<String> entries) {
        if (columns(trial, entries).equals(entries)) {
            return entries;
        }
        List<Term> terms = Term.parse(entries, entry -> has(trial, entry));
        List<Product> products = IntStream.range(0, terms.size())
                .mapToObj(k -> product(terms.get(k), terms.subList(0, k), true))
                .toList();
        CovariateChecks.requireFewColumns(
                entries, products.stream().mapToLong(Product::width).sum());
        Limits.requireMemory(
                "The model with these interactions",
                products.stream()
                        .mapToLong(product -> product.width() * product.rows() * Double.BYTES * COPIES)
                        .sum());
        List<String> names = new ArrayList<>();
        for (int k = 0; k < terms.size(); k++) {
            Term term = terms.get(k);
            names.addAll(
                    term.variables().size() == 1 ? term.variables() : add(term, terms.subList(0, k), products.get(k)));
        }
        return List.copyOf(names);
    }

    /** Adds a term's columns to the trial, and returns their names. */
    private List<String> add(Term term, List<Term> earlier, Product product) {
        List<Covariate> made = product.columns();
        List<String> names = made.stream().map(Covariate::name).toList();
        if (!changes(term)) {
            addToBaseline(made);
            return names;
        }
        // Variables that are both in the visits and at baseline give products that are in both too.
        if (term.variables().stream().allMatch(name -> isAtBaseline(trial, name))) {
            addToBaseline(product(term, earlier, false).columns().stream()
                    .filter(column -> names.contains(column.name()))
                    .toList());
        }
        Visits visits = trial.visits();
        int[] rows = visitRows();
        trial = trial.withVisits(Visits.of(
                Arrays.stream(visitOwners())
                        .mapToObj(i -> trial.patient(i).id())
                        .toList(),
                Arrays.stream(rows).mapToDouble(visits::start).toArray(),
                Stream.concat(
                                visits.covariates().stream().map(own -> own.select(rows)),
                                made.stream()
                                        .filter(column ->
                                                visits.covariate(column.name()).isEmpty()))
                        .toList()));
        return names;
    }

    private void addToBaseline(List<Covariate> made) {
        Trial wider = Trial.of(
                trial.patients(),
                Stream.concat(
                                trial.covariates().stream(),
                                made.stream().filter(column -> !isAtBaseline(trial, column.name())))
                        .toList());
        trial = trial.visits().covariates().isEmpty() ? wider : wider.withVisits(trial.visits());
    }

    /** Codes a term, with a row for each visit if it changes over time and visits are wanted, and else for each patient. */
    private Product product(Term term, List<Term> earlier, boolean overTime) {
        boolean byVisit = overTime && changes(term);
        return new Product(term.variables().stream()
                .map(name -> Product.Variable.of(
                        byVisit ? atVisits(name) : trial.covariate(name), term.usesContrasts(name, earlier)))
                .toList());
    }

    private Covariate atVisits(String name) {
        return trial.visits()
                .covariate(name)
                .map(own -> own.select(visitRows()))
                .orElseGet(() -> trial.covariate(name).select(visitOwners()));
    }

    private boolean changes(Term term) {
        return term.variables().stream()
                .anyMatch(name -> trial.visits().covariate(name).isPresent());
    }

    /** Returns the rows of the visits, patient by patient. */
    private int[] visitRows() {
        return trial.patients().stream()
                .flatMapToInt(patient -> Arrays.stream(trial.visits().rows(patient.id())))
                .toArray();
    }

    /** Returns the patient of each of those rows. */
    private int[] visitOwners() {
        return IntStream.range(0, trial.size())
                .flatMap(i -> Arrays.stream(trial.visits().rows(trial.patient(i).id()))
                        .map(unused -> i))
                .toArray();
    }

    private static boolean has(Trial trial, String name) {
        return trial.visits().covariate(name).isPresent() || isAtBaseline(trial, name);
    }

    static boolean isAtBaseline(Trial trial, String name) {
        return trial.covariates().stream()
                .anyMatch(covariate -> covariate.name().equalsIgnoreCase(name));
    }
}
