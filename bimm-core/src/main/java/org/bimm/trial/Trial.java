package org.bimm.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.InvalidInputException;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Text;

/** A two-arm trial: its patients and their covariates. Immutable, with both arms present and no id repeated. */
public final class Trial {
    private final List<Patient> patients;
    private final List<Covariate> covariates;
    private final Visits visits;
    private final boolean inCanonicalOrder;
    private final ArmSummary control;
    private final ArmSummary experimental;

    private Trial(List<Patient> patients, List<Covariate> covariates, Visits visits, boolean inCanonicalOrder) {
        this.visits = visits;
        this.patients = patients;
        this.covariates = covariates;
        this.inCanonicalOrder = inCanonicalOrder;
        control = summary(patients, Arm.CONTROL);
        experimental = summary(patients, Arm.EXPERIMENTAL);
    }

    /** Returns a trial without covariates. */
    public static Trial of(List<Patient> patients) {
        return of(patients, List.of());
    }

    /**
     * Returns a trial from plain arrays, with an element per patient. Ids are their numbers from 1.
     *
     * @param arm 1 for experimental and 0 for control
     * @param event 1 for the event and 0 for censoring
     * @param progressionTime NaN where it did not happen, and likewise {@code switchTime}
     * @throws InvalidInputException if lengths differ, or a value is impossible
     */
    public static Trial of(int[] arm, double[] time, int[] event, double[] progressionTime, double[] switchTime) {
        if (IntStream.of(time.length, event.length, progressionTime.length, switchTime.length)
                        .anyMatch(length -> length != arm.length)
                || IntStream.concat(Arrays.stream(arm), Arrays.stream(event))
                        .anyMatch(code -> code != 0 && code != 1)) {
            throw new InvalidInputException("A trial needs arrays of one length, with each arm and event 0 or 1.");
        }
        DoubleUnaryOperator orNever = value -> Double.isNaN(value) ? Patient.NEVER : value;
        return of(IntStream.range(0, arm.length)
                .mapToObj(i -> new Patient(
                        Integer.toString(i + 1),
                        arm[i] == 1 ? Arm.EXPERIMENTAL : Arm.CONTROL,
                        time[i],
                        event[i] == 1,
                        orNever.applyAsDouble(progressionTime[i]),
                        orNever.applyAsDouble(switchTime[i]),
                        Patient.NEVER))
                .toList());
    }

    /**
     * Returns a trial whose covariates have one row per patient, in the same order.
     *
     * @throws InvalidInputException if an arm is empty, an id or covariate name is repeated, or lengths differ
     */
    public static Trial of(List<Patient> patients, List<Covariate> covariates) {
        Set<String> ids = new HashSet<>(2 * patients.size());
        int experimental = 0;
        for (Patient patient : patients) {
            if (!ids.add(patient.id())) {
                throw new InvalidInputException(
                        "The id " + Text.quote(patient.id()) + " is repeated: give each patient their own.");
            }
            experimental += patient.arm().indicator();
        }
        if (experimental == 0 || experimental == patients.size()) {
            throw new InvalidInputException("The trial has no " + (experimental == 0 ? "experimental" : "control")
                    + " patients: a comparison needs both arms.");
        }
        Set<String> names = new HashSet<>();
        for (Covariate covariate : covariates) {
            if (covariate.size() != patients.size()
                    || !names.add(covariate.name().toLowerCase(Locale.ROOT))) {
                throw new InvalidInputException("Covariate " + Text.quote(covariate.name())
                        + " needs a name of its own and one value for each of the " + patients.size() + " patients.");
            }
        }
        return new Trial(List.copyOf(patients), List.copyOf(covariates), Visits.none(), false);
    }

    /**
     * Returns a copy with these time-varying covariates. Where one shares its name with a baseline covariate, models of
     * switching use the visits.
     *
     * @throws InvalidInputException if a patient has no visit
     */
    public Trial withVisits(Visits all) {
        List<String> without = patients.stream()
                .map(Patient::id)
                .filter(id -> all.rowAt(id, 0) < 0)
                .toList();
        if (!without.isEmpty()) {
            throw new InvalidInputException("The visits have no row for " + Text.count(without.size(), "patient") + " ("
                    + Text.list(without) + "): give everyone a row at start 0, under the same id as in the trial.");
        }
        return new Trial(patients, covariates, all, inCanonicalOrder);
    }

    /** Returns the time-varying covariates. */
    public Visits visits() {
        return visits;
    }

    /** Returns a bootstrap resample, drawn within arms and sorted. Its ids repeat, as its patients do. */
    public Trial resample(UniformRandomProvider random) {
        Trial sorted = sorted();
        int controls = sorted.summary(Arm.CONTROL).patients();
        int[] copies = new int[size()];
        for (int i = 0; i < copies.length; i++) {
            copies[i < controls ? random.nextInt(controls) : random.nextInt(controls, copies.length)]++;
        }
        int[] rows = new int[size()];
        int next = 0;
        for (int row = 0; row < copies.length; row++) {
            Arrays.fill(rows, next, next + copies[row], row);
            next += copies[row];
        }
        return sorted.select(rows);
    }

