package org.bimm.analysis;

import java.time.Duration;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.bimm.bench.internal.Timing;

/**
 * How long a job takes once Java has compiled it, and how that grows with the trial.
 *
 * @param job its name
 * @param patients the size of the smaller trial
 * @param seconds the median time on that trial
 * @param tenfoldSeconds the median time with ten times the patients
 */
public record Scaling(String job, int patients, double seconds, double tenfoldSeconds) {
    /**
     * Times a job at both sizes. The larger goes first, so that the smaller is not timed while Java still compiles it.
     *
     * @param prepare from a number of patients to the work to be timed
     * @param each how long to time each size for, after running it for as long untimed
     */
    public static Scaling of(String job, int patients, IntFunction<Supplier<?>> prepare, Duration each) {
        double tenfold = Timing.median(prepare.apply(10 * patients), each, 1);
        return new Scaling(job, patients, Timing.median(prepare.apply(patients), each, 1), tenfold);
    }

    /** Returns how many times as long ten times the patients take. */
    public double growth() {
        return tenfoldSeconds / seconds;
    }
}
