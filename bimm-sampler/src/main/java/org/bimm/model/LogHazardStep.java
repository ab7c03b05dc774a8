package org.bimm.model;

import java.util.Arrays;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Stats;
import org.bimm.model.internal.Acceptance;
import org.bimm.model.internal.AdaptiveDirections;
import org.bimm.survival.internal.Columns;

/**
 * Metropolis-within-Gibbs on one hazard's log rates and hyperparameters: a step proposes a new common level from
 * the likelihood, and then makes one normal random-walk move along each of the {@link AdaptiveDirections}.
 * A log rate x adds events · x − exposure · exp(x) to the log posterior.
 */
final class LogHazardStep {
    /** The log of about 1e150. A wide prior can draw log rates beyond it, whose rates would overflow or underflow. */
    private static final double LOG_LIMIT = 345;

    private static final double DEGREES_OF_FREEDOM = 4;

    private final Transition hazard;
    private final CheckedPrior prior;
    private final int pieces;
    private final int firstRate;
    private final int firstHyperparameter;
    private final UniformRandomProvider random;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final AdaptiveDirections directions;
    private final Acceptance acceptance = new Acceptance();
    private final Acceptance levelAcceptance = new Acceptance();
    private final GammaVariates gamma;
    private final double[] level;
    private final double[] events;
    private final double[] exposure;
    private final double[] point;
    private final double[] rates;
    private final double[] proposal;
    private final double[] proposedRates;
    private final double[] scratch;
    private double logPrior = Double.NEGATIVE_INFINITY;

    LogHazardStep(
            Transition hazard,
            CheckedPrior prior,
            int pieces,
            int firstHyperparameter,
            int hyperparameters,
            UniformRandomProvider random) {
        this.hazard = hazard;
        this.prior = prior;
        this.pieces = pieces;
        this.firstHyperparameter = firstHyperparameter;
        this.random = random;
        firstRate = hazard.index(0, pieces);
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        events = new double[pieces];
        exposure = new double[pieces];
        rates = new double[pieces];
        Arrays.fill(rates, Double.NaN);
        proposedRates = new double[pieces];
        point = new double[pieces + hyperparameters];
        proposal = new double[point.length];
        scratch = new double[point.length];
        gamma = new GammaVariates(random);
        level = new double[point.length];
        Arrays.fill(level, 0, pieces, 1);
        directions = levelAndTrend(level, pieces);
    }

    /**
     * Keeps moves of the common level and of a linear trend. Random walks of the first and second order leave those free,
     * however stiff they are, and moves along the coordinates would take thousands of steps to find that out.
     */
    private static AdaptiveDirections levelAndTrend(double[] level, int pieces) {
        double[] trend = new double[level.length];
        for (int j = 0; j < pieces; j++) {
            trend[j] = (2.0 * j + 1) / pieces - 1;
        }
        return pieces > 2 ? new AdaptiveDirections(level, trend) : new AdaptiveDirections(level);
    }

    Transition hazard() {
        return hazard;
    }

    /** Returns the log prior density of this hazard's part of any state. */
    double logPriorOf(double[] state) {
        double[] own = new double[point.length];
        Arrays.setAll(own, i -> i < pieces ? Math.log(state[firstRate + i]) : state[firstHyperparameter + i - pieces]);
        return prior.logDensity(own, scratch);
    }

    void init(double[] state) {
        drawFromPrior();
        write(state);
    }

    void step(double[] state, SufficientStatistics data) {
        boolean hasData = false;
        for (int j = 0; j < pieces; j++) {
            events[j] = data.weightedEvents(hazard, j);
            exposure[j] = data.exposure(hazard, j);
            hasData |= events[j] != 0 || exposure[j] != 0;
        }
        if (!hasData) {
            init(state);
            return;
        }
        read(state);
        if (logPrior == Double.NEGATIVE_INFINITY) {
            // A state outside the support has posterior probability zero, so replacing it keeps the posterior
            // invariant.
            drawFromPrior();
        }
        redrawLevel();
        for (int k = 0; k < directions.count(); k++) {
            directions.adaptScale(
                    k, move(directions.direction(k), directions.scale(k) * normal.sample(), 0, acceptance));
        }
        directions.endSweep(point);
        write(state);
    }