    /** Returns the patients. */
    public List<Patient> patients() {
        return patients;
    }

    /** Returns the patient in this row. */
    public Patient patient(int row) {
        return patients.get(row);
    }

    /** Returns the number of patients. */
    public int size() {
        return patients.size();
    }

    /** Returns the baseline covariates. */
    public List<Covariate> covariates() {
        return covariates;
    }

    /**
     * Returns the baseline covariate of this name, in any letter case.
     *
     * @throws InvalidInputException if there is none
     */
    public Covariate covariate(String name) {
        for (Covariate covariate : covariates) {
            if (covariate.name().equalsIgnoreCase(name)) {
                return covariate;
            }
        }
        if (visits.covariate(name).isPresent()) {
            throw new InvalidInputException(
                    "Covariate " + Text.quote(name) + " changes over time: use it in `switch-covariates` only.");
        }
        List<String> names = Stream.concat(covariates.stream(), visits.covariates().stream())
                .map(Covariate::name)
                .toList();
        throw new InvalidInputException("The trial has no covariate " + Text.quote(name) + ". It has: "
                + Text.list(names) + "." + Text.suggestion(name, names)
                + (visits.covariates().isEmpty()
                        ? " If it is a confounder that was measured over time, name its file with `visits`."
                        : ""));
    }

    /** Counts what happened in an arm. */
    public ArmSummary summary(Arm arm) {
        return arm == Arm.CONTROL ? control : experimental;
    }

    private static ArmSummary summary(List<Patient> patients, Arm arm) {
        int count = 0;
        int events = 0;
        int progressions = 0;
        int switches = 0;
        double longest = 0;
        for (Patient patient : patients) {
            if (patient.arm() == arm) {
                count++;
                events += patient.event() ? 1 : 0;
                progressions += patient.progressed() ? 1 : 0;
                switches += patient.switched() ? 1 : 0;
                longest = Math.max(longest, patient.time());
            }
        }
        return new ArmSummary(count, events, progressions, switches, longest);
    }

    /** Returns the rows of the patients who meet a condition, in ascending order. */
    public int[] rows(Predicate<Patient> condition) {
        int[] rows = new int[size()];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (condition.test(patients.get(row))) {
                rows[count++] = row;
            }
        }
        return Arrays.copyOf(rows, count);
    }

    /**
     * Returns this trial with its rows in an order that depends on their content alone. Estimators work in this order,
     * so the order of a file's rows changes no result, not even in the last digit.
     */
    public Trial sorted() {
        if (inCanonicalOrder) {
            return this;
        }
        double[] time = new double[size()];
        Arrays.setAll(time, row -> patients.get(row).time());
        // Sorted by arm and time first, the rows leave the full comparison only their ties to settle.
        List<Integer> order = new ArrayList<>(size());
        int[] byTime = IndexSort.of(time);
        for (Arm arm : Arm.values()) {
            for (int row : byTime) {
                if (patients.get(row).arm() == arm) {
                    order.add(row);
                }
            }
        }
        order.sort(this::compareRows);
        int[] rows = new int[size()];
        Arrays.setAll(rows, order::get);
        return select(rows);
    }

    @Override
    public String toString() {
        return "Trial of " + Text.count(size(), "patient") + ", of whom " + rows(Patient::event).length
                + " had the event and " + rows(Patient::switched).length + " switched";
    }

    private int compareRows(int first, int second) {
        Patient a = patients.get(first);
        Patient b = patients.get(second);
        int order = a.arm().compareTo(b.arm());
        order = order != 0 ? order : Double.compare(a.time(), b.time());
        order = order != 0 ? order : Boolean.compare(a.event(), b.event());
        order = order != 0 ? order : Double.compare(a.progressionTime(), b.progressionTime());
        order = order != 0 ? order : Double.compare(a.switchTime(), b.switchTime());
        order = order != 0 ? order : Double.compare(a.cutoffTime(), b.cutoffTime());
        for (int c = 0; order == 0 && c < covariates.size(); c++) {
            order = Double.compare(
                    covariates.get(c).value(first), covariates.get(c).value(second));
        }
        return order != 0 ? order : a.id().compareTo(b.id());
    }

    /** Takes rows that are already in canonical order. */
    private Trial select(int[] rows) {
        List<Patient> chosen = new ArrayList<>(rows.length);
        for (int row : rows) {
            chosen.add(patients.get(row));
        }
        List<Covariate> columns = new ArrayList<>();
        for (Covariate covariate : covariates) {
            columns.add(covariate.select(rows));
        }
        return new Trial(List.copyOf(chosen), List.copyOf(columns), visits, true);
    }
}
