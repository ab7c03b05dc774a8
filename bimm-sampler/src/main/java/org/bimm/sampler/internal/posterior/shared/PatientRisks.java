package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bimm.hazard.Cuts;
import org.bimm.hazard.internal.Spans;
import org.bimm.model.GammaVariates;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ArmData;
import org.bimm.sampler.internal.posterior.ArmModel;

/** Each patient's exp(x·α) under one state of a {@link SharedShape}. It is worked out only for those who are asked about. */
final class PatientRisks implements ArmModel.RelativeRisks {
    private final HazardRegression[] regressions;
    private final double[][] alpha;
    private final double[][][] columns;
    private final int firstCoefficient;

    /** By regression: for each patient, and one more, their first row. */
    private final int[][] firstRow;

    PatientRisks(List<HazardRegression> regressions, ArmData data, int firstCoefficient) {
        this.regressions = regressions.toArray(new HazardRegression[0]);
        this.firstCoefficient = firstCoefficient;
        alpha = new double[regressions.size()][];
        columns = new double[alpha.length][][];
        firstRow = new int[alpha.length][data.patients().size() + 1];
        for (int r = 0; r < alpha.length; r++) {
            RiskRows rows = regressions.get(r).rows;
            alpha[r] = new double[rows.columns.size()];
            columns[r] = rows.columns.toArray(new double[0][]);
            for (int patient : rows.patient) {
                firstRow[r][patient + 1]++;
            }
            for (int i = 1; i < firstRow[r].length; i++) {
                firstRow[r][i] += firstRow[r][i - 1];
            }
        }
    }

    @Override
    public void update(double[] state, GammaVariates gamma) {
        take(state);
    }

    /** Returns each patient's log-likelihood, in full rather than in Cox's partial form. */
    ArmModel.Pointwise pointwise() {
        List<ArmModel.Pointwise> parts =
                Arrays.stream(Transition.values()).map(this::pointwise).toList();
        return (state, into) -> {
            take(state);
            Arrays.fill(into, 0);
            parts.forEach(part -> part.logLikelihood(state, into));
        };
    }

    /** Adds one transition's share. */
    private ArmModel.Pointwise pointwise(Transition transition) {
        int r = regressionOf(transition);
        RiskRows rows = regressions[r].rows;
        Cuts cuts = regressions[r].cuts;
        int[] own = IntStream.range(0, rows.size())
                .filter(row -> (rows.switched[row] == 1) == (transition == Transition.DEATH_AFTER_SWITCH))
                .toArray();
        Spans starts =
                new Spans(Arrays.stream(own).mapToDouble(row -> rows.start[row]).toArray(), cuts);
        Spans stops =
                new Spans(Arrays.stream(own).mapToDouble(row -> rows.stop[row]).toArray(), cuts);
        int first = transition.index(0, cuts.pieces());
        double[] logRates = new double[cuts.pieces()];
        double[] hazard = new double[own.length];
        return (state, into) -> {
            Arrays.setAll(logRates, j -> Math.log(state[first + j]));
            Arrays.fill(hazard, 0);
            stops.addHazard(state, first, 1, hazard);
            starts.addHazard(state, first, -1, hazard);
            for (int k = 0; k < own.length; k++) {
                double predictor = predictor(r, own[k]);
                into[rows.patient[own[k]]] += (rows.event[own[k]] ? predictor + logRates[stops.piece(k)] : 0)
                        - TableExp.of(predictor) * hazard[k];
            }
        };
    }

    private void take(double[] state) {
        int at = firstCoefficient;
        for (int r = 0; r < alpha.length; r++) {
            at += regressions[r].offset;
            for (int j = 0; j < alpha[r].length; j++) {
                alpha[r][j] = state[at++] * regressions[r].rows.scales.get(j);
            }
        }
    }

    @Override
    public double of(Transition transition, int patient) {
        int r = regressionOf(transition);
        return firstRow[r][patient + 1] > firstRow[r][patient] ? ofRow(r, firstRow[r][patient + 1] - 1) : 1;
    }

    @Override
    public double meanOf(Transition transition, int patient) {
        int r = regressionOf(transition);
        RiskRows rows = regressions[r].rows;
        double sum = 0;
        double time = 0;
        for (int row = firstRow[r][patient]; row < firstRow[r][patient + 1]; row++) {
            if ((rows.switched[row] == 1) == (transition == Transition.DEATH_AFTER_SWITCH)) {
                sum += ofRow(r, row) * (rows.stop[row] - rows.start[row]);
                time += rows.stop[row] - rows.start[row];
            }
        }
        return time > 0 ? sum / time : 1;
    }

    private double ofRow(int r, int row) {
        return TableExp.of(predictor(r, row));
    }

    private double predictor(int r, int row) {
        double sum = 0;
        for (int j = 0; j < alpha[r].length; j++) {
            sum += alpha[r][j] * columns[r][j][row];
        }
        return sum;
    }

    private static int regressionOf(Transition transition) {
        return transition.followsProgression() ? 0 : transition == Transition.PROGRESSION ? 2 : 1;
    }
}
