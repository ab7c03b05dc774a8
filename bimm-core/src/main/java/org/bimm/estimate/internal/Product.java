package org.bimm.estimate.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.bimm.trial.Covariate;

/**
 * The columns of one term, which can be counted before any is made.
 *
 * @param variables what is multiplied, all with the same rows
 */
record Product(List<Variable> variables) {

    /**
     * A covariate as it enters a term.
     *
     * @param covariate its values
     * @param levels the categories that get an indicator; none for a number
     */
    record Variable(Covariate covariate, List<Integer> levels) {
        /** Gives an indicator to each category that occurs, except to the first if contrasts are used. */
        static Variable of(Covariate covariate, boolean contrasts) {
            CovariateChecks.requireCategories(covariate);
            CovariateChecks.requireDistinct(covariate);
            return new Variable(
                    covariate,
                    IntStream.range(0, covariate.isNumeric() ? 0 : covariate.size())
                            .filter(row -> !Double.isNaN(covariate.value(row)))
                            .map(row -> (int) covariate.value(row))
                            .distinct()
                            .sorted()
                            .skip(contrasts ? 1 : 0)
                            .boxed()
                            .toList());
        }

        private List<Covariate> columns() {
            return covariate.isNumeric()
                    ? List.of(covariate)
                    : levels.stream().map(this::indicator).toList();
        }

        private Covariate indicator(int level) {
            return Covariate.numeric(
                    covariate.name() + "=" + covariate.levels().get(level),
                    IntStream.range(0, covariate.size())
                            .mapToDouble(covariate::value)
                            .map(code -> Double.isNaN(code) ? code : code == level ? 1 : 0)
                            .toArray());
        }
    }

    int rows() {
        return variables.get(0).covariate.size();
    }

    /** Returns the number of columns, those of empty cells included. */
    long width() {
        return variables.stream()
                .mapToLong(variable -> variable.covariate.isNumeric() ? 1 : variable.levels.size())
                .reduce(1, Math::multiplyExact);
    }

    /** Returns the columns that are not 0 throughout. */
    List<Covariate> columns() {
        if (width() == 0) {
            return List.of();
        }
        return variables.stream()
                .map(Variable::columns)
                .reduce((left, right) -> left.stream()
                        .flatMap(a -> right.stream().map(b -> times(a, b)))
                        .filter(column -> IntStream.range(0, rows()).anyMatch(row -> column.value(row) != 0))
                        .toList())
                .orElseThrow();
    }

    private static Covariate times(Covariate a, Covariate b) {
        return Covariate.numeric(
                a.name() + ":" + b.name(),
                IntStream.range(0, a.size())
                        .mapToDouble(row -> a.value(row) * b.value(row))
                        .toArray());
    }
}
