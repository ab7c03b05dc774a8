package org.bimm.sampler.internal.inference;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.SearchCurve;
import org.bimm.internal.IndexSort;
import org.bimm.internal.Interpolation;
import org.bimm.internal.Stats;

/**
 * The estimate and interval where imputation uses the hazard ratio. If b is the true log hazard ratio, imputing with it
 * gives a trial whose pooled estimate is b up to its pooled error. So z(b) = (pooled estimate − b) / pooled SE is standard
 * normal at the truth: the estimate is its root, and the interval is where |z| stays below the critical value.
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

    /** The pilot has one of this many draws, within these limits. */
    private static final int DRAWS_PER_PILOT = 24;

    private static final int LEAST_PILOT = 200;
    private static final int MOST_PILOT = 500;

    /** The posterior's quantiles are drawn through every point tried, and some are tried this near to each of these z. */
    private static final double[] KNOTS = {-1, 1, -3, 3};

    private static final double KNOT_TOLERANCE = 0.25;

    /** Points nearer than this in z would only add noise to the quantiles. */
    private static final double LEAST_SPACING = 0.05;

    private final Refitter refitter;
    private final int pilot;
    private final NavigableMap<Double, Pooled> tried = new TreeMap<>();
    private final FallingCurve search = new FallingCurve(this::z, tried.navigableKeySet());

    // From the pilot to all draws: the shift of the mean in SDs between draws, and the factor on that variance.
    private double shift;
    private double betweenFactor = 1;

    private TestInversion(Refitter refitter) {
        this.refitter = refitter;
        int draws = refitter.imputation().draws();
        pilot = Math.min(Math.min(MOST_PILOT, draws), Math.max(LEAST_PILOT, draws / DRAWS_PER_PILOT));
    }

    static Inferred infer(Refitter refitter, double level) {
        TestInversion test = new TestInversion(refitter);
        double first = test.roughRoot();
        DrawFits fits = refitter.at(first, first);
        Pooled pooled = fits.requirePooled();
        test.correct(first, fits.pooled(test.pilot), pooled);
        double root = test.root(first, TOLERANCE);
        Estimate estimate = test.estimate(root, level);
        double feedback = Double.isNaN(estimate.standardError())
                ? 1 / (1 - Math.min(0.99, refitter.centre().slope()))
                : estimate.standardError() / pooled.standardError();
        return new Inferred(
                estimate,
                fits,
                feedback,
                test.search.passesFirmly(root, estimate.logLower(), Stats.criticalValue(level))
                        && test.search.passesFirmly(root, estimate.logUpper(), -Stats.criticalValue(level)),
                Map.of("feedback", feedback),
                () -> test.curve(root),
                noisy -> test.posterior(root, noisy));
    }

    /** Returns the estimate alone, from the pilot. */
    static double roughly(Refitter refitter) {
        return new TestInversion(refitter).roughRoot();
    }

    private double roughRoot() {
        return root(refitter.centre().logHazardRatio(), ROUGH_TOLERANCE);
    }

    private double root(double start, double tolerance) {
        double root = crossing(0, start, tolerance);
        if (Double.isNaN(root)) {
            throw new NotEstimableException(
                    "no hazard ratio reproduces itself when the switchers' times are imputed with it");
        }
        return root;
    }

    private void correct(double b, Pooled few, Pooled all) {
        tried.put(b, few);
        if (few.between() > 0) {
            shift = (all.estimate() - few.estimate()) / Math.sqrt(few.between());
            betweenFactor = all.between() / few.between();
        }
    }

    /** A limit that does not exist is infinite. */
    private Estimate estimate(double root, double level) {
        double critical = Stats.criticalValue(level);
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
                points.stream().map(b -> pooled(b).estimate()).toList(),
                List.of(root));
    }

    /**
     * Gives each draw the quantile of Φ(−z(b)) that its rank among these noisy estimates stands for, so that it keeps its
     * dependence on the hazards. What is unbounded is put at the farthest b.
     */
    private synchronized double[] posterior(double root, double[] noisy) {
        int[] fitted = IntStream.range(0, noisy.length)
                .filter(k -> !Double.isNaN(noisy[k]))
                .toArray();
        int[] order =
                IndexSort.of(Arrays.stream(fitted).mapToDouble(k -> noisy[k]).toArray());
        Interpolation quantile = quantiles(root);
        double[] draws = noisy.clone();
        for (int rank = 0; rank < order.length; rank++) {
            double b = quantile.applyAsDouble(Stats.normalQuantile((rank + 0.5) / order.length));
            draws[fitted[order[rank]]] = Math.max(-FARTHEST, Math.min(FARTHEST, b));
        }
        return draws;
    }

    /** Returns b as a function of −z, through the points that keep it rising from the root outwards. */
    private Interpolation quantiles(double root) {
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

    private Pooled pooled(double b) {
        Pooled few = tried.computeIfAbsent(
                b, unused -> refitter.pilotAt(b, guess(b), pilot).pooled());
        return new Pooled(
                few.estimate() + shift * Math.sqrt(few.between()),
                few.within(),
                betweenFactor * few.between(),
                few.used());
    }

    /** Goes on from the nearest b that has been fitted, or at first from the centre. */
    private double guess(double b) {
        Centre centre = refitter.centre();
        return tried.entrySet().stream()
                .filter(entry -> entry.getValue().used() > 0)
                .min(Comparator.comparingDouble(entry -> Math.abs(entry.getKey() - b)))
                .map(nearest -> nearest.getValue().estimate() + centre.slope() * (b - nearest.getKey()))
                .orElse(centre.logHazardRatio() + centre.slope() * (b - centre.logHazardRatio()));
    }

    private double z(double b) {
        Pooled pooled = pooled(b);
        return pooled.speaksFor(pilot) ? (pooled.estimate() - b) / pooled.standardError() : Double.NaN;
    }

    private double crossing(double target, double start, double tolerance) {
        double nearest = search.nearest(start);
        double run = pooled(nearest).standardError()
                / (1 - Math.min(0.9, refitter.centre().slope()));
        return search.crossing(target, nearest, run, tolerance);
    }
}
