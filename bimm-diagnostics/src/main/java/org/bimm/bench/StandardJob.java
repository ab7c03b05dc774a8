package org.bimm.bench;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.Progress;
import org.bimm.analysis.Scaling;
import org.bimm.internal.Text;

/** The whole jobs that real analyses need, each with its defaults on a trial of the {@code selective-switching} scenario. */
public enum StandardJob {
    /** {@code bimm} with one outcome covariate. */
    COVARIATE,
    /** {@code bimm-calibrated}, where everyone switched. */
    CALIBRATED,
    /** {@code bimm-robust}. */
    ROBUST,
    /** {@code bimm-robust} with one confounder. */
    CONFOUNDER,
    /** {@code bimm-robust} with five outcome covariates. */
    ADJUSTED,
    /** A sensitivity analysis by the three BIMM methods, where everyone switched. */
    SENSITIVITY,
    /** The default analysis, with its page, figures and files. */
    REPORT,
    /** {@code rpsft}, recensored, with 1,000 resamples. */
    RPSFT,
    /** {@code tsaft} with one confounder and 1,000 resamples. */
    TSAFT,
    /** {@code ipcw} by a Cox model of a confounder that changes, with 1,000 resamples, on the {@code complication} scenario. */
    IPCW,
    /** The patients of a curve and three numbers at risk. */
    RECONSTRUCT,
    /** PSIS-LOO of 1,000 draws. */
    LOO,
    /** A study of a file of ten trials, by {@code itt}. */
    TRIALS;

    private static final int FEWEST_PATIENTS = 100;
    private static final int MOST_PATIENTS = 10_000;

    /** Returns its name on the command line. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    /**
     * Returns the jobs of these labels, or every job for {@code all}.
     *
     * @throws InvalidInputException if one is unknown
     */
    public static List<StandardJob> named(List<String> labels) {
        List<String> known = Arrays.stream(values()).map(StandardJob::label).toList();
        for (String label : labels) {
            if (!label.equals("all") && !known.contains(label)) {
                throw new InvalidInputException("There is no job " + Text.quote(label) + ": use all, or any of "
                        + String.join(", ", known) + ".");
            }
        }
        return Arrays.stream(values())
                .filter(job -> labels.contains("all") || labels.contains(job.label()))
                .toList();
    }

    /** Simulates the trial, and returns the work to be timed, which gives the job's result. */
    public Supplier<Object> prepare(int patients, Execution execution) {
        return new Workloads(patients, execution).of(this);
    }

    /**
     * Times these jobs one after another, each with so many patients and with ten times as many.
     *
     * @param each how long to time each size for, after running it for as long untimed
     * @throws InvalidInputException unless there are 100 to 10,000 patients
     */
    public static List<Scaling> time(List<StandardJob> jobs, int patients, Execution execution, Duration each) {
        if (patients < FEWEST_PATIENTS || patients > MOST_PATIENTS) {
            throw new InvalidInputException("`patients` is " + patients + ": use a number from " + FEWEST_PATIENTS
                    + " to " + MOST_PATIENTS + ".");
        }
        Execution quiet = execution.withProgress(Progress.NONE);
        Scaling[] rows = new Scaling[jobs.size()];
        execution.alone().run("Timing", rows.length, () -> k -> {
            StandardJob job = jobs.get(k);
            rows[k] = Scaling.of(job.label(), patients, size -> job.prepare(size, quiet), each);
        });
        return List.of(rows);
    }
}
