package org.bimm.sampler.internal.posterior.shared;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.internal.Times;
import org.bimm.sampler.internal.posterior.RiskSteps;

/**
 * The tuned path for switchers' courses where one number is all that changes. The other regressors' shares of its drift and of the risk are then
 * constant along a course, and its visits are known beforehand. It takes the same random numbers as the general course. Immutable.
 */
final class SingleWalk {
    private final RiskRows rows;
    private final NormalProcess process;
    private final double[] values;

    /** By patient. Only switchers have one. */
    private final Schedule[] schedules;

    /** A switcher's first row after the switch, and their visits from then on. After the last one, they have visits at the usual gap. */
    private final class Schedule {
        final int row;
        final double[] times;

        // The gap before each visit, as a multiple of the usual one, and its root.
        final double[] gaps;
        final double[] roots;

        Schedule(int row) {
            this.row = row;
            double[] own = process.visits[rows.patient[row]];
            int past = 0;
            while (past < own.length && !Times.before(rows.start[row], own[past])) {
                past++;
            }
            times = new double[own.length - past + 1];
            gaps = new double[times.length];
            roots = new double[times.length];
            for (int k = 0, visit = past; k < times.length; k++, visit++) {
                times[k] = visit < own.length ? own[visit] : firstUsual(own);
                gaps[k] = visit > 0 && visit < own.length ? (own[visit] - own[visit - 1]) / process.usualGap : 1;
                roots[k] = Math.sqrt(gaps[k]);
            }
        }

        private double firstUsual(double[] own) {
            double time = (own.length > 0 ? own[own.length - 1] : 0) + process.usualGap;
            while (!Times.before(rows.start[row], time)) {
                time += process.usualGap;
            }
            return time;
        }
    }

    /** Takes each patient's first row after a switch, or −1. */
    SingleWalk(RiskRows rows, NormalProcess process, int[] firstSwitched) {
        this.rows = rows;
        this.process = process;
        values = rows.columns.get(process.column);
        schedules = new Schedule[firstSwitched.length];
        for (int patient = 0; patient < schedules.length; patient++) {
            if (firstSwitched[patient] >= 0) {
                schedules[patient] = new Schedule(firstSwitched[patient]);
            }
        }
    }

    /** Returns the walk under the parameters that a state holds from a place on, and the hazard's coefficients α. */
    Draw under(double[] state, int first, double[] alpha) {
        return new Draw(state, first, alpha);
    }

    /** The walk under one draw. */
    final class Draw {
        private final double[] state;
        private final int first;
        private final double[] alpha;
        private final double slope;
        private final double sd;

        private Draw(double[] state, int first, double[] alpha) {
            this.state = state;
            this.first = first;
            this.alpha = alpha;
            slope = state[first + 2 + process.column];
            sd = state[first + 2 + alpha.length];
        }

        /** Draws a switcher's risk had they not switched, up to a time or for as long as it is needed. */
        void unswitched(int patient, double until, UniformRandomProvider random, RiskSteps into) {
            Schedule visits = schedules[patient];
            ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
            double drift = state[first] + ofOthers(state, first + 2, visits.row);
            double predictor = ofOthers(alpha, 0, visits.row);
            double effect = alpha[process.column];
            double value = values[visits.row];
            double time = rows.start[visits.row];
            int last = visits.times.length - 1;
            for (int k = 0; into.take(time, TableExp.of(predictor + effect * value)); k++) {
                int own = Math.min(k, last);
                time = k == own ? visits.times[k] : time + process.usualGap;
                if (!(time < until)) {
                    return;
                }
                value = next(value, drift, visits.gaps[own], sd * visits.roots[own] * normal.sample());
            }
        }

        /** Returns the difference that a patient's switch makes to x·α by a time. Both courses take the same random numbers. */
        double switchEffectAt(int patient, double until, UniformRandomProvider random) {
            Schedule visits = schedules[patient];
            ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
            double drift = state[first] + ofOthers(state, first + 2, visits.row);
            double with = values[visits.row];
            double without = with;
            double time = visits.times[0];
            int last = visits.times.length - 1;
            for (int k = 0; time < until; k++) {
                int own = Math.min(k, last);
                double gap = visits.gaps[own];
                double since = (time - rows.start[visits.row]) / process.usualGap;
                double noise = sd * visits.roots[own] * normal.sample();
                with = next(with, drift + state[first + 1] * (since >= gap ? 1 : since / gap), gap, noise);
                without = next(without, drift, gap, noise);
                time = k < last ? visits.times[k + 1] : time + process.usualGap;
            }
            return alpha[process.column] * (with - without);
        }

        private double next(double value, double drift, double gap, double noise) {
            return process.bounded(value + gap * (drift + slope * value) + noise);
        }

        /** Returns the constant regressors of a row times their coefficients, which start at a place. */
        private double ofOthers(double[] coefficients, int from, int row) {
            double sum = 0;
            for (int j = 0; j < alpha.length; j++) {
                sum += j == process.column
                        ? 0
                        : coefficients[from + j] * rows.columns.get(j)[row];
            }
            return sum;
        }
    }
}
