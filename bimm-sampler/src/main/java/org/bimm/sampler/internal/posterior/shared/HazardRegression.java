package org.bimm.sampler.internal.posterior.shared;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.bimm.NotEstimableException;
import org.bimm.hazard.Cuts;
import org.bimm.internal.Times;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ModelData;
import org.bimm.survival.internal.CoxLikelihood;
import org.bimm.survival.internal.Likelihood;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.RiskIndex;
import org.bimm.survival.internal.Standardised;
import org.jspecify.annotations.Nullable;

/**
 * The hazard λ(u)·exp(γ(u)·switched + x·α) of one transition, with normal priors on the coefficients. Immutable.
 *
 * <p>The coefficients are learnt from Cox's partial likelihood, which compares patients only at the same u. Wide pieces
 * would not: within one, those who wait for a switch are still earlier than those who have had it. Where there are
 * switches the first two coefficients give γ(u) in each piece: its mean, and its drift from the first piece to the last.
 */
final class HazardRegression {
    /** Standing in for a prior of no width keeps one code path, and is exact to five digits. */
    private static final double NARROWEST = 1e-5;

    final RiskRows rows;
    final Cuts cuts;
    final RiskCells cells;

    /** How many coefficients come before α: two, or none. */
    final int offset;

    /** Each coefficient's regressor, summed over the deaths. */
    final double[] sumsOverDeaths;

    final @Nullable LevelEvidence evidence;

    private final double[] priorMean;
    private final double[] priorSd;
    private final Supplier<CoxLikelihood> likelihoods;

    /** The part of a row that lies in one piece. */
    private record Part(int row, int piece, double from, double to, boolean event) {}

    /** Takes the priors of γ and its drift, or empty arrays. Each α has a standard normal prior. */
    HazardRegression(
            RiskRows rows, Cuts cuts, double[] switchMean, double[] switchSd, @Nullable LevelEvidence evidence) {
        this.evidence = evidence;
        this.rows = rows;
        this.cuts = cuts;
        offset = switchMean.length;
        priorMean = Arrays.copyOf(switchMean, offset + rows.columns.size());
        priorSd = IntStream.range(0, priorMean.length)
                .mapToDouble(j -> j < offset ? Math.max(NARROWEST, switchSd[j]) : 1)
                .toArray();
        cells = new RiskCells(rows, cuts, index(rows.start, rows.stop, rows.event));
        sumsOverDeaths = new double[priorMean.length];
        for (int row : cells.deadRows) {
            for (int j = 0; j < sumsOverDeaths.length; j++) {
                sumsOverDeaths[j] += regressor(j, row, cells.pieceAt[cells.leaves[row] / 2]);
            }
        }
        likelihoods = general();
    }

    private HazardRegression(HazardRegression other, double switchMean, double switchSd) {
        rows = other.rows;
        cuts = other.cuts;
        cells = other.cells;
        offset = other.offset;
        sumsOverDeaths = other.sumsOverDeaths;
        evidence = other.evidence;
        likelihoods = other.likelihoods;
        priorMean = other.priorMean.clone();
        priorSd = other.priorSd.clone();
        priorMean[0] = switchMean;
        priorSd[0] = Math.max(NARROWEST, switchSd);
    }

    /** Returns a copy with another normal prior of γ. An SD of 0 fixes it. */
    HazardRegression withSwitchPrior(double mean, double sd) {
        return new HazardRegression(this, mean, sd);
    }

    int dimension() {
        return priorMean.length;
    }

    /** Returns what multiplies the drift in a piece: from about −1/2 to 1/2, and 0 on average. */
    double lateness(int piece) {
        return (piece + 0.5) / cuts.pieces() - 0.5;
    }

    /** Returns the log hazard ratio of a switch in a piece. */
    double switchEffect(double[] coefficients, int piece) {
        return offset == 0 ? 0 : coefficients[0] + coefficients[1] * lateness(piece);
    }

    /** Returns what multiplies a coefficient in a row, while it is in a piece. */
    double regressor(int coefficient, int row, int piece) {
        return coefficient >= offset
                ? rows.columns.get(coefficient - offset)[row]
                : rows.switched[row] * (coefficient == 0 ? 1 : lateness(piece));
    }

    /** Returns the log prior density, up to a constant, of the coefficients from this one on. */
    double logPrior(double[] coefficients, int first) {
        double squares = 0;
        for (int j = first; j < priorMean.length; j++) {
            double z = (coefficients[j] - priorMean[j]) / priorSd[j];
            squares += z * z;
        }
        return -squares / 2;
    }

