package org.bimm.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Setting;
import org.bimm.estimate.Settings;
import org.bimm.sampler.BimmSettings;
import org.bimm.sampler.Pipeline;

/**
 * Simulation-based calibration (Talts, Betancourt, Simpson, Vehtari and Gelman 2018). If a kernel samples its model's
 * posterior, then parameters drawn from the prior rank uniformly among the draws given data drawn from them. {@link CalibrationFiles} does
 * the same for a sampler in another program.
 */
public final class Calibration {
    /** The chance that a right kernel fails on some variable, by Bonferroni's bound. */
    public static final double FALSE_ALARM_RATE = 0.01;
    /** The number of simulated trials. */
    public static final Setting<Integer> SIMULATIONS =
            Setting.of("simulations", 500).requiring(n -> n >= 20 && n <= 20_000, "use a number from 20 to 20000");
    /** The number of patients in each. */
    public static final Setting<Integer> PATIENTS =
            Setting.of("patients", 100).requiring(n -> n >= 2 && n <= 100_000, "use a number from 2 to 100000");
    /** The number of standard normal covariates on the hazards after progression. */
    public static final Setting<Integer> COVARIATES =
            Setting.of("covariates", 0).requiring(n -> n >= 0 && n <= 20, "use a number from 0 to 20");
    /** Whether the trials have visits, at which a number, a flag and a category change. The parameters of their paths are then ranked too. */
    public static final Setting<Boolean> CHANGING_CONFOUNDERS = Setting.of("changing-confounders", false);

    private final Ranking ranking;
    private final Uniformity test;
    private final int[][] band;
    private final List<Ranks> variables = new ArrayList<>();

    /**
     * One variable's ranks.
     *
     * @param name the variable
     * @param pValue the chance that uniform ranks would stray as far
     * @param passed whether that is above the false-alarm rate divided by the number of variables
     * @param difference the empirical distribution function less the uniform one, at each rank but the last: of 99 draws, at 1%, 2%, … 99%
     */
    public record Ranks(String name, double pValue, boolean passed, List<Double> difference) {
        /**
         * Returns the share of simulations in which the draws' central interval of this level held the truth.
         *
         * @throws InvalidInputException unless the interval ends at a draw, as those of 0.1, 0.2, … 0.9 always do
         */
        public double coverage(double level) {
            int bins = difference.size() + 1;
            double outside = bins * (1 - level) / 2;
            int tail = (int) Math.round(outside);
            if (!(level > 0 && tail > 0 && Math.abs(outside - tail) < 1e-9)) {
                throw new InvalidInputException("No central interval of " + difference.size() + " draws has the level "
                        + level + ": use one of 0.1, 0.2, ... 0.9.");
            }
            // It is a ratio of counts, which the differences hold only to within rounding.
            return Math.round(1e12 * (level + difference.get(bins - tail - 1) - difference.get(tail - 1))) / 1e12;
        }
    }

    /** What a variable's ranks say of its draws, in the main. */
    public enum Shape {
        /** They pass, with a p-value above the false-alarm rate even when taken alone. */
        UNIFORM,
        /** The truth is too often in the draws' tails. */
        TOO_NARROW,
        /** It is too often in their middle. */
        TOO_WIDE,
        /** It is too often below them. */
        TOO_HIGH,
        /** It is too often above them. */
        TOO_LOW,
        /** The ranks stray, but neither the draws' centre nor their spread explains it. */
        IRREGULAR
    }

    /**
     * The smallest faults in one variable that a run of this size catches with the chance {@link #POWER}, where the posterior is normal.
     * Smaller ones could well be missed. Each is NaN if no fault of its kind would be caught so surely.
     *
     * @param shift an error in the draws' mean, in posterior SDs
     * @param narrow the ratio of the draws' SD to the posterior's, below 1
     * @param wide that ratio, above 1
     */
    public record Detectable(double shift, double narrow, double wide) {
        /** The chance of catching each. */
        public static final double POWER = 0.8;
    }

