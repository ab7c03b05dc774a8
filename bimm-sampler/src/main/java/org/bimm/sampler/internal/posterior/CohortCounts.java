package org.bimm.sampler.internal.posterior;

import java.util.Map;
import java.util.Objects;
import org.bimm.hazard.Cuts;
import org.bimm.model.Kernel;
import org.bimm.model.SufficientStatistics;
import org.bimm.model.Transition;
import org.bimm.trial.Cohort;
import org.jspecify.annotations.Nullable;

/** What a cohort adds, under a power prior, to the events and exposure of death without a switch. Immutable. */
public final class CohortCounts {
    private final double weight;
    private final double[] events;
    private final double[] exposure;

    /** Borrows nothing. */
    CohortCounts(int pieces) {
        this(pieces, 0);
    }

    private CohortCounts(int pieces, double weight) {
        this.weight = weight;
        events = new double[pieces];
        exposure = new double[pieces];
    }

    /** Counts a cohort with this weight. */
    CohortCounts(Cohort cohort, double weight, Cuts cuts) {
        this(cuts.pieces(), weight);
        for (double time : cohort.times()) {
            for (int j = cuts.pieceOf(time); j >= 0; j--) {
                exposure[j] += weight * cuts.overlap(j, 0, time);
            }
        }
        for (double time : cohort.deaths()) {
            events[cuts.pieceOf(time)] += weight;
        }
    }

    public boolean isEmpty() {
        return weight == 0;
    }

    public double weight() {
        return weight;
    }

    public double events(Transition transition, int piece) {
        return transition == Transition.DEATH_WITHOUT_SWITCH ? events[piece] : 0;
    }

    public double exposure(Transition transition, int piece) {
        return transition == Transition.DEATH_WITHOUT_SWITCH ? exposure[piece] : 0;
    }

    /** Returns a kernel that sees these counts added to whatever data it is given. */
    public Kernel addedTo(Kernel kernel) {
        return isEmpty() ? kernel : new WithCohort(kernel);
    }

    private final class WithCohort implements Kernel, SufficientStatistics {
        private final Kernel kernel;
        private @Nullable SufficientStatistics own;

        WithCohort(Kernel kernel) {
            this.kernel = kernel;
        }

        @Override
        public void init(double[] state) {
            kernel.init(state);
        }

        @Override
        public void step(double[] state, SufficientStatistics data) {
            own = data;
            kernel.step(state, this);
        }

        @Override
        public void endWarmup() {
            kernel.endWarmup();
        }

        @Override
        public Map<String, Double> acceptanceRates() {
            return kernel.acceptanceRates();
        }

        @Override
        public int pieces() {
            return events.length;
        }

        @Override
        public int events(Transition transition, int piece) {
            return (int) Math.round(weightedEvents(transition, piece));
        }

        @Override
        public double weightedEvents(Transition transition, int piece) {
            return Objects.requireNonNull(own).events(transition, piece) + CohortCounts.this.events(transition, piece);
        }

        @Override
        public double exposure(Transition transition, int piece) {
            return Objects.requireNonNull(own).exposure(transition, piece)
                    + CohortCounts.this.exposure(transition, piece);
        }
    }
}
