package org.bimm.sampler.internal.posterior.shared;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.commons.rng.UniformRandomProvider;
import org.bimm.sampler.internal.posterior.EarlyPathDrawer;
import org.bimm.sampler.internal.posterior.RiskPath;
import org.bimm.survival.internal.Columns;
import org.jspecify.annotations.Nullable;

/**
 * The confounders of those who switched before progression. Up to progression they follow the first state's model, and from there the
 * later one. Where either is missing, the confounders keep their observed values. A change that was recorded at the moment of
 * progression goes with the progression.
 */
final class EarlyCourses implements EarlyPathDrawer {
    private final RiskRows before;
    private final RiskRows after;
    private final int[] firstBefore;
    private final int[] firstAfter;
    private final boolean[] isNumber;
    private final Predictor ofProgression;
    private final Predictor ofEarlyDeath;
    private final Predictor ofLaterDeath;
    private final ConfounderPaths.@Nullable Drawer earlyPaths;
    private final ConfounderPaths.@Nullable Drawer laterPaths;

    /** The regressors of the course that was last drawn before progression, by the time from which they hold. */
    private final NavigableMap<Double, double[]> drawn = new TreeMap<>();

    /** The regressions are those of {@link SharedShape#MODELLED}, whose coefficients a state holds from a place on. */
    EarlyCourses(
            List<HazardRegression> regressions,
            int patients,
            int firstCoefficient,
            Optional<ConfounderPaths.Drawer> earlyPaths,
            Optional<ConfounderPaths.Drawer> laterPaths) {
        after = regressions.get(0).rows;
        before = after.firstState.orElseThrow();
        firstBefore = before.firstSwitchedRows(patients);
        firstAfter = after.firstSwitchedRows(patients);
        isNumber = new boolean[before.confounders.size()];
        for (int c = 0; c < isNumber.length; c++) {
            isNumber[c] = ConfounderPaths.isNumber(before, before.confounders.get(c));
        }
        ofLaterDeath = new Predictor(regressions.get(0), firstCoefficient);
        ofEarlyDeath = new Predictor(regressions.get(1), ofLaterDeath.end());
        ofProgression = new Predictor(regressions.get(2), ofEarlyDeath.end());
        this.earlyPaths = earlyPaths.orElse(null);
        this.laterPaths = laterPaths.orElse(null);
    }

    @Override
    public void load(double[] state) {
        ofLaterDeath.load(state);
        ofEarlyDeath.load(state);
        ofProgression.load(state);
        if (earlyPaths != null) {
            earlyPaths.load(state);
        }
        if (laterPaths != null) {
            laterPaths.load(state);
        }
    }

    @Override
    public void observed(int patient, RiskPath progression, RiskPath death) {
        progression.clear();
        death.clear();
        int row = firstBefore[patient];
        do {
            add(before.start[row], before.regressors(row), progression, death);
        } while (before.continuesAfter(row++));
    }

    @Override
    public void unswitched(
            int patient, double until, UniformRandomProvider random, RiskPath progression, RiskPath death) {
        drawn.clear();
        if (earlyPaths == null) {
            observed(patient, progression, death);
            return;
        }
        progression.clear();
        death.clear();
        ConfounderProcess.Course course = new ConfounderProcess.Course(before, firstBefore[patient], false, random);
        do {
            drawn.put(course.time, course.now.clone());
            add(course.time, course.now, progression, death);
        } while (earlyPaths.advance(course, until));
    }

    @Override
    public void observedAfterProgression(int patient, RiskPath into) {
        if (laterPaths != null) {
            laterPaths.observed(patient, into);
        } else {
            into.clear();
            into.add(0, ofLaterDeath.risk(after.regressors(after.lastRowFrom(firstAfter[patient]))));
        }
    }

    @Override
    public void unswitchedAfterProgression(
            int patient, double progression, double until, UniformRandomProvider random, RiskPath into) {
        double[] last = before.regressors(before.lastRowFrom(firstBefore[patient]));
        int row = firstAfter[patient];
        double[] start = row < 0 ? last.clone() : after.regressors(laterPaths == null ? after.lastRowFrom(row) : row);
        if (!drawn.isEmpty()) {
            replace(
                    start,
                    last,
                    Objects.requireNonNullElse(drawn.floorEntry(progression), drawn.firstEntry())
                            .getValue());
        }
        after.setProgressionTime(start, progression);
        into.clear();
        if (laterPaths != null) {
            laterPaths.follow(new ConfounderProcess.Course(patient, 0, start, false, random), until, into);
        } else {
            into.add(0, ofLaterDeath.risk(start));
        }
    }

    /** Changes the regressors at progression as if, just before it, they had had their drawn values in place of the observed ones. */
    private void replace(double[] regressors, double[] observed, double[] imputed) {
        for (int c = 0; c < isNumber.length; c++) {
            int from = before.confounders.get(c).first();
            int to = from + before.confounders.get(c).columns();
            if (Arrays.equals(regressors, from, to, observed, from, to)) {
                System.arraycopy(imputed, from, regressors, from, to - from);
            } else if (isNumber[c]) {
                regressors[from] += imputed[from] - observed[from];
            }
        }
    }

    private void add(double from, double[] regressors, RiskPath progression, RiskPath death) {
        progression.add(from, ofProgression.risk(regressors));
        death.add(from, ofEarlyDeath.risk(regressors));
    }

    /** One hazard's exp(x·α), for an x that is centred and scaled as it is after progression. */
    private final class Predictor {
        private final RiskRows own;
        private final int first;
        private final double[] slopes = new double[after.columns.size()];
        private double intercept;

        Predictor(HazardRegression regression, int start) {
            own = regression.rows;
            first = start + regression.offset;
        }

        int end() {
            return first + own.columns.size();
        }

        void load(double[] state) {
            intercept = 0;
            for (int j = 0; j < slopes.length; j++) {
                int column = own.names.indexOf(after.names.get(j));
                if (column >= 0) {
                    slopes[j] = state[first + column] * after.scales.get(j);
                    intercept += state[first + column] * (after.centres.get(j) - own.centres.get(column));
                }
            }
        }

        double risk(double[] regressors) {
            return Math.exp(intercept + Columns.dot(slopes, regressors));
        }
    }
}
