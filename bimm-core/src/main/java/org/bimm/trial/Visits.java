package org.bimm.trial;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Text;
import org.bimm.internal.Times;

/** Covariates that change over time. Each row holds from its start until the patient's next one. Immutable. */
public final class Visits {
    private static final int[] NO_ROWS = {};
    private static final Visits NONE = new Visits(Map.of(), new double[0], List.of());

    private final Map<String, int[]> rowsById;
    private final double[] start;
    private final List<Covariate> covariates;

    private Visits(Map<String, int[]> rowsById, double[] start, List<Covariate> covariates) {
        this.rowsById = rowsById;
        this.start = start;
        this.covariates = covariates;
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
        Map<String, Integer> places = new LinkedHashMap<>();
        int[] patient = numbered(ids.toArray(new String[0]), places);
        return ofPatients(List.copyOf(places.keySet()), patient, start, covariates);
    }

    /**
     * Returns the same, given each id once, and each row's patient as a place among those.
     *
     * @throws InvalidInputException as {@link #of} does, or if an id is repeated or a place is out of range
     */
    public static Visits ofPatients(List<String> ids, int[] patient, double[] start, List<Covariate> covariates) {
        if (start.length != patient.length
                || covariates.stream().anyMatch(covariate -> covariate.size() != patient.length)) {
            throw new InvalidInputException("Each visit needs an id, a start and a value of each covariate.");
        }
        int[] counts = counts(ids.size(), patient, start);
        int[][] rows = byPatient(patient, counts, IndexSort.withinGroups(start, patient, ids.size()));
        Map<String, int[]> rowsById = new HashMap<>(2 * rows.length);
        for (int place = 0; place < rows.length; place++) {
            requireValidTimes(ids.get(place), rows[place], start);
            if (rowsById.put(ids.get(place), rows[place]) != null) {
                throw new InvalidInputException(
                        "The id " + Text.quote(ids.get(place)) + " is repeated: give each patient their own.");
            }
        }
        return new Visits(rowsById, start.clone(), List.copyOf(covariates));
    }

    /** Returns each patient's number of rows, and refuses a row that cannot be a visit. */
    private static int[] counts(int patients, int[] patient, double[] start) {
        int[] counts = new int[patients];
        for (int row = 0; row < patient.length; row++) {
            if (!(start[row] >= 0 && start[row] < Double.POSITIVE_INFINITY)) {
                throw new InvalidInputException(
                        "A visit's start is negative or not finite: use the time since randomisation.");
            }
            if (patient[row] < 0 || patient[row] >= patients) {
                throw new InvalidInputException(
                        "A visit's patient is " + patient[row] + ": use a place among the ids, from 0.");
            }
            counts[patient[row]]++;
        }
        return counts;
    }

    /** Returns each row's patient, numbered in order of appearance. */
    private static int[] numbered(String[] ids, Map<String, Integer> numbers) {
        int[] patient = new int[ids.length];
        for (int row = 0; row < ids.length; row++) {
            patient[row] = row > 0 && ids[row].equals(ids[row - 1])
                    ? patient[row - 1]
                    : numbers.computeIfAbsent(ids[row], unused -> numbers.size());
        }
        return patient;
    }

    /** Returns each patient's rows, in this order. It uses up the counts of rows that are left. */
    private static int[][] byPatient(int[] patient, int[] left, int[] order) {
        int[][] rows = new int[left.length][];
        Arrays.setAll(rows, own -> new int[left[own]]);
        for (int row : order) {
            int[] own = rows[patient[row]];
            own[own.length - left[patient[row]]--] = row;
        }
        return rows;
    }

    private static void requireValidTimes(String id, int[] rows, double[] start) {
        for (int k = 0; k < rows.length; k++) {
            if (k == 0 ? start[rows[0]] > 0 : !Times.before(start[rows[k - 1]], start[rows[k]])) {
                throw new InvalidInputException("Patient " + Text.quote(id)
                        + (k == 0 ? " has a first visit at " : " has two visits at ") + Text.exact(start[rows[k]])
                        + ": give each patient one row at start 0, and one for each later time.");
            }
        }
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
        return rowsById.getOrDefault(id, NO_ROWS).clone();
    }

    /** Returns when a row starts to hold. */
    public double start(int row) {
        return start[row];
    }

    /** Returns the patient's latest row that starts at or before this time; −1 if they have none. */
    public int rowAt(String id, double time) {
        int[] rows = rowsById.getOrDefault(id, NO_ROWS);
        int begun = 0;
        for (int high = rows.length; begun < high; ) {
            int middle = (begun + high) >>> 1;
            if (Times.before(time, start[rows[middle]])) {
                high = middle;
            } else {
                begun = middle + 1;
            }
        }
        return begun == 0 ? -1 : rows[begun - 1];
    }
}
