package org.bimm.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bimm.analysis.Race;
import org.bimm.analysis.Rival;
import org.bimm.analysis.Throughput;
import org.bimm.chart.internal.ComparisonFigures;
import org.bimm.diagnostics.Agreement;
import org.bimm.diagnostics.Variable;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;

/**
 * One row of a race, ours or a rival's. What is not known is NaN.
 *
 * @param model the hazard model, or the rival's label
 * @param threads the threads used, which a rival does not state
 * @param whole the time of a whole analysis
 * @param sampling that of sampling alone
 * @param agreement a rival's comparison with our draws
 */
record RaceRow(
        String model,
        Optional<Integer> threads,
        int draws,
        Race.Time whole,
        Race.Time sampling,
        double logHazardRatioEss,
        double smallestEss,
        double samplerEss,
        double largestRhat,
        double speedUp,
        Optional<Agreement> agreement) {

    static List<RaceRow> of(Race race) {
        return Stream.concat(
                        race.entries().stream().map(entry -> of(entry, race.entries())),
                        race.rivals().stream().map(RaceRow::of))
                .toList();
    }

    private static RaceRow of(Race.Entry entry, List<Race.Entry> all) {
        Throughput row = entry.whole();
        double speedUp = all.stream()
                .map(Race.Entry::whole)
                .filter(other -> other.model().equals(row.model()) && other.threads() == 1)
                .mapToDouble(other -> other.seconds() / row.seconds())
                .findFirst()
                .orElse(Double.NaN);
        return new RaceRow(
                row.model(),
                Optional.of(row.threads()),
                row.draws(),
                entry.wholeTime(),
                entry.samplingTime(),
                row.logHazardRatioEss(),
                row.smallestEss(),
                entry.samplerEss(),
                row.largestRhat(),
                speedUp,
                Optional.empty());
    }

    private static RaceRow of(Race.Challenge challenge) {
        Rival rival = challenge.rival();
        double largestRhat = challenge.convergence().variables().stream()
                .mapToDouble(Variable::rhat)
                .filter(rhat -> !Double.isNaN(rhat))
                .max()
                .orElse(Double.NaN);
        return new RaceRow(
                rival.label(),
                Optional.empty(),
                rival.draws().draws().size(),
                Race.Time.UNKNOWN,
                new Race.Time(rival.seconds(), Double.NaN, Double.NaN),
                Double.NaN,
                Double.NaN,
                challenge.smallestEss(),
                largestRhat,
                Double.NaN,
                Optional.of(challenge.agreement()));
    }

    Map<String, Object> record() {
        Map<String, Object> record = Maps.ordered(
                "model",
                model,
                "threads",
                threads,
                "seconds",
                whole.median(),
                "draws",
                draws,
                "draws_per_second",
                draws / whole.median(),
                "log_hr_ess_per_second",
                logHazardRatioEss / whole.median(),
                "min_ess_per_second",
                smallestEss / whole.median(),
                "max_rhat",
                largestRhat,
                "speedup",
                speedUp,
                "sampler_seconds",
                sampling.median(),
                "sampler_ess_per_second",
                samplerEss / sampling.median(),
                "agrees",
                agreement.map(Agreement::passed));
        addRange(record, "draws_per_second", draws, whole);
        addRange(record, "log_hr_ess_per_second", logHazardRatioEss, whole);
        addRange(record, "min_ess_per_second", smallestEss, whole);
        addRange(record, "sampler_ess_per_second", samplerEss, sampling);
        return record;
    }

    /** Returns why a rival's speed does not count; empty if it does. */
    String fault() {
        return agreement
                .filter(own -> !own.passed())
                .map(own -> own.variables().stream().anyMatch(each -> each.outcome() == Agreement.Outcome.DIFFERS)
                        ? "DISAGREES"
                        : "UNDECIDED")
                .orElse("");
    }

    ComparisonFigures.Runner runner() {
        return new ComparisonFigures.Runner(
                model + threads.map(count -> ", " + Text.count(count, "thread")).orElse(""),
                samplerEss / sampling.median(),
                samplerEss / sampling.longest(),
                samplerEss / sampling.shortest(),
                fault().toLowerCase(Locale.ROOT));
    }

    private static void addRange(Map<String, Object> record, String key, double count, Race.Time time) {
        record.put(key + "_lowest", count / time.longest());
        record.put(key + "_highest", count / time.shortest());
    }
}
