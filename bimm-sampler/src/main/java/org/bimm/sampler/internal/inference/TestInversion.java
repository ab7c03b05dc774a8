package org.bimm.sampler.internal.inference;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.Interpolation;
import org.bimm.internal.Lazy;
import org.bimm.internal.Stats;
import org.bimm.stage.Pooling;

/**
 * The estimate and interval where imputation uses the hazard ratio. If b is the true log hazard ratio, imputing with it
 * gives a trial whose pooled estimate is b up to its pooled error. So z(b) = (pooled estimate − b) / pooled SE is standard
 * normal at the truth: the estimate is its root, and the interval is where |z| stays below the critical value. If the pooled
 * interval is not symmetric, the SE is taken from the half of it that faces b.
 *
 * <p>A draw keeps its random numbers as b changes, so the error of a few draws' z is much the same at every b. The search
 * therefore runs on a pilot of the draws, and is corrected by one fit of them all, at the pilot's root.
 */
final class TestInversion {
    private static final double FARTHEST = FallingCurve.FARTHEST;

    /** In z, so this share of a standard error. */
    private static final double TOLERANCE = 2e-3;

    /** The pilot's own root need not be nearer than its Monte Carlo error. */
    private static final double ROUGH_TOLERANCE = 0.02;

    /** The posterior's quantiles are drawn through every point tried, and some are tried this near to each of these z. */
    private static final double[] KNOTS = {-1, 1, -3, 3};

    private static final double KNOT_TOLERANCE = 0.25;

    /** Points nearer than this in z would only add noise to the quantiles. */
    private static final double LEAST_SPACING = 0.05;

    private final Refitter refitter;
    private final int pilot;
    private final Pooling pooling;
    private final double level;
    private final double critical;

    /** The pilot's fits at each b tried, and their corrected pooling where enough of them have an estimate. */
    private final NavigableMap<Double, DrawFits> tried = new TreeMap<>();

    private final Map<Double, Optional<Estimate>> corrected = new HashMap<>();
    private final FallingCurve search = new FallingCurve(this::z, tried.navigableKeySet());

    // From the pilot to all draws: the shift of the mean in SDs between draws, and the factor on that variance.
    private double shift;
    private double betweenFactor = 1;

    TestInversion(Refitter refitter, Pooling pooling, double level) {
        this.pooling = pooling;
        this.level = level;
        critical = Stats.criticalValue(level);
        this.refitter = refitter;
        pilot = refitter.imputation().pilot();
    }

    Inferred infer() {
        double first = roughRoot();
        DrawFits fits = refitter.at(first, first).requireEnough();
        correct(first, fits);
        double root = root(first, TOLERANCE);
        Estimate estimate = estimate(root);
        double feedback = Double.isNaN(estimate.standardError())
                ? 1 / (1 - Math.min(0.99, refitter.meanFit().slope()))
                : estimate.standardError() / fits.pool(pooling, level).standardError();
        boolean firm = search.passesFirmly(root, estimate.logLower(), critical)
                && search.passesFirmly(root, estimate.logUpper(), -critical);
        return new Inferred(
                refitter, estimate, fits, true, feedback, firm, () -> curve(root), new Lazy<>(() -> quantiles(root)));
    }

    /** Returns the estimate alone, from the pilot. */
    double roughRoot() {
        return root(refitter.meanFit().logHazardRatio(), ROUGH_TOLERANCE);
    }

    private double root(double start, double tolerance) {
        double root = crossing(0, start, tolerance);
        if (Double.isNaN(root)) {
            throw new NotEstimableException(
                    "no hazard ratio reproduces itself when the switchers' times are imputed with it");
        }
        return root;
    }

    private void correct(double b, DrawFits fits) {
        DrawFits pilotFits = fits.first(pilot);
        tried.put(b, pilotFits);
        corrected.clear();
        Pooled few = pilotFits.pooled();
        Pooled all = fits.pooled();
        if (few.between() > 0) {
            shift = (all.estimate() - few.estimate()) / Math.sqrt(few.between());
            betweenFactor = all.between() / few.between();
        }
    }

