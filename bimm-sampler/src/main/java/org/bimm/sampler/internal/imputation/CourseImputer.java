package org.bimm.sampler.internal.imputation;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.bimm.internal.Streams;
import org.bimm.internal.Times;
import org.jspecify.annotations.Nullable;

/**
 * Imputes a group from their {@link Courses}. Drawing those takes most of the time, so they are drawn only a little further than is needed. A search
 * comes back to its first draws with the same random numbers at each log hazard ratio that it tries, so those are kept.
 */
final class CourseImputer implements GroupImputer {
    /** Courses are drawn for this share of the factor that is asked for, so that they serve a search's next steps too. */
    private static final double MARGIN = 0.8;

    private final Courses.Source source;
    private final Kept kept;
    private final double[] limit;
    private final boolean @Nullable [] observedEvents;
    private int draw;
    private long seed;
    private @Nullable Courses latest;

    /** The courses of one group's first draws, as far as they fit. All threads share it. Results do not depend on what it holds. */
    static final class Kept {
        private static final int MOST_DRAWS = 500;
        private static final long MOST_BYTES = 32_000_000;

        private final Map<Integer, Entry> entries = Collections.synchronizedMap(new HashMap<>());

        private record Entry(long seed, Courses courses) {}

        private Courses get(int draw, long seed, double factor, Supplier<Courses> afresh) {
            Entry entry = entries.get(draw);
            if (entry != null && entry.seed() == seed && entry.courses().cover(factor)) {
                return entry.courses();
            }
            Courses courses = afresh.get();
            if ((entry == null || entry.seed() == seed)
                    && draw < MOST_DRAWS
                    && (draw + 1) * courses.bytes() <= MOST_BYTES) {
                entries.put(draw, new Entry(seed, courses));
            }
            return courses;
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
            latest = kept.get(
                    draw,
                    seed,
                    factor,
                    () -> source.draw(draw, Variates.of(Streams.of(seed, "courses", 0)), MARGIN * factor));
        }
        return latest;
    }
}
