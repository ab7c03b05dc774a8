package org.bimm.survival;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.bimm.NotEstimableException;
import org.bimm.internal.Text;
import org.bimm.survival.internal.Newton;
import org.bimm.survival.internal.Standardised;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of a regression: coefficients and their covariance, or the reason that there are none. Regressors are
 * numbered as in the {@link Design}.
 *
 * <p>A coefficient whose likelihood is monotone has no estimate. The others have limits as it grows, and keep them.
 */
public final class RegressionFit {
    private final List<String> names;
    private final double[] coefficients;
    private final double[] variances;
    private final boolean[] diverged;
    private final double logLikelihood;
    private final @Nullable String failure;

    private RegressionFit(
            List<String> names,
            double[] coefficients,
            double[] variances,
            boolean[] diverged,
            double logLikelihood,
            @Nullable String failure) {
        this.names = names;
        this.coefficients = coefficients;
        this.variances = variances;
        this.diverged = diverged;
        this.logLikelihood = logLikelihood;
        this.failure = failure;
    }

    static RegressionFit failed(Design design, String reason) {
        return new RegressionFit(design.names(), new double[0], new double[0], new boolean[0], Double.NaN, reason);
    }

    /** Explains a search that did not converge. The design's regressors start at {@code offset} in the search. */
    static RegressionFit failed(Design design, Newton newton, Newton.Ending ending, int offset) {
        int culprit = newton.culprit() - offset;
        if (culprit < 0 || culprit >= design.names().size()) {
            return failed(design, "the likelihood has no maximum, as happens when there are too few distinct outcomes");
        }
        String name = Text.quote(design.names().get(culprit));
        return failed(
                design,
                ending == Newton.Ending.COLLINEAR
                        ? name
                                + " is collinear with the other regressors, or does not vary among those at risk together"
                        : monotone(name));
    }

    /** Takes a converged search, with coefficients and variances given on the standardised scale. */
    static RegressionFit of(
            Design design,
            Standardised x,
            Newton newton,
            int offset,
            IntToDoubleFunction coefficient,
            IntToDoubleFunction variance) {
        int p = x.scale.length;
        double[] coefficients = new double[p];
        double[] variances = new double[p];
        boolean[] diverged = new boolean[p];
        for (int j = 0; j < p; j++) {
            coefficients[j] = coefficient.applyAsDouble(j) / x.scale[j];
            variances[j] = variance.applyAsDouble(j) / (x.scale[j] * x.scale[j]);
            diverged[j] = newton.diverges(offset + j);
        }
        return new RegressionFit(design.names(), coefficients, variances, diverged, newton.logLikelihood(), null);
    }

    /** Returns why the fit as a whole failed, if it did. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** Returns why this coefficient has no estimate, if it has none. */
    public Optional<String> problem(int regressor) {
        return failure == null && diverged[regressor]
                ? Optional.of(monotone(Text.quote(names.get(regressor))))
                : failure();
    }

    /** Returns the names of the regressors whose coefficients are infinite. */
    public List<String> separated() {
        List<String> found = new ArrayList<>();
        for (int j = 0; j < diverged.length; j++) {
            if (diverged[j]) {
                found.add(names.get(j));
            }
        }
        return found;
    }

    /**
     * Returns a coefficient.
     *
     * @throws NotEstimableException if it has a {@link #problem}
     */
    public double coefficient(int regressor) {
        require(regressor);
        return coefficients[regressor];
    }

    /**
     * Returns a coefficient's standard error.
     *
     * @throws NotEstimableException if it has a {@link #problem}
     */
    public double standardError(int regressor) {
        require(regressor);
        return Math.sqrt(variances[regressor]);
    }

    /** Returns the largest log-likelihood, for a Weibull fit up to a constant of the data; NaN if the fit failed. */
    public double logLikelihood() {
        return logLikelihood;
    }

    private void require(int regressor) {
        Optional<String> problem = problem(regressor);
        if (problem.isPresent()) {
            throw new NotEstimableException(problem.get());
        }
    }

    private static String monotone(String name) {
        return "the likelihood is monotone in " + name + " (it separates the outcomes), so its coefficient is infinite";
    }
}
