package org.bimm.analysis;

import java.time.Duration;
import java.util.List;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.model.HazardModel;
import org.bimm.trial.Trial;

/**
 * How fast a BIMM method runs with one hazard model on some number of threads, once Java has compiled it. The time is that
 * of a whole analysis: set-up, warm-up, sampling, imputation, refit and pooling.
 *
 * @param model the hazard model's name
 * @param threads the threads used
 * @param seconds the median time of one analysis
 * @param draws the draws kept
 * @param logHazardRatioEss the bulk ESS of log HR
 * @param smallestEss the smallest bulk ESS of any variable
 * @param largestRhat the largest R-hat of any variable
 */
public record Throughput(
        String model,
        int threads,
        double seconds,
        int draws,
        double logHazardRatioEss,
        double smallestEss,
        double largestRhat) {

    /**
     * Measures each of these models that the method takes, on 1, 2, 4, … threads, up to those of the settings.
     *
     * @param each how long to time each row for, after running it for as long untimed
     * @throws NotEstimableException if the trial gives no estimate
     * @throws InvalidInputException if the method has no sampler, or takes none of the models
     */
    public static List<Throughput> of(
            Trial trial, Estimator method, List<HazardModel> offered, Settings settings, Duration each) {
        return Race.of(trial, method, offered, settings, each, List.of()).entries().stream()
                .map(Race.Entry::whole)
                .toList();
    }
}
