package org.bimm.trial;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Text;
import org.bimm.internal.Times;

/** Covariates that change over time. Each row holds from its start until the patient's next one. Immutable. */
public final class Visits {
    private static final Visits NONE = new Visits(Map.of(), new double[0], List.of());

    private final Map<String, int[]> rowsById;
    private final double[] start;
    private final List<Covariate> covariates;

    private Visits(Map<String, int[]> rowsById, double[] start, List<Covariate> covariates) {
        this.rowsById = rowsById;
        this.start = start;
        this.covariates = covariates;
    }

    /** One patient's rows, as they are found. */
    private static final class Rows {
        private int[] rows = new int[16];
        private int size;

        void add(int row) {
            if (size == rows.length) {
                rows = Arrays.copyOf(rows, 2 * size);
            }
            rows[size++] = row;
        }
    }

    /** Returns no visits. */
    public static Visits none() {
        return NONE;
    }

    /**
     * Returns these visits, which may come in any order.
     *
     * @throws InvalidInputException if lengths differ, a start is negative or not finite, a patient has two visits at
     *     one time, or a patient's first visit is after time 0
     */
    public static Visits of(List<String> ids, double[] start, List<Covariate> covariates) {
        if (start.length != ids.size() || covariates.stream().anyMatch(covariate -> covariate.size() != ids.size())) {
            throw new InvalidInputException("Each visit needs an id, a start and a value of each covariate.");
        }
        if (!Arrays.stream(start).allMatch(time -> time >= 0 && Double.isFinite(time))) {
            throw new InvalidInputException(
                    "A visit's start is negative or not finite: use the time since randomisation.");
        }
        Map<String, Rows> found = new HashMap<>();
        for (int row : IndexSort.of(start)) {
            Rows own = found.computeIfAbsent(ids.get(row), unused -> new Rows());
            if (own.size == 0 ? start[row] > 0 : !Times.before(start[own.rows[own.size - 1]], start[row])) {
                throw new InvalidInputException("Patient " + Text.quote(ids.get(row))
                        + (own.size == 0 ? " has a first visit at " : " has two visits at ") + Text.exact(start[row])
                        + ": give each patient one row at start 0, and one for each later time.");
            }
            own.add(row);
        }
        Map<String, int[]> rowsById = new HashMap<>();
        found.forEach((id, own) -> rowsById.put(id, Arrays.copyOf(own.rows, own.size)));
        return new Visits(rowsById, start.clone(), List.copyOf(covariates));
    }

    /** Returns the covariates, with a row per visit. */
    public List<Covariate> covariates() {
        return covariates;
    }

    /** Returns the covariate of this name, in any letter case. */
    public Optional<Covariate> covariate(String name) {
        return covariates.stream()
                .filter(covariate -> covariate.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** Returns a patient's rows in order of time. */
    public int[] rows(String id) {
        return rowsById.getOrDefault(id, new int[0]).clone();
    }

    /** Returns when a row starts to hold. */
    public double start(int row) {
        return start[row];
    }

    /** Returns the patient's latest row that starts at or before this time; −1 if they have none. */
    public int rowAt(String id, double time) {
        int found = -1;
        for (int row : rowsById.getOrDefault(id, new int[0])) {
            found = Times.before(time, start[row]) ? found : row;
        }
        return found;
    }
}
