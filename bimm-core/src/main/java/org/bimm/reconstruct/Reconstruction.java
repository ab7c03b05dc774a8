package org.bimm.reconstruct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;
import org.bimm.internal.Stats;
import org.bimm.internal.Text;
import org.bimm.survival.KaplanMeier;
import org.bimm.survival.SurvivalData;
import org.bimm.trial.Cohort;

/**
 * Patients whose Kaplan-Meier curve and numbers at risk are those of a publication (Guyot, Ades, Ouwens and Welton 2012).
 * The paper needs every step of the curve. Here the points may also be readings at chosen times.
 */
public final class Reconstruction {
    /** Liu, Zhou and Lee (2021) call a reconstruction accurate up to this error. */
    private static final double LARGEST_ERROR = 0.05;

    /** The share of events, or of patients, that may rest on a guess without a warning. */
    private static final double MOST_GUESSED = 0.05;

    private final DigitisedCurve curve;
    private final Points points;
    private final List<String> warnings = new ArrayList<>();
    private final Cohort cohort;
    private final double[] errors;

    /** What a curve's points are. */
    public enum Points {
        /** The curve's steps: deaths happen at the points. */
        STEPS,
        /** Its height at chosen times: deaths happen between the points. */
        READINGS
    }

    private Reconstruction(
            DigitisedCurve curve, NavigableMap<Double, Integer> atRisk, OptionalInt events, Optional<Points> stated) {
        this.curve = curve;
        double[] times = curve.times();
        double[] heights = curve.survival();
        List<Point> given = IntStream.range(0, times.length)
                .mapToObj(i -> new Point(times[i], heights[i]))
                .toList();
        Interpretation meaning = Interpretation.of(given, atRisk, events, stated);
        points = meaning.chosen().points();
        cohort = meaning.chosen().cohort();
        KaplanMeier fitted = KaplanMeier.of(SurvivalData.of(cohort.times(), cohort.events()));
        // Of the points on one drop, only the lowest is on a curve that is continuous from the right.
        errors = IntStream.range(0, times.length)
                .filter(i -> i + 1 == times.length || times[i] < times[i + 1])
                .mapToDouble(i -> Math.abs(fitted.survival(times[i]) - heights[i]))
                .toArray();
        warnOfMisfit(atRisk.size() > 1, events);
        meaning.rival().ifPresent(this::warnOfRival);
        warnOfMissingEnds(given, atRisk);
        warnOfGuessedCensoring(meaning.chosen(), atRisk, events);
    }

    /**
     * Reconstructs a curve's patients, and tells from the points and the counts what the points are.
     *
     * @param atRisk the numbers at risk by time; that at time 0 is the number of patients
     * @param events the total of events, if it was published
     * @throws InvalidInputException if the counts are impossible, or tell neither the patients nor the events
     */
    public static Reconstruction of(DigitisedCurve curve, Map<Double, Integer> atRisk, OptionalInt events) {
        return checked(curve, atRisk, events, Optional.empty());
    }

    /** Does the same, with the points taken as stated. */
    public static Reconstruction of(
            DigitisedCurve curve, Map<Double, Integer> atRisk, OptionalInt events, Points points) {
        return checked(curve, atRisk, events, Optional.of(points));
    }

    private static Reconstruction checked(
            DigitisedCurve curve, Map<Double, Integer> atRisk, OptionalInt events, Optional<Points> stated) {
        NavigableMap<Double, Integer> table = new TreeMap<>(atRisk);
        double fallen = 1 - curve.survival()[curve.times().length - 1];
        boolean guessed = table.isEmpty() && events.isPresent() && fallen > 0;
        if (guessed) {
            table.put(0.0, (int) Math.round(events.getAsInt() / fallen));
        }
        if (table.isEmpty() || table.firstKey() != 0) {
            throw new InvalidInputException(
                    "The number of patients is unknown: give `at-risk` a first row at time 0, or give `patients`.");
        }
        int patients = table.firstEntry().getValue();
        if (patients < 1 || patients > Limits.ROWS || events.orElse(0) < 0 || events.orElse(0) > patients) {
            throw new InvalidInputException("There are " + patients + " patients: use 1 to " + Limits.ROWS
                    + ", with `events` from 0 to as many.");
        }
        table.tailMap(0.0, false).forEach((time, count) -> {
            if (count < 0 || count > table.lowerEntry(time).getValue()) {
                throw new InvalidInputException("The number at risk at " + Text.brief(time) + " is " + count
                        + ": use one from 0 to the number before it, which is "
                        + table.lowerEntry(time).getValue() + ".");
            }
        });
        Reconstruction found = new Reconstruction(curve, table, events, stated);
        if (guessed) {
            found.warnings.add("With only `events`, the number of patients is the least that could give this curve.");
        }
        return found;
    }