    void describe(ModelData into, Transition hazard) {
        ModelData.Rows all = into.new Rows(rows.scales);
        for (int i = 0; i < rows.size(); i++) {
            all.add(
                    rows.patient[i],
                    rows.start[i],
                    rows.stop[i],
                    rows.event[i],
                    rows.switched[i] == 1,
                    rows.regressors(i));
        }
        all.putAs(hazard, hazard.symbol() + "_effect");
        if (evidence != null) {
            into.put(hazard.symbol() + "_prior_vague_shape", evidence.vague.shape());
            into.put(hazard.symbol() + "_prior_vague_rate", evidence.vague.rate());
        }
    }

    void drawPrior(double[] coefficients, ContinuousSampler normal) {
        Arrays.setAll(coefficients, j -> priorMean[j] + priorSd[j] * normal.sample());
    }

    /** Returns a search that has found the posterior's mode. */
    Newton mode() {
        return findMode()
                .orElseThrow(() -> new NotEstimableException(
                        "the posterior of the hazards' coefficients has no mode that can be found"));
    }

    /** Does the same from the mode under another mean of γ's prior. The mode moves by about its covariance with γ, times the pull of the change. */
    Newton modeNear(Newton known, double knownMean) {
        double pull = (priorMean[0] - knownMean) / (priorSd[0] * priorSd[0]);
        double[] start = new double[dimension()];
        Arrays.setAll(start, j -> known.coefficient(j) + known.covariance(j, 0) * pull);
        return findMode(start).orElseGet(this::mode);
    }

    /** Returns the partial likelihood in its general form, with the switchers' rows split at the cuts. */
    Likelihood partialLikelihood() {
        return likelihoods.get();
    }

    /** Returns a search for the posterior's mode, if it converged. */
    Optional<Newton> findMode() {
        return findMode(priorMean);
    }

    private Optional<Newton> findMode(double[] start) {
        Likelihood partial = partialLikelihood();
        Newton newton = new Newton(new Likelihood() {
            @Override
            public int dimension() {
                return priorMean.length;
            }

            @Override
            public double evaluate(double[] coefficients, double[] score, double[] information) {
                double value = partial.evaluate(coefficients, score, information);
                value += evidence == null ? 0 : evidence.add(HazardRegression.this, coefficients, score, information);
                for (int j = 0; j < priorMean.length; j++) {
                    score[j] -= (coefficients[j] - priorMean[j]) / (priorSd[j] * priorSd[j]);
                    information[j * priorMean.length + j] += 1 / (priorSd[j] * priorSd[j]);
                }
                return value + logPrior(coefficients, 0);
            }
        });
        return newton.maximise(start) == Newton.Ending.CONVERGED ? Optional.of(newton) : Optional.empty();
    }

    private Supplier<CoxLikelihood> general() {
        List<Part> parts = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            split(i, parts);
        }
        double[] start = new double[parts.size()];
        double[] stop = new double[start.length];
        boolean[] event = new boolean[start.length];
        double[][] columns = new double[dimension()][start.length];
        for (int k = 0; k < event.length; k++) {
            Part part = parts.get(k);
            start[k] = part.from();
            stop[k] = part.to();
            event[k] = part.event();
            for (int j = 0; j < columns.length; j++) {
                columns[j][k] = regressor(j, part.row(), part.piece());
            }
        }
        RiskIndex split = index(start, stop, event);
        Standardised x = Standardised.asGiven(columns, event.length);
        return () -> new CoxLikelihood(split, event, cells.deadRows.length, x.withIntercept[0], x, true);
    }

    private void split(int row, List<Part> parts) {
        int last = cuts.pieceOf(rows.stop[row]);
        double from = rows.start[row];
        for (int j = rows.switched[row] == 1 ? 0 : last; j <= last; j++) {
            double to = j == last ? rows.stop[row] : cuts.end(j);
            if (j == last || Times.before(from, to)) {
                parts.add(new Part(row, j, from, to, j == last && rows.event[row]));
                from = to;
            }
        }
    }

    private static RiskIndex index(double[] start, double[] stop, boolean[] event) {
        RiskIndex index = new RiskIndex(new int[stop.length], true);
        index.update(start, stop, event);
        return index;
    }
}
