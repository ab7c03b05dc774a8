package org.bimm.sampler.internal.posterior.shared;

import java.util.List;
import org.bimm.hazard.Cuts;
import org.bimm.model.GammaPrior;
import org.bimm.survival.internal.Columns;

/**
 * How evidence on the level of λ, from a cohort or an informative prior, bears on a {@link HazardRegression}'s coefficients. The partial
 * likelihood ignores that level, so this is a separate factor. The coefficients set each piece's weighted exposure E. With d deaths, a Gamma(a, b) prior in place of a vague Gamma(a₀, b₀) multiplies
 * their posterior by (b₀ + E)^(a₀ + d) / (b + E)^(a + d). Immutable.
 */
final class LevelEvidence {
    final GammaPrior vague;
    private final List<GammaPrior> informed;
    private final int[] deaths;

    LevelEvidence(GammaPrior vague, List<GammaPrior> informed, RiskRows rows, Cuts cuts) {
        this.vague = vague;
        this.informed = informed;
        deaths = rows.eventsIn(cuts);
    }

    /** Returns the log of that factor. */
    double logFactor(double[] exposure) {
        double sum = 0;
        for (int j = 0; j < deaths.length; j++) {
            sum += (vague.shape() + deaths[j]) * Math.log(vague.rate() + exposure[j])
                    - (informed.get(j).shape() + deaths[j])
                            * Math.log(informed.get(j).rate() + exposure[j]);
        }
        return sum;
    }

    /**
     * Returns the derivative of that log with respect to the power of both priors. Its derivative with respect to the power of the
     * likelihood is the log itself less this, up to a constant.
     */
    double slopeInPriorPower(double[] exposure) {
        double sum = 0;
        for (int j = 0; j < deaths.length; j++) {
            sum += slope(vague, deaths[j], exposure[j]) - slope(informed.get(j), deaths[j], exposure[j]);
        }
        return sum;
    }

    /** The derivative of (αa + d)·log(αb + E) at α = 1. */
    private static double slope(GammaPrior prior, int deaths, double exposure) {
        double rate = prior.rate() + exposure;
        return prior.shape() * Math.log(rate) + (prior.shape() + deaths) * prior.rate() / rate;
    }

    /** Returns the same at these coefficients, and adds its derivatives to a score and an information. */
    double add(HazardRegression model, double[] coefficients, double[] score, double[] information) {
        int p = coefficients.length;
        double[] exposure = new double[deaths.length];
        double[] z = new double[p];
        for (int j = 0; j < deaths.length; j++) {
            double[] first = new double[p];
            double[] second = new double[p * p];
            for (int i = 0; i < model.rows.size(); i++) {
                double time = model.cuts.overlap(j, model.rows.start[i], model.rows.stop[i]);
                if (time > 0) {
                    for (int a = 0; a < p; a++) {
                        z[a] = model.regressor(a, i, j);
                    }
                    double weight = time * Math.exp(Columns.dot(z, coefficients));
                    exposure[j] += weight;
                    for (int a = 0; a < p; a++) {
                        first[a] += weight * z[a];
                        for (int b = 0; b < p; b++) {
                            second[a * p + b] += weight * z[a] * z[b];
                        }
                    }
                }
            }
            double loose = vague.rate() + exposure[j];
            double tight = informed.get(j).rate() + exposure[j];
            double slope =
                    (vague.shape() + deaths[j]) / loose - (informed.get(j).shape() + deaths[j]) / tight;
            double bend = (informed.get(j).shape() + deaths[j]) / (tight * tight)
                    - (vague.shape() + deaths[j]) / (loose * loose);
            for (int a = 0; a < p; a++) {
                score[a] += slope * first[a];
                for (int b = 0; b < p; b++) {
                    information[a * p + b] -= slope * second[a * p + b] + bend * first[a] * first[b];
                }
            }
        }
        return logFactor(exposure);
    }
}
