package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Times;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.HazardDraws;

/**
 * The switchers' mean regressors over the time since the switch, as observed and as drawn without it. The sickest die first, so both are
 * means among the living: a drawn path is weighted by its chance of survival.
 */
final class PathMeans {
    private static final int DRAWS = 200;
    private static final int TIMES = 41;

    /** The curves end when fewer than this share of the switchers are followed, or fewer than this number. */
    private static final double LEAST_SHARE = 0.1;

    private static final int FEWEST = 5;

    private final RiskRows rows;
    private final double[] times;
    private final Totals observed;
    private final Totals[] drawn = new Totals[DRAWS];

    PathMeans(PathModel parts, HazardDraws draws, IntToDoubleFunction factor, UniformRandomProvider random) {
        rows = parts.rows;
        int[] switches = IntStream.range(0, rows.size())
                .filter(row -> rows.switched[row] == 1
                        && !(row > 0 && rows.continuesAfter(row - 1) && rows.switched[row - 1] == 1))
                .toArray();
        times = times(switches);
        observed = new Totals();
        for (int row : switches) {
            observe(row);
        }
        ConfounderPaths.Drawer drawer = parts.model.drawer(parts.paths);
        double[] state = new double[parts.model.variables().size()];
        for (int k = 0; k < DRAWS; k++) {
            int draw = (int) ((long) k * draws.size() / DRAWS);
            drawer.load(draws.state(draw, state));
            PiecewiseHazard hazard =
                    parts.model.data().hazardIn(state, Transition.DEATH_WITHOUT_SWITCH, factor.applyAsDouble(draw));
            drawn[k] = new Totals();
            for (int row : switches) {
                follow(new ConfounderProcess.Course(rows, row, false, random), drawer, hazard, drawn[k]);
            }
        }
    }

    /** Returns the curves of one number or category. */
    PathBand of(Track track) {
        return PathBand.of(
                track,
                times,
                observed.meansOf(track),
                Arrays.stream(drawn).map(each -> each.meansOf(track)).toArray(double[][]::new));
    }

    private double[] times(int[] switches) {
        double[] followed = Arrays.stream(switches)
                .mapToDouble(row -> rows.stop[rows.lastRowFrom(row)] - rows.start[row])
                .sorted()
                .toArray();
        int kept = Math.max(FEWEST, (int) Math.ceil(LEAST_SHARE * followed.length));
        double end = followed.length == 0 ? 0 : followed[Math.max(0, followed.length - kept)];
        return IntStream.range(0, TIMES).mapToDouble(k -> end * k / (TIMES - 1)).toArray();
    }

    private void observe(int first) {
        int last = rows.lastRowFrom(first);
        int row = first;
        for (int k = 0; k < TIMES && !Times.before(rows.stop[last], rows.start[first] + times[k]); k++) {
            while (row < last && !Times.before(rows.start[first] + times[k], rows.stop[row])) {
                row++;
            }
            observed.add(k, 1, rows.regressors(row));
        }
    }

    private void follow(
            ConfounderProcess.Course course, ConfounderPaths.Drawer drawer, PiecewiseHazard hazard, Totals into) {
        double origin = course.time;
        double spent = 0;
        for (int k = 0; k < TIMES; ) {
            double[] held = course.now.clone();
            double risk = drawer.riskOf(course);
            double since = hazard.cumulative(course.time);
            boolean changes = drawer.advance(course, origin + times[TIMES - 1]);
            for (; k < TIMES && (!changes || Times.before(origin + times[k], course.time)); k++) {
                into.add(k, Math.exp(-spent - risk * (hazard.cumulative(origin + times[k]) - since)), held);
            }
            spent += risk * (hazard.cumulative(course.time) - since);
        }
    }

    /** Weighted sums of the regressors, by time. */
    private final class Totals {
        private final double[] weights = new double[TIMES];
        private final double[][] sums = new double[TIMES][rows.columns.size()];

        void add(int time, double weight, double[] regressors) {
            weights[time] += weight;
            for (int j = 0; j < regressors.length; j++) {
                sums[time][j] += weight * regressors[j];
            }
        }

        double[] meansOf(Track track) {
            return IntStream.range(0, TIMES)
                    .mapToDouble(k -> track.at(
                            Arrays.stream(sums[k]).map(sum -> sum / weights[k]).toArray()))
                    .toArray();
        }
    }
}
