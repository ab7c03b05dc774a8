package org.bimm.sampler.internal.imputation;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.bimm.internal.Streams;
import org.bimm.internal.Times;
import org.jspecify.annotations.Nullable;

/**
 * Imputes a group from their {@link Courses}. Drawing those takes most of the time, so they are drawn only as far as is needed. A search comes
 * back to the {@linkplain ImputationPlan#pilot pilot} with the same random numbers at each log hazard ratio that it tries, so its courses are kept.
 */
final class CourseImputer implements GroupImputer {
    /** A search's courses are drawn for this share of the factor that is asked for, so that they serve its next steps too. */
    private static final double MARGIN = 0.8;

    private final Courses.Source source;
    private final Kept kept;
    private final Courses own;
    private final double[] limit;
    private final boolean @Nullable [] observedEvents;
    private int draw;
    private long seed;
    private @Nullable Courses latest;

    /** The courses of one group's first draws, as far as they fit. All threads share it. Results do not depend on what it holds. */
    static final class Kept {
        private static final long MOST_BYTES = 32_000_000;

        private final Map<Integer, Entry> entries = Collections.synchronizedMap(new HashMap<>());

        private final int draws;

        private record Entry(long seed, Courses courses) {}

        Kept(int draws) {
            this.draws = draws;
        }

        private Optional<Courses> find(int draw, long seed, double factor) {
            return Optional.ofNullable(entries.get(draw))
                    .filter(entry -> entry.seed() == seed && entry.courses().cover(factor))
                    .map(Entry::courses);
        }

        private boolean wants(int draw, long seed) {
            Entry entry = entries.get(draw);
            return draw < draws && (entry == null || entry.seed() == seed);
        }

        private void offer(int draw, long seed, Courses courses) {
            if ((draw + 1) * courses.bytes() <= MOST_BYTES) {
                entries.put(draw, new Entry(seed, courses.copy()));
            }
        }
    }

    /**
     * Takes the time at which each patient is censored.
     *
     * @param observedEvents the events that the patients keep, if censored times are mapped and not completed
     */
    CourseImputer(Courses.Source source, Kept kept, double[] limit, boolean @Nullable [] observedEvents) {
        this.source = source;
        this.kept = kept;
        own = new Courses(limit.length);
        this.limit = limit;
        this.observedEvents = observedEvents;
    }

    @Override
    public void load(int draw, Variates variates) {
        this.draw = draw;
        seed = variates.uniform().nextLong();
        latest = null;
    }

    @Override
    public void impute(double factor, double[] time, boolean[] event, int offset) {
        Courses courses = coursesFor(factor);
        for (int i = 0; i < limit.length; i++) {
            double death = courses.death(i, factor);
            time[offset + i] = Math.min(death, limit[i]);
            event[offset + i] = observedEvents == null ? !Times.before(limit[i], death) : observedEvents[i];
        }
    }

    private Courses coursesFor(double factor) {
        if (latest == null || !latest.cover(factor)) {
            latest = kept.find(draw, seed, factor).orElseGet(() -> drawnFor(factor));
        }
        return latest;
    }

    private Courses drawnFor(double factor) {
        boolean wanted = kept.wants(draw, seed);
        boolean searching = wanted || latest != null;
        source.draw(draw, Variates.of(Streams.of(seed, "courses", 0)), searching ? MARGIN * factor : factor, own);
        if (wanted) {
            kept.offer(draw, seed, own);
        }
        return own;
    }
}
