package org.bimm.sampler.internal.posterior.shared;

import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.bimm.model.internal.Acceptance;

/** A model of how one confounder changes after progression, given the others and whether the patient has switched. Immutable. */
interface ConfounderProcess {
    /** Returns the names of its parameters. */
    List<String> parameters();

    /** Returns one chain's sampler of them. */
    Step sampler(UniformRandomProvider random);

    /** Returns the log prior density, up to a constant, of the parameters that a state holds from a place on. */
    double logPrior(double[] state, int first);

    /** Returns their log-likelihood, up to a constant. */
    double logLikelihood(double[] state, int first);

    /** Returns its changes under the parameters that a state holds from a place on. */
    Dynamics under(double[] state, int first);

    /** Returns the stretches of unswitched follow-up whose changes it predicts. It may cut them at these ascending times. */
    List<Stretch> unswitched(double[] cuts);

    /** Predicts the change over each of those, given all that went before it, under the parameters that a state holds from a place on. */
    Forecast forecast(List<Stretch> stretches, double[] state, int first, UniformRandomProvider random);

    /**
     * A part of one patient's follow-up. Times run from progression.
     *
     * @param row the row in force just before its end
     * @param after the row in force just after
     */
    record Stretch(int row, int after, double from, double to) {}

    /** The expected changes, and a replicate of those observed, by the confounder's own column and then by stretch. */
    @SuppressWarnings("ArrayRecordComponent")
    record Forecast(double[][] expected, double[][] replicated) {
        Forecast(int columns, int stretches) {
            this(new double[columns][stretches], new double[columns][stretches]);
        }
    }

    /** How the confounder changes under one draw of its parameters. Each instance serves one thread. */
    interface Dynamics {
        /** Returns when it next changes, unless another confounder does first. */
        double nextChange(Course course);

        /** Makes the change that was last foreseen, at the course's present time. */
        void change(Course course);
    }

    /** One chain's update of the parameters. */
    interface Step {
        /** Writes their next draw into the state, from a place on. */
        void update(double[] state, int first);

        /** Returns the count of its Metropolis proposals; nothing if its draws are exact. */
        Optional<Acceptance> acceptance();
    }

    /** One patient's confounders as they are being drawn. Times run from progression. */
    final class Course {
        /** The standardised regressors of the hazard after progression, now and before this moment's changes. */
        final double[] now;

        final double[] before;
        final UniformRandomProvider random;
        final ZigguratSampler.NormalizedGaussian normal;
        final int patient;

        /** When the patient switches on this course; +∞ if they do not. */
        final double switchTime;

        double time;

        Course(RiskRows rows, int row, boolean switches, UniformRandomProvider random) {
            this(rows.patient[row], rows.start[row], rows.regressors(row), switches, random);
        }

        Course(int patient, double time, double[] regressors, boolean switches, UniformRandomProvider random) {
            this.random = random;
            normal = ZigguratSampler.NormalizedGaussian.of(random);
            this.patient = patient;
            this.time = time;
            switchTime = switches ? time : Double.POSITIVE_INFINITY;
            now = regressors;
            before = now.clone();
        }
    }
}
