package org.bimm.estimate;

import java.util.Arrays;
import java.util.BitSet;
import org.bimm.survival.Design;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Arm;
import org.bimm.trial.Patient;
import org.bimm.trial.Trial;

/**
 * The rows that a method hands to the {@link OutcomeModel}: a trial's patients with counterfactual times, cut short,
 * split, weighted or left out.
 */
public final class AdjustedData {
    /** The start of a row that is at risk from randomisation, time 0 included. */
    public static final double FROM_ENTRY = -1;

    private final Trial trial;
    private final int[] patient;
    private final double[] treated;
    private final double[] start;
    private final double[] stop;
    private final boolean[] event;
    private final double[] weight;
    private final boolean weighted;
    private final boolean imputed;
    private final BitSet afterSwitch;

    private AdjustedData(Builder from, boolean imputed) {
        this.imputed = imputed;
        trial = from.trial;
        patient = Arrays.copyOf(from.patient, from.size);
        treated = Arrays.copyOf(from.treated, from.size);
        start = Arrays.copyOf(from.start, from.size);
        stop = Arrays.copyOf(from.stop, from.size);
        event = Arrays.copyOf(from.event, from.size);
        weight = Arrays.copyOf(from.weight, from.size);
        weighted = from.weighted;
        afterSwitch = (BitSet) from.afterSwitch.clone();
    }

    /** Starts a data set for this trial's patients. */
    public static Builder builder(Trial trial) {
        return new Builder(trial);
    }

    /** Returns the trial as it was observed. */
    public static AdjustedData observed(Trial trial) {
        Builder data = builder(trial);
        for (int row = 0; row < trial.size(); row++) {
            data.add(row, trial.patient(row).time(), trial.patient(row).event());
        }
        return data.build();
    }

    /** Returns the trial with one new time and event flag per patient. */
    public static AdjustedData counterfactual(Trial trial, double[] time, boolean[] event) {
        Builder data = builder(trial);
        for (int row = 0; row < trial.size(); row++) {
            data.add(row, time[row], event[row]);
        }
        return new AdjustedData(data, true);
    }

    /**
     * One interval of follow-up.
     *
     * @param patient whose it is
     * @param treatment the group it is counted in
     * @param start when it begins: 0 for randomisation
     * @param stop when it ends
     * @param event whether it ends in the event
     * @param weight its weight
     */
    public record Row(Patient patient, Arm treatment, double start, double stop, boolean event, double weight) {}

    /** Returns the number of rows. */
    public int size() {
        return patient.length;
    }

    /** Returns a row. */
    public Row row(int i) {
        return new Row(
                trial.patient(patient[i]),
                treated[i] == 1 ? Arm.EXPERIMENTAL : Arm.CONTROL,
                Math.max(0, start[i]),
                stop[i],
                event[i],
                weight[i]);
    }

    /** Returns whether the rows carry weights. */
    public boolean isWeighted() {
        return weighted;
    }

    /** Returns the rows of one group, ready for a fit, without those that are {@linkplain Builder#addAfterSwitch after a switch}. */
    public SurvivalData survivalData(Arm treatment) {
        int[] rows = new int[size()];
        int count = 0;
        for (int i = 0; i < size(); i++) {
            if (treated[i] == treatment.indicator() && !afterSwitch.get(i)) {
                rows[count++] = i;
            }
        }
        Builder group = new Builder(trial);
        group.makeRoom(count);
        for (int k = 0; k < count; k++) {
            int i = rows[k];
            group.append(patient[i], treatment, start[i], stop[i], event[i], weight[i]);
        }
        group.weighted = weighted;
        return group.build().survivalData();
    }

    /** Returns all the rows, ready for a fit. */
    public SurvivalData survivalData() {
        SurvivalData data = SurvivalData.of(stop, event);
        for (double from : start) {
            if (from >= 0) {
                data = data.withStart(start);
                break;
            }
        }
        return weighted ? data.withWeights(weight) : data;
    }