    /**
     * What became of the simulations.
     *
     * @param ranked how many have ranks
     * @param draws how many draws each truth was ranked among
     * @param correlated how many of those simulations' draws were still correlated after thinning
     * @param unranked the numbers, from 1, of the others, by their fault: {@code missing}, {@code unreadable}, {@code not_finite}, {@code
     *     lacks_variables} or {@code short}
     * @param absent the variables with a truth that the draws never had
     */
    public record Tally(
            int ranked, int draws, int correlated, Map<String, List<Integer>> unranked, List<String> absent) {
        /** Returns how many simulations there were. */
        public int simulations() {
            return ranked + unranked.values().stream().mapToInt(List::size).sum();
        }
    }

    Calibration(Ranking ranking) {
        this.ranking = ranking;
        test = new Uniformity(tally().ranked(), tally().draws() + 1);
        double level = FALSE_ALARM_RATE / ranking.ranks().size();
        ranking.ranks().forEach((name, own) -> {
            double p = test.pValue(own);
            variables.add(new Ranks(name, p, p > level, difference(test.counts(own))));
        });
        band = test.band(level);
    }

    /**
     * Calibrates {@link BimmSettings#MODEL}. It also reads this class's settings, the seed, the warm-up, the prior
     * (by default Gamma(2, 4)) and the cuts (by default two, at 0.4 and 0.8 of the prior's mean time).
     */
    public static Calibration of(Settings settings) {
        return of(Pipeline.published(), settings);
    }

    /**
     * Calibrates the sampler that a BIMM method uses with these settings.
     *
     * @throws InvalidInputException if the method has none, does not take the hazard model that is given, or has no paths to calibrate
     */
    public static Calibration of(Estimator method, Settings settings) {
        return OwnChains.calibrate(Simulations.of(method, settings));
    }

    /** Returns whether every simulation was ranked, and every variable's ranks look uniform. */
    public boolean passed() {
        return tally().unranked().isEmpty() && variables.stream().allMatch(Ranks::passed);
    }

    /** Returns the ranks of each parameter, and of the log-likelihood. */
    public List<Ranks> variables() {
        return Collections.unmodifiableList(variables);
    }

    /** Returns what one of those says of its draws. */
    public Shape shape(Ranks ranks) {
        return ranks.pValue() > FALSE_ALARM_RATE ? Shape.UNIFORM : RankShapes.of(ranks.difference(), tally().ranked());
    }

    /** Works out how large a fault this run could have missed. */
    public Detectable detectable() {
        return RankShapes.detectable(chances -> test.escapes(band, chances), tally().draws());
    }

    /** Returns what became of the simulations. */
    public Tally tally() {
        return ranking.tally();
    }

    /** Returns whether the draws came from another program. */
    public boolean isImported() {
        return ranking.imported();
    }

    /** Returns the lower edge of the band that {@link Ranks#difference} must keep within. */
    public List<Double> lowerBand() {
        return difference(Arrays.stream(band).mapToInt(limits -> limits[0]).toArray());
    }

    /** Returns its upper edge. */
    public List<Double> upperBand() {
        return difference(Arrays.stream(band).mapToInt(limits -> limits[1]).toArray());
    }

    /** Returns the mean number of steps per draw kept. */
    public double meanThinning() {
        return ranking.meanThinning();
    }

    /** Returns the resolved settings, as plain values. */
    public Map<String, Object> settings() {
        return Collections.unmodifiableMap(ranking.settings());
    }

    /** Returns warnings of chains that mixed too slowly to be thinned to independence, and of all that could not be ranked. */
    public List<String> warnings() {
        return List.copyOf(ranking.warnings());
    }

    private List<Double> difference(int[] counts) {
        return IntStream.range(0, counts.length)
                .mapToObj(k -> (double) counts[k] / tally().ranked() - (k + 1.0) / (tally().draws() + 1))
                .toList();
    }
}
