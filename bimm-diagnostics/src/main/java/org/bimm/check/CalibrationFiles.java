package org.bimm.check;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.sampler.BimmSettings;

/**
 * The {@link Calibration} of a sampler in any program, through a folder. For each N from 1, the sampler reads {@code sim-N.json}, {@code
 * sim-N.R} or {@code sim-N.csv}, and writes {@code draws-N.csv}, or {@code draws-N-*.csv} with a file for each chain.
 *
 * <pre>{@code
 * CalibrationFiles.export(Bimm.robust(), Settings.defaults(), folder);
 * // Run the sampler.
 * boolean passed = CalibrationFiles.rank(folder, Execution.parallel()).passed();
 * }</pre>
 */
public final class CalibrationFiles {
    private CalibrationFiles() {}

    /**
     * What was exported.
     *
     * @param simulations how many trials
     * @param variables the names of the truths, which the sampler's draws should have
     * @param warnings what may be amiss with the user's own truths
     */
    public record Export(int simulations, List<String> variables, List<String> warnings) {}

    /**
     * Writes the trials that {@link Calibration#of} would draw with this method and these settings.
     *
     * @throws InvalidInputException as that does, or if the folder holds draws already, or files that would be lost
     */
    public static Export export(Estimator method, Settings settings, Path folder) {
        Simulations simulations = Simulations.of(method, requireNoWarmup(settings));
        List<String> variables =
                new SimulationFolder(folder).write(simulations, simulations::trial, i -> Map.of(), false);
        return new Export(simulations.size(), variables, List.of());
    }

    /**
     * Writes a trial for each draw from the user's own prior. The draws hold every hazard and coefficient of the method's model. Their other
     * variables, such as hyperparameters, are ranked too.
     *
     * @throws InvalidInputException also if a variable is lacking or impossible, or the settings state a prior or a number of simulations
     */
    public static Export export(Estimator method, Settings settings, Draws truths, Path folder) {
        OwnTruths own = new OwnTruths(method, requireNoWarmup(settings), truths);
        List<String> variables = new SimulationFolder(folder).write(own.simulations, own::trial, own::others, true);
        return new Export(truths.size(), variables, own.warnings());
    }

    /**
     * Ranks the truths among the draws in an exported folder. A simulation whose draws cannot be ranked is counted in the {@linkplain
     * Calibration#tally tally}, and the calibration then does not pass.
     *
     * @throws InvalidInputException if the folder is no export, fewer than 20 simulations can be ranked, or the draws are too correlated
     */
    public static Calibration rank(Path folder, Execution execution) {
        return new Calibration(ImportedRanks.of(new SimulationFolder(folder), execution));
    }

    private static Settings requireNoWarmup(Settings settings) {
        if (settings.given().contains(BimmSettings.WARMUP)) {
            throw new InvalidInputException("`export` runs no sampler: leave out `warmup`.");
        }
        return settings;
    }
}
