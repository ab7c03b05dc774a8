package org.bimm.sampler.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Times;
import org.bimm.model.Transition;

/**
 * The data and prior of one arm's model, by name, for another program to sample it. Every value is a number, a list of numbers or a list of
 * such lists, and none is empty: Stan and JAGS read nothing else.
 */
public final class ModelData {
    private final ArmData data;
    private final Map<String, Object> values = new LinkedHashMap<>();

    private ModelData(ArmData data) {
        this.data = data;
    }

    /** Returns all that a model is fitted to, apart from any paths of confounders. */
    public static Map<String, Object> of(ArmModel model) {
        ArmData data = model.data();
        ModelData all = new ModelData(data);
        all.put("pieces", data.pieces());
        all.putByPiece("start", data.cuts()::start);
        for (Transition hazard : Transition.values()) {
            all.putByPiece(hazard.symbol() + "_events", j -> data.events(hazard, j));
            all.putByPiece(hazard.symbol() + "_exposure", j -> data.exposure(hazard, j));
        }
        for (Transition hazard : Transition.values()) {
            if (model.usesPriorOf(hazard)) {
                all.put(
                        hazard.symbol() + "_prior_shape",
                        model.prior().get(hazard).shape());
                all.put(
                        hazard.symbol() + "_prior_rate",
                        model.prior().get(hazard).rate());
            }
        }
        if (!data.borrowed().isEmpty()) {
            Transition stay = Transition.DEATH_WITHOUT_SWITCH;
            all.putByPiece("lambda2_cohort_events", j -> data.borrowed().events(stay, j));
            all.putByPiece("lambda2_cohort_exposure", j -> data.borrowed().exposure(stay, j));
        }
        model.describe(all);
        return all.values;
    }

    /** Returns whether an entry states the prior, rather than the data. */
    public static boolean isPrior(String name) {
        return name.contains("_prior_");
    }

    public void put(String name, Object value) {
        if (!(value instanceof List<?> list && list.isEmpty())) {
            values.put(data.prefixed(name), value);
        }
    }

    public void putByPiece(String name, IntFunction<Number> value) {
        put(name, IntStream.range(0, data.pieces()).mapToObj(value).toList());
    }

    /** Each patient's time at risk of one hazard, split at the cuts. The rows of λ₂ are all those after progression. */
    public final class Rows {
        private record Row(
                int patient, int piece, double start, double stop, int event, int switched, List<Double> x) {}

        private final List<Row> rows = new ArrayList<>();
        private final List<Double> scales;

        /** Takes what each regressor was divided by, to give its coefficient a standard normal prior. */
        public Rows(List<Double> scales) {
            this.scales = scales;
        }

        /** Adds a stretch of a patient's clock, with its regressors as they were standardised. */
        public void add(int patient, double from, double to, boolean event, boolean switched, double[] standardised) {
            double[] x = new double[standardised.length];
            Arrays.setAll(x, k -> standardised[k] * scales.get(k));
            List<Double> regressors = Arrays.stream(x).boxed().toList();
            Cuts cuts = data.cuts();
            int last = cuts.pieceOf(to);
            double start = from;
            for (int j = 0; j <= last; j++) {
                double stop = j == last ? to : cuts.end(j);
                boolean ends = j == last && event;
                if (ends || Times.before(start, stop)) {
                    rows.add(new Row(patient + 1, j + 1, start, stop, ends ? 1 : 0, switched ? 1 : 0, regressors));
                    start = stop;
                }
            }
        }

        /** Enters the rows under a hazard's name, and the prior of their coefficients under the name that the draws give those. */
        public void putAs(Transition hazard, String coefficients) {
            String name = hazard.symbol();
            put("patients", data.patients().size());
            put(name + "_rows", rows.size());
            put(name + "_row_patient", rows.stream().map(Row::patient).toList());
            put(name + "_row_piece", rows.stream().map(Row::piece).toList());
            put(name + "_row_start", rows.stream().map(Row::start).toList());
            put(name + "_row_stop", rows.stream().map(Row::stop).toList());
            put(name + "_row_event", rows.stream().map(Row::event).toList());
            if (hazard.followsProgression()) {
                put(name + "_row_switched", rows.stream().map(Row::switched).toList());
            }
            put(name + "_regressors", scales.size());
            if (!scales.isEmpty()) {
                put(name + "_row_x", rows.stream().map(Row::x).toList());
                put(
                        coefficients + "_prior_sd",
                        scales.stream().map(scale -> 1 / scale).toList());
            }
        }
    }
}
