package org.bimm.sampler.internal.imputation;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.bimm.hazard.PiecewiseHazard;
import org.bimm.internal.Streams;
import org.bimm.internal.Times;
import org.jspecify.annotations.Nullable;

/**
 * Imputes a group from their {@link Courses}. Drawing those takes most of the time, and a search comes back to its first draws with the same
 * random numbers at each log hazard ratio that it tries. So they are kept.
 */
final class CourseImputer implements GroupImputer {
    private final Courses.Source source;
    private final Kept kept;
    private final double[] limit;
    private final boolean @Nullable [] observedEvents;
    private Courses courses = new Courses(PiecewiseHazard.constant(1), 0);

    /** The courses of one group's first draws, as far as they fit. All threads share it. Results do not depend on what it holds. */
    static final class Kept {
        private static final int MOST_DRAWS = 500;
        private static final long MOST_BYTES = 32_000_000;

        private final Map<Integer, Entry> entries = Collections.synchronizedMap(new HashMap<>());

        private record Entry(long seed, Courses courses) {}

        private Courses get(int draw, long seed, Supplier<Courses> afresh) {
            Entry entry = entries.get(draw);
            if (entry != null && entry.seed() == seed) {
                return entry.courses();
            }
            Courses courses = afresh.get();
            if (draw < MOST_DRAWS && (draw + 1) * courses.bytes() <= MOST_BYTES) {
                entries.putIfAbsent(draw, new Entry(seed, courses));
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
        long seed = variates.uniform().nextLong();
        courses = kept.get(draw, seed, () -> source.draw(draw, Variates.of(Streams.of(seed, "courses", 0))));
    }

    @Override
    public void impute(double factor, double[] time, boolean[] event, int offset) {
        for (int i = 0; i < limit.length; i++) {
            double death = courses.death(i, factor);
            time[offset + i] = Math.min(death, limit[i]);
            event[offset + i] = observedEvents == null ? !Times.before(limit[i], death) : observedEvents[i];
        }
    }
}