    /** Returns the curve that it follows. */
    public DigitisedCurve curve() {
        return curve;
    }

    /** Returns what its points were taken to be. */
    public Points points() {
        return points;
    }

    /** Returns the patients. */
    public Cohort cohort() {
        return cohort;
    }

    /** Returns how far their curve is from the points, at most. */
    public double largestError() {
        return Arrays.stream(errors).max().orElse(0);
    }

    /** Returns the root mean square of that distance. */
    public double rootMeanSquaredError() {
        return Math.sqrt(
                Stats.mean(Arrays.stream(errors).map(error -> error * error).toArray()));
    }

    /** Returns what does not fit, and what was assumed. */
    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    private void warnOfMisfit(boolean hasTable, OptionalInt events) {
        if (largestError() > LARGEST_ERROR) {
            warnings.add("The reconstruction is up to " + Text.fixed(largestError(), 3)
                    + " from the curve. Check that the counts are this curve's, and in its unit of time.");
        }
        int deaths = cohort.deaths().length;
        if (events.isPresent() && events.getAsInt() != deaths) {
            String gap = deaths + " events, not " + events.getAsInt();
            if (hasTable) {
                warnings.add("The curve and the numbers at risk give " + gap + ".");
            } else if (deaths > events.getAsInt()) {
                warnings.add(
                        "The reconstruction has " + gap
                                + ": censoring that is spread evenly over follow-up cannot reach that total. Give `at-risk`, which shows when patients were censored.");
            } else {
                warnings.add("The curve and the number of patients give " + gap
                        + ". Check that both counts are this curve's, or give `at-risk`.");
            }
        }
    }

    private void warnOfRival(GuyotFit rival) {
        String otherwise = rival.points() == points
                ? "the numbers at risk leave out those who die at their very times"
                : rival.points() == Points.STEPS
                        ? "deaths happened only at the points' own times"
                        : "the points are readings, with deaths between them";
        warnings.add("If " + otherwise + ", there are " + rival.deaths().length + " events, not "
                + cohort.deaths().length + ", and the fit is as good. Give `events`"
                + (rival.points() == points ? "." : ", or say which with `points steps` or `points readings`."));
    }

    private void warnOfMissingEnds(List<Point> given, NavigableMap<Double, Integer> atRisk) {
        if (given.get(0).survival() < 0.5) {
            warnings.add(
                    "Survival is only " + Text.brief(given.get(0).survival())
                            + " at the curve's first point. Check that time and survival are not exchanged, and add earlier points.");
        }
        double end = given.get(given.size() - 1).time();
        Map.Entry<Double, Integer> later = atRisk.higherEntry(end);
        if (later != null && later.getValue() > MOST_GUESSED * cohort.size()) {
            warnings.add("The curve ends at " + Text.brief(end) + ", but " + later.getValue() + " are at risk at "
                    + Text.brief(later.getKey()) + ". "
                    + (points == Points.STEPS ? "Nobody is taken to die after its end" : "All are censored at its end")
                    + ": digitise the rest, and check that both have one unit of time.");
        }
    }

    private void warnOfGuessedCensoring(GuyotFit fit, NavigableMap<Double, Integer> atRisk, OptionalInt events) {
        if (events.isPresent()) {
            return;
        }
        if (atRisk.size() == 1) {
            warnings.add(
                    "Without numbers at risk or `events`, nobody is taken to be censored before the end, which overstates the precision.");
        } else if (fit.deathsAfterTable() > MOST_GUESSED * cohort.deaths().length) {
            warnings.add(
                    fit.deathsAfterTable()
                            + " events fall after the last number at risk, where censoring is guessed. Give `events`, or later numbers at risk.");
        }
    }
}