    /** Returns whether every row runs from entry to a valid time, without a weight. */
    boolean isPlain() {
        for (int i = 0; i < size(); i++) {
            if (!(start[i] < 0 && stop[i] >= 0 && stop[i] < Double.POSITIVE_INFINITY)) {
                return false;
            }
        }
        return !weighted;
    }

    /** Returns whether times or weights come from a fitted model, whose uncertainty Greenwood's formula would miss. */
    boolean isModelled() {
        return imputed || weighted;
    }

    Trial trial() {
        return trial;
    }

    int[] patients() {
        return patient;
    }

    double[] stops() {
        return stop;
    }

    boolean[] events() {
        return event;
    }

    double[] treated() {
        return treated;
    }

    /** Returns, for each arm that has rows after a switch, the regressor that marks them. */
    Design switchTerms() {
        Design terms = Design.empty();
        for (Arm arm : Arm.values()) {
            int[] rows = afterSwitch.stream()
                    .filter(i -> treated[i] == arm.indicator())
                    .toArray();
            if (rows.length > 0) {
                double[] marks = new double[size()];
                for (int i : rows) {
                    marks[i] = 1;
                }
                terms = terms.and(Design.of(arm.label() + " switch", marks));
            }
        }
        return terms;
    }

    boolean hasEvent(Arm treatment) {
        for (int i = 0; i < size(); i++) {
            if (event[i] && treated[i] == treatment.indicator() && !afterSwitch.get(i)) {
                return true;
            }
        }
        return false;
    }

    /** Gathers rows. Patients are named by their row in the trial. */
    public static final class Builder {
        private final Trial trial;
        private int size;
        private int[] patient = {};
        private double[] treated = {};
        private double[] start = {};
        private double[] stop = {};
        private boolean[] event = {};
        private double[] weight = {};
        private boolean weighted;
        private final BitSet afterSwitch = new BitSet();

        private Builder(Trial trial) {
            this.trial = trial;
        }

        /** Adds a patient's whole follow-up, in their own arm. */
        public Builder add(int row, double time, boolean dies) {
            return append(row, trial.patient(row).arm(), FROM_ENTRY, time, dies, 1);
        }

        /** Adds an interval (from, to] spent on this treatment. */
        public Builder addInterval(int row, Arm treatment, double from, double to, boolean dies) {
            return append(row, treatment, from, to, dies, 1);
        }

        /** Adds a weighted interval (from, to] in the patient's own arm. The outcome model's variance is then robust. */
        public Builder addWeighted(int row, double from, double to, boolean dies, double caseWeight) {
            weighted = true;
            return append(row, trial.patient(row).arm(), from, to, dies, caseWeight);
        }

        /** Adds a switcher's weighted follow-up from their switch on. The outcome model gains a term for such rows. */
        public Builder addAfterSwitch(int row, double caseWeight) {
            afterSwitch.set(size);
            Patient own = trial.patient(row);
            return addWeighted(row, own.switchTime(), own.time(), own.event(), caseWeight);
        }

        /** Ends the data set. */
        public AdjustedData build() {
            return new AdjustedData(this, false);
        }

        private void makeRoom(int rows) {
            patient = Arrays.copyOf(patient, rows);
            treated = Arrays.copyOf(treated, rows);
            start = Arrays.copyOf(start, rows);
            stop = Arrays.copyOf(stop, rows);
            event = Arrays.copyOf(event, rows);
            weight = Arrays.copyOf(weight, rows);
        }

        private Builder append(int row, Arm treatment, double from, double to, boolean dies, double caseWeight) {
            if (size == patient.length) {
                makeRoom(Math.max(trial.size(), 2 * size));
            }
            patient[size] = row;
            treated[size] = treatment.indicator();
            start[size] = from;
            stop[size] = to;
            event[size] = dies;
            weight[size++] = caseWeight;
            return this;
        }
    }
}
