package org.bimm.sampler.internal.refit;

import java.util.Arrays;

/**
 * Solves the Cox score equation for a single 0/1 regressor, usually in one pass over the deaths.
 *
 * <p>With n₀ control and n₁ experimental patients at risk at a death, let u = (n₁eᵇ − n₀) / (n₁eᵇ + n₀) at a guess b of
 * the log hazard ratio. At b + δ this becomes u + τ(1 − u²) / (1 + uτ), with τ = tanh(δ/2). The score equation says
 * that these sum to D₁ − D₀, the difference between the arms' numbers of deaths. The sum is a power series in τ whose
 * coefficients come from the sums of powers of u. Eight powers give the root and the information, with a bound on the
 * remainder. If that bound is too large, the guess is updated and the pass repeated.
 */
final class TwoArmScore {
    static final int POWERS = 8;

    /** The relative error allowed in the information. That of the root is smaller still. */
    private static final double TOLERANCE = 1e-9;

    private static final double WIDEST_SERIES = 0.3;
    private static final int MAX_PASSES = 200;

    final double[] control;
    final double[] treated;
    final double[] powers = new double[POWERS];
    int terms;
    int treatedDeaths;

    private final PowerSums sums;

    private double beta;
    private double ratio = 1;
    private double step;
    private double slope;
    private double variance = Double.NaN;

    TwoArmScore(int patients) {
        sums = new PowerSums(patients);
        control = new double[patients + 1];
        treated = new double[patients + 1];
    }

    /** Returns u for a death with these patients at risk, at this hazard ratio. */
    static double imbalance(double controlAtRisk, double treatedAtRisk, double ratio) {
        double weighted = treatedAtRisk * ratio;
        return (weighted - controlAtRisk) / (weighted + controlAtRisk);
    }

    void clear(double guess) {
        ratio = guess == beta ? ratio : Math.exp(guess);
        beta = guess;
        Arrays.fill(powers, 0);
        terms = 0;
        treatedDeaths = 0;
    }

    /** Adds one death, and leaves it to the caller to count its arm. */
    void add(double controlAtRisk, double treatedAtRisk) {
        control[terms] = controlAtRisk;
        treated[terms++] = treatedAtRisk;
    }

    /** Adds the deaths at one time. */
    void add(double controlAtRisk, double treatedAtRisk, int controlDead, int treatedDead, boolean efron) {
        int tied = controlDead + treatedDead;
        control[terms] = controlAtRisk;
        treated[terms] = treatedAtRisk;
        for (int k = 1; k < tied; k++) {
            double gone = efron ? (double) k / tied : 0;
            control[terms + k] = controlAtRisk - gone * controlDead;
            treated[terms + k] = treatedAtRisk - gone * treatedDead;
        }
        terms += tied;
        treatedDeaths += treatedDead;
    }

    /** Returns the log hazard ratio, or NaN if the likelihood is monotone. */
    double solve() {
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            sums.compute(control, treated, terms, ratio, powers);
            double root = solveNearby();
            if (!Double.isNaN(root)) {
                return root;
            }
            if (pass == 0 && isMonotone()) {
                break;
            }
            if (excess() < 0) {
                low = beta;
            } else {
                high = beta;
            }
            beta += Double.isNaN(step) ? Math.copySign(1, -excess()) : step;
            beta = beta > low && beta < high ? beta : (low + high) / 2;
            ratio = Math.exp(beta);
        }
        variance = Double.NaN;
        return Double.NaN;
    }

    /** Returns the root from the sums as they stand, or NaN if it is too far off for the series to be sure of it. */
    double solveNearby() {
        double newton = -excess() / (terms - powers[1]);
        double tau = Math.abs(newton) < WIDEST_SERIES ? seriesRoot(newton) : Double.NaN;
        step = Math.abs(tau) < WIDEST_SERIES ? Math.log((1 + tau) / (1 - tau)) : Double.NaN;
        double cube = Math.abs(tau * tau * tau);
        variance = 4 / (slope * (1 - tau * tau));
        // Within the widest series, the slope's remainder is at most (8 + 14|τ|)·|τ|⁷·Σ(1 − u²)u⁶.
        double remainder = (8 + 14 * Math.abs(tau)) * cube * cube * Math.abs(tau) * (powers[5] - powers[7]);
        return remainder < TOLERANCE * slope ? beta + step : Double.NaN;
    }

    /** Returns the root that {@link #solveNearby} was not sure of, or the last guess if it found none. */
    double betterGuess() {
        return Double.isNaN(step) ? beta : beta + step;
    }

    /** Adds one death's share to the sums of the last pass, or with sign −1 takes it away. */
    void count(double controlAtRisk, double treatedAtRisk, int sign) {
        double u = imbalance(controlAtRisk, treatedAtRisk, ratio);
        double power = sign;
        for (int k = 0; k < powers.length; k++) {
            power *= u;
            powers[k] += power;
        }
    }

    /** Changes the number of control patients at risk at one death, and the sums of the last pass with it. */
    void changeControls(int term, int change) {
        count(control[term], treated[term], -1);
        control[term] += change;
        count(control[term], treated[term], 1);
    }

    private double excess() {
        return powers[0] - (2 * treatedDeaths - terms);
    }

    double variance() {
        return variance;
    }

    /** Solves s₁ + τ·Σ (−τ)ᵏ qₖ = D₁ − D₀, with qₖ = sₖ − sₖ₊₂, by Newton's method, and leaves the slope there. */
    private double seriesRoot(double start) {
        double q0 = terms - powers[1];
        double q1 = powers[0] - powers[2];
        double q2 = powers[1] - powers[3];
        double q3 = powers[2] - powers[4];
        double q4 = powers[3] - powers[5];
        double q5 = powers[4] - powers[6];
        double q6 = powers[5] - powers[7];
        double excess = excess();
        // The second-order term usually leaves two steps to take.
        double tau = start + q1 / q0 * start * start;
        for (int iteration = 0; iteration < 20; iteration++) {
            double square = tau * tau;
            double fourth = square * square;
            double sum = (q0 - tau * q1) + square * (q2 - tau * q3) + fourth * ((q4 - tau * q5) + square * q6);
            slope = (q0 - 2 * tau * q1)
                    + square * (3 * q2 - 4 * tau * q3)
                    + fourth * ((5 * q4 - 6 * tau * q5) + 7 * square * q6);
            double move = (excess + tau * sum) / slope;
            tau -= move;
            if (iteration >= 1 && Math.abs(move) < 1e-10) {
                return tau;
            }
        }
        return Double.NaN;
    }

    /** A maximum needs a death in each arm while someone in the other is at risk. */
    private boolean isMonotone() {
        int onlyTreated = 0;
        int anyTreated = 0;
        for (int e = 0; e < terms; e++) {
            onlyTreated += control[e] == 0 ? 1 : 0;
            anyTreated += treated[e] > 0 ? 1 : 0;
        }
        return treatedDeaths <= onlyTreated || treatedDeaths >= anyTreated;
    }
}
