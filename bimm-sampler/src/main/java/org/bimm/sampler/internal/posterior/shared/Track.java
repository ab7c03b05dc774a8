package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.bimm.trial.Covariate;

/** What is shown and checked of a confounder: a number in its own units, or the indicator of one category. Immutable. */
final class Track {
    final String name;
    final boolean isShare;

    private final int first;
    private final double offset;

    /** What multiplies each of the confounder's standardised columns. */
    private final double[] weights;

    private Track(String name, boolean isShare, RiskRows rows, int first, double constant, double[] signs) {
        this.name = name;
        this.isShare = isShare;
        this.first = first;
        weights = new double[signs.length];
        double sum = constant;
        for (int j = 0; j < signs.length; j++) {
            weights[j] = signs[j] * rows.scales.get(first + j);
            sum += signs[j] * rows.centres.get(first + j);
        }
        offset = sum;
    }

    /** Returns a track for each of a confounder's columns and, if there are several, for the category that has none. */
    static List<Track> of(RiskRows rows, RiskRows.Confounder confounder, Covariate covariate) {
        List<String> names = rows.names.subList(confounder.first(), confounder.first() + confounder.columns());
        List<Track> tracks = new ArrayList<>();
        double[] signs = new double[names.size()];
        if (names.size() > 1) {
            Arrays.fill(signs, -1);
            List<String> others = covariate.levels().stream()
                    .filter(level -> !names.contains(covariate.name() + "=" + level))
                    .toList();
            tracks.add(new Track(
                    covariate.name() + "=" + String.join(" or ", others), true, rows, confounder.first(), 1, signs));
        }
        for (int j = 0; j < names.size(); j++) {
            Arrays.fill(signs, 0);
            signs[j] = 1;
            tracks.add(new Track(names.get(j), !covariate.isNumeric(), rows, confounder.first(), 0, signs));
        }
        return tracks;
    }

    /** Returns its value, given all the standardised regressors. */
    double at(double[] regressors) {
        return offset + change(j -> regressors[first + j]);
    }

    /** Returns its change, given that of each of the confounder's own columns. */
    double change(IntToDoubleFunction ofColumn) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] * ofColumn.applyAsDouble(j);
        }
        return sum;
    }
}