    /** A limit that does not exist is infinite. */
    private Estimate estimate(double root) {
        // With this point known, the interval holds 1 just when the test does not reject.
        double pValue = Stats.pValue(z(0));
        double lower = crossing(critical, root, TOLERANCE);
        double upper = crossing(-critical, root, TOLERANCE);
        return new Estimate(
                root,
                (upper - lower) / (2 * critical),
                Double.isNaN(lower) ? Double.NEGATIVE_INFINITY : lower,
                Double.isNaN(upper) ? Double.POSITIVE_INFINITY : upper,
                pValue);
    }

    /** Returns the pooled estimate at each b tried, which traces g. */
    private synchronized SearchCurve curve(double root) {
        List<Double> points = List.copyOf(tried.keySet());
        return new SearchCurve(
                SearchCurve.Kind.FIXED_POINT,
                points,
                points.stream()
                        .map(b -> pooled(b).map(Estimate::logHazardRatio).orElse(Double.NaN))
                        .toList(),
                List.of(root));
    }

    /** Returns b as a function of −z, through the points that keep it rising from the root outwards. */
    private synchronized Interpolation quantiles(double root) {
        NavigableMap<Double, Double> points = new TreeMap<>(Map.of(0.0, root));
        for (double knot : KNOTS) {
            if (Double.isNaN(crossing(-knot, root, KNOT_TOLERANCE))) {
                points.put(knot, Math.copySign(FARTHEST, knot));
            }
        }
        List<Double> outwards = tried.keySet().stream()
                .filter(b -> !Double.isNaN(z(b)))
                .sorted(Comparator.comparingDouble(b -> Math.abs(b - root)))
                .toList();
        for (double b : outwards) {
            double at = -z(b);
            Map.Entry<Double, Double> below = points.floorEntry(at);
            Map.Entry<Double, Double> above = points.ceilingEntry(at);
            if ((below == null || (below.getValue() < b && at - below.getKey() > LEAST_SPACING))
                    && (above == null || (b < above.getValue() && above.getKey() - at > LEAST_SPACING))) {
                points.put(at, b);
            }
        }
        return Interpolation.of(points);
    }

    private Optional<Estimate> pooled(double b) {
        return corrected.computeIfAbsent(b, unused -> {
            DrawFits few = tried.computeIfAbsent(b, alsoUnused -> refitter.pilotAt(b, guess(b), pilot));
            return few.pooled().speaksFor(pilot)
                    ? Optional.of(few.adjusted(shift, betweenFactor).pool(pooling, level))
                    : Optional.empty();
        });
    }

    /** Goes on from the nearest b that has been fitted, or at first from the centre. */
    private double guess(double b) {
        PosteriorMeanFit meanFit = refitter.meanFit();
        return tried.entrySet().stream()
                .sorted(Comparator.comparingDouble(entry -> Math.abs(entry.getKey() - b)))
                .map(entry -> entry.getValue().pooled().estimate() + meanFit.slope() * (b - entry.getKey()))
                .filter(guess -> !guess.isNaN())
                .findFirst()
                .orElse(meanFit.logHazardRatio() + meanFit.slope() * (b - meanFit.logHazardRatio()));
    }

    private double z(double b) {
        return pooled(b)
                .map(pooled -> {
                    double gap = pooled.logHazardRatio() - b;
                    double limit = gap > 0 ? pooled.logLower() : pooled.logUpper();
                    return critical * gap / Math.abs(limit - pooled.logHazardRatio());
                })
                .orElse(Double.NaN);
    }

    private double crossing(double target, double start, double tolerance) {
        double nearest = search.nearest(start);
        double run = pooled(nearest)
                        .map(pooled -> (pooled.logUpper() - pooled.logLower()) / (2 * critical))
                        .orElse(Double.NaN)
                / (1 - Math.min(0.9, refitter.meanFit().slope()));
        return search.crossing(target, nearest, run, tolerance);
    }
}