    void endWarmup() {
        directions.freeze();
        acceptance.reset();
        levelAcceptance.reset();
    }

    /** Adds the rates of the moves that have been tried. */
    void addAcceptanceRates(Map<String, Double> all) {
        if (!Double.isNaN(acceptance.rate())) {
            all.put(hazard.symbol(), acceptance.rate());
        }
        if (!Double.isNaN(levelAcceptance.rate())) {
            all.put(hazard.symbol() + "_level", levelAcceptance.rate());
        }
    }

    /**
     * Proposes a common factor for all the rates, about the one that maximises the likelihood. A random walk would need many steps to
     * follow a large change of the exposure, and this needs one. The proposal has Student tails, so that a state far out is left at once.
     */
    private void redrawLevel() {
        double observed = Stats.sum(events);
        double expected = Columns.dot(exposure, rates);
        if (observed >= 1 && expected > 0 && expected < Double.POSITIVE_INFINITY) {
            double scale = 1 / Math.sqrt(observed);
            double current = Math.log(expected / observed) / scale;
            double proposed = normal.sample() / Math.sqrt(gamma.next(DEGREES_OF_FREEDOM / 2, DEGREES_OF_FREEDOM / 2));
            move(level, (proposed - current) * scale, logStudent(current) - logStudent(proposed), levelAcceptance);
        }
    }

    private static double logStudent(double t) {
        return -(DEGREES_OF_FREEDOM + 1) / 2 * Math.log1p(t * t / DEGREES_OF_FREEDOM);
    }

    /** Proposes a move, accepts or rejects it, and returns the log of its Metropolis ratio. */
    private double move(double[] direction, double distance, double logProposalRatio, Acceptance tally) {
        for (int i = 0; i < point.length; i++) {
            proposal[i] = point[i] + distance * direction[i];
        }
        double proposedLogPrior = prior.logDensity(proposal, scratch);
        double logRatio = proposedLogPrior - logPrior + logProposalRatio;
        for (int j = 0; j < pieces; j++) {
            proposedRates[j] = direction[j] == 0 ? rates[j] : rate(proposal[j]);
            // Summing differences keeps one piece with a huge rate from hiding the others in rounding error.
            logRatio += events[j] * (proposal[j] - point[j]) - exposure[j] * (proposedRates[j] - rates[j]);
        }
        if (tally.count(logRatio >= 0 || random.nextDouble() < Math.exp(logRatio))) {
            System.arraycopy(proposal, 0, point, 0, point.length);
            System.arraycopy(proposedRates, 0, rates, 0, pieces);
            logPrior = proposedLogPrior;
        }
        return logRatio;
    }

    private void drawFromPrior() {
        logPrior = prior.draw(point, scratch, random);
        for (int j = 0; j < pieces; j++) {
            rates[j] = rate(point[j]);
        }
    }

    /** Takes up whatever the caller has changed. The other log rates are kept, since log(exp(x)) need not be x. */
    private void read(double[] state) {
        boolean changed = false;
        boolean finite = true;
        for (int i = 0; i < point.length; i++) {
            if (i < pieces && state[firstRate + i] != rates[i]) {
                rates[i] = state[firstRate + i];
                point[i] = Math.log(rates[i]);
                changed = true;
            } else if (i >= pieces && state[firstHyperparameter + i - pieces] != point[i]) {
                point[i] = state[firstHyperparameter + i - pieces];
                changed = true;
            }
            finite &= Double.isFinite(point[i]);
        }
        if (changed) {
            logPrior = finite ? prior.logDensity(point, scratch) : Double.NEGATIVE_INFINITY;
        }
    }

    private void write(double[] state) {
        System.arraycopy(rates, 0, state, firstRate, pieces);
        System.arraycopy(point, pieces, state, firstHyperparameter, point.length - pieces);
    }

    /** Returns exp(x), kept positive and finite. Above the limit it follows the tangent, so the likelihood still falls. */
    private static double rate(double x) {
        return x > LOG_LIMIT ? Math.exp(LOG_LIMIT) * (1 + x - LOG_LIMIT) : Math.exp(x < -LOG_LIMIT ? -LOG_LIMIT : x);
    }
}
