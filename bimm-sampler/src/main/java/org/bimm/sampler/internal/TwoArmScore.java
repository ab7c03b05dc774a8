package org.bimm.sampler.internal;

/**
 * Solves the Cox score equation for a single 0/1 regressor, usually in one pass over the deaths.
 *
 * <p>With n₀ and n₁ at risk at a death, let u = (n₁eᵇ − n₀) / (n₁eᵇ + n₀) at a guess b. At b + δ this becomes
 * (u + τ) / (1 + uτ) with τ = tanh(δ/2), and the score equation says that these sum to D₁ − D₀. The sum is a power
 * series in τ whose coefficients are the sums of powers of u. Eight of them give the root and the information, with a
 * bound on the remainder; if that bound is not small enough, the guess moves and the pass is repeated.
 */
final class TwoArmScore {
    /** The relative error allowed in the information. That of the root is smaller still. */
    private static final double TOLERANCE = 1e-9;

    private static final double WIDEST_SERIES = 0.3;
    private static final int MAX_PASSES = 200;

    final double[] control;
    final double[] treated;
    int terms;
    int treatedDeaths;

    private final double[] powers = new double[8];
    private double slope;
    private double variance;

    TwoArmScore(int patients) {
        control = new double[patients + 1];
        treated = new double[patients + 1];
    }

    void clear() {
        terms = 0;
        treatedDeaths = 0;
    }

    /** Adds the deaths at one time. */
    void add(int controlAtRisk, int treatedAtRisk, int controlDead, int treatedDead, boolean efron) {
        int tied = controlDead + treatedDead;
        control[terms] = controlAtRisk;
        treated[terms] = treatedAtRisk;
        for (int step = 1; step < tied; step++) {
            double gone = efron ? (double) step / tied : 0;
            control[terms + step] = controlAtRisk - gone * controlDead;
            treated[terms + step] = treatedAtRisk - gone * treatedDead;
        }
        terms += tied;
        treatedDeaths += treatedDead;
    }

    /** Returns the log hazard ratio, or NaN if the likelihood is monotone. */
    double solve(double guess) {
        double beta = guess;
        double low = Double.NEGATIVE_INFINITY;
        double high = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < MAX_PASSES; pass++) {
            sumPowers(Math.exp(beta));
            double excess = powers[0] - (2 * treatedDeaths - terms);
            double newton = -excess / (terms - powers[1]);
            double tau = Math.abs(newton) < WIDEST_SERIES ? seriesRoot(newton) : Double.NaN;
            double step = Math.log((1 + tau) / (1 - tau));
            double cube = Math.abs(tau * tau * tau);
            if (Math.abs(tau) < WIDEST_SERIES && 20 * cube * cube * Math.abs(tau) * powers[7] < TOLERANCE * slope) {
                variance = 4 / (slope * (1 - tau * tau));
                return beta + step;
            }
            if (pass == 0 && isMonotone()) {
                break;
            }
            if (excess < 0) {
                low = beta;
            } else {
                high = beta;
            }
            beta += Math.abs(tau) < WIDEST_SERIES ? step : Math.copySign(1, -excess);
            beta = beta > low && beta < high ? beta : (low + high) / 2;
        }
        variance = Double.NaN;
        return Double.NaN;
    }

    double variance() {
        return variance;
    }

    private void sumPowers(double ratio) {
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        double s4 = 0;
        double s5 = 0;
        double s6 = 0;
        double s7 = 0;
        double s8 = 0;
        for (int e = 0; e < terms; e++) {
            double weighted = treated[e] * ratio;
            double u = (weighted - control[e]) / (weighted + control[e]);
            double u2 = u * u;
            double u3 = u2 * u;
            double u4 = u2 * u2;
            s1 += u;
            s2 += u2;
            s3 += u3;
            s4 += u4;
            s5 += u4 * u;
            s6 += u4 * u2;
            s7 += u4 * u3;
            s8 += u4 * u4;
        }
        powers[0] = s1;
        powers[1] = s2;
        powers[2] = s3;
        powers[3] = s4;
        powers[4] = s5;
        powers[5] = s6;
        powers[6] = s7;
        powers[7] = s8;
    }

    /** Solves Nτ + (1 − τ²) Σ (−τ)ᵏ sₖ₊₁ = D₁ − D₀ by Newton's method, and leaves the slope there. */
    private double seriesRoot(double start) {
        double tau = start;
        for (int iteration = 0; iteration < 20; iteration++) {
            double sum = 0;
            double derivative = 0;
            for (int k = powers.length - 1; k >= 0; k--) {
                derivative = -tau * derivative - sum;
                sum = powers[k] - tau * sum;
            }
            double shrink = 1 - tau * tau;
            slope = terms - 2 * tau * sum + shrink * derivative;
            double step = (terms * tau + shrink * sum - (2 * treatedDeaths - terms)) / slope;
            tau -= step;
            if (Math.abs(step) < 1e-10) {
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
