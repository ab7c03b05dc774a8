package org.bimm.diagnostics;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.bimm.InvalidInputException;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Lazy;
import org.bimm.internal.Stats;

/**
 * One variable's summaries and convergence diagnostics, as defined by Vehtari, Gelman, Simpson, Carpenter and Bürkner
 * (2021) and computed by R's {@code posterior}. Every diagnostic is NaN, meaning undefined, if the draws are constant,
 * too few, or not all finite.
 */
public final class Variable {
    private static final double ONE_SD_BELOW = 0.1586553;

    /** In standard deviations from the mean. */
    private static final double FAR_OUT = 5;

    private final String name;
    private final double[] values;
    private final int chains;
    private final double[] sorted;
    private final boolean finite;
    private final double mean;
    private final double sd;
    private final double rhat;
    private final double bulkTime;
    private final double essTail;
    private final int splitSize;
    /** Each ESS costs several passes over the draws, and its Monte Carlo error needs it again. */
    private final Map<Double, Double> essOfQuantiles = new ConcurrentHashMap<>();

    private final Lazy<Double> essOfMean;
    private final Lazy<Double> paretoK;

    Variable(String name, double[] values, int chains, NormalScores scores) {
        this.name = name;
        this.values = values;
        this.chains = chains;
        splitSize = values.length / chains / 2 * 2 * chains;
        finite = allFinite(values);
        mean = finite ? Stats.mean(values) : Double.NaN;
        sd = Stats.sd(values);
        sorted = new double[values.length];
        Arrays.fill(sorted, Double.NaN);
        int[] order = finite ? IndexSort.of(values) : new int[0];
        for (int k = 0; k < order.length; k++) {
            sorted[k] = values[order[k]];
        }
        if (isUsable()) {
            double[] kept = SplitChains.kept(values, chains);
            order = kept.length == values.length ? order : IndexSort.of(kept);
            SplitChains bulk = SplitChains.of(scores.of(kept, order), chains);
            rhat = Math.max(
                    bulk.rhat(),
                    SplitChains.of(scores.ofDistances(kept, order, quantile(0.5)), chains)
                            .rhat());
            bulkTime = bulk.autocorrelationTime();
            essTail = Math.min(essQuantile(0.05), essQuantile(0.95));
        } else {
            rhat = Double.NaN;
            bulkTime = Double.NaN;
            essTail = Double.NaN;
        }
        essOfMean = new Lazy<>(() -> ess(values));
        paretoK = new Lazy<>(() -> ParetoTail.heavier(sorted, essForTails()));
    }

    /** Returns the variable's name. */
    public String name() {
        return name;
    }

    /** Returns whether every draw is finite. */
    public boolean isFinite() {
        return finite;
    }

    /** Returns whether all draws are the same finite number. */
    public boolean isConstant() {
        return sorted[0] == sorted[sorted.length - 1];
    }

    /** Returns the mean of all draws; NaN unless they are finite. */
    public double mean() {
        return mean;
    }

    /** Returns their standard deviation; NaN unless they are finite. */
    public double sd() {
        return sd;
    }

    /** Returns a quantile of them (R's type 7); NaN unless they are finite. */
    public double quantile(double probability) {
        if (!(probability >= 0 && probability <= 1)) {
            throw new InvalidInputException("The probability is " + probability + ": use one from 0 to 1.");
        }
        return Stats.quantile(sorted, probability);
    }

    /** Returns the larger of the rank-normalised split R-hats of the draws and of their distances from the median. */
    public double rhat() {
        return rhat;
    }

    /** Returns the effective sample size of the rank-normalised draws. Every ESS is capped at S·log₁₀(S) for S draws. */
    public double essBulk() {
        return capped(bulkTime);
    }

    /** Returns whether the draws are so antithetic that {@link #essBulk} was capped. */
    public boolean isEssCapped() {
        return bulkTime < 1 / Math.log10(splitSize);
    }

    /** Returns the smaller of the effective sample sizes of the 5% and 95% quantiles. */
    public double essTail() {
        return essTail;
    }

    /** Returns the effective sample size of the mean. */
    public double essMean() {
        return essOfMean.get();
    }

    /** Returns the effective sample size of a quantile. */
    public double essQuantile(double probability) {
        return essOfQuantiles.computeIfAbsent(probability, unused -> {
            double bound = quantile(probability == 1 ? 1 - 0.5 / values.length : probability);
            double[] below = new double[values.length];
            for (int k = 0; k < below.length; k++) {
                // The sign bit stands in for a comparison, whose branch would be mispredicted half the time at the
                // median.
                below[k] = (double) (~Double.doubleToRawLongBits(bound - values[k] + 0.0) >>> 63);
            }
            return ess(below);
        });
    }

    /**
     * Returns the effective sample size of the mean, from the spread of the chains' means and not from autocorrelation. It suits many short chains.
     */
    public double essAcrossChains() {
        return essAcrossChains(values, chains);
    }

    static double essAcrossChains(double[] values, int chains) {
        int length = values.length / chains;
        double[] means = new double[chains];
        Arrays.setAll(means, c -> Stats.mean(Arrays.copyOfRange(values, c * length, (c + 1) * length)));
        return Math.min(
                chains * Stats.variance(values) / Stats.variance(means), values.length * Math.log10(values.length));
    }

    /**
     * Returns nested R-hat, as {@code posterior::rhat_nested} does. Consecutive chains form a superchain.
     *
     * @throws InvalidInputException unless there are at least two superchains, and they divide the chains equally
     */
    public double rhatNested(int superchains) {
        return nested(superchains).value();
    }

    /**
     * Returns the shape of a generalised Pareto distribution fitted to the heavier of the two tails, as {@code posterior::pareto_khat} does for a matrix of chains. A tail of
     * shape k has moments only of orders below 1/k.
     */
    public double paretoK() {
        return paretoK.get();
    }

    /** Returns the Monte Carlo error of the mean. */
    public double mcseMean() {
        return sd() / Math.sqrt(essMean());
    }

    /** Returns the Monte Carlo error of the standard deviation, by the delta method from that of the variance. */
    public double mcseSd() {
        double[] squares = new double[values.length];
        for (int k = 0; k < squares.length; k++) {
            squares[k] = (values[k] - mean) * (values[k] - mean);
        }
        double spread = Stats.variance(squares) * (squares.length - 1) / squares.length;
        return Math.sqrt(spread / ess(squares) / (4 * Stats.mean(squares)));
    }

    /** Returns the Monte Carlo error of a quantile: half the width of the central 68% of its order statistics. */
    public double mcseQuantile(double probability) {
        double ess = essQuantile(probability);
        if (Double.isNaN(ess)) {
            return Double.NaN;
        }
        BetaDistribution position =
                new BetaDistribution(null, ess * probability + 1, ess * (1 - probability) + 1, 1e-12);
        int low = (int) Math.max(1, Math.floor(position.inverseCumulativeProbability(ONE_SD_BELOW) * sorted.length));
        int high = (int) Math.min(
                sorted.length, Math.ceil(position.inverseCumulativeProbability(1 - ONE_SD_BELOW) * sorted.length));
        return (sorted[high - 1] - sorted[low - 1]) / 2;
    }

    /** Returns a chain's autocorrelation at every lag from 0, by FFT. Chains count from 0. */
    public double[] autocorrelation(int chain) {
        int iterations = values.length / chains;
        double[] own =
                Arrays.copyOfRange(values, Objects.checkIndex(chain, chains) * iterations, (chain + 1) * iterations);
        Autocovariance.centre(own);
        double[] covariance = new Autocovariance(new double[][] {own}).allLags();
        return Arrays.stream(covariance).map(value -> value / covariance[0]).toArray();
    }

    NestedRhat nested(int superchains) {
        return NestedRhat.of(values, chains, superchains);
    }

    double smallerEss() {
        return Double.isNaN(essTail) ? essBulk() : Math.min(essBulk(), essTail);
    }

    /**
     * Returns whether the Pareto k is over 1/2 by more than its standard error, (1 + k)/√m for m effective draws in the tail. Ties and second modes
     * can also raise k, so some draw must lie far out too.
     */
    boolean isHeavyTailed() {
        if (!(Math.max(sorted[sorted.length - 1] - mean, mean - sorted[0]) > FAR_OUT * sd())) {
            return false;
        }
        double effective =
                ParetoTail.lengthForDraws(values.length, essForTails()) * Math.min(1, essForTails() / values.length);
        return paretoK() > 0.5 + 1.5 / Math.sqrt(effective);
    }

    /** Returns whether some draw is not a whole number. Counts and indicators have gaps and repeats by nature. */
    boolean isContinuous() {
        return Arrays.stream(values).anyMatch(value -> value != Math.rint(value));
    }

    /** Chains too short to have a tail ESS are taken as independent draws. */
    private double essForTails() {
        return finite && values.length < 6 * chains ? values.length : essTail;
    }

    private double ess(double[] series) {
        return isUsable() ? capped(SplitChains.of(series, chains).autocorrelationTime()) : Double.NaN;
    }

    private double capped(double time) {
        return splitSize / Math.max(time, 1 / Math.log10(splitSize));
    }

    private boolean isUsable() {
        return finite && !isConstant() && values.length >= 4 * chains;
    }

    private static boolean allFinite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
