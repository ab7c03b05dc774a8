package org.bimm.check;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.InvalidInputException;
import org.bimm.check.ImportedFit.Fault;
import org.bimm.draws.Draws;
import org.bimm.internal.Stats;
import org.bimm.internal.Streams;
import org.bimm.internal.Text;

/** Ranks the truths among another program's draws. It thins all alike, and accounts for every simulation and every variable. */
final class ImportedRanks {
    private static final int FEWEST = 20;
    private static final int NAMED = 5;

    /** The median ESS must be this share of the draws that are kept. It is below 1 since independent draws' ESS is estimated a little low. */
    private static final double ENOUGH_ESS = 0.8;

    /** A simulation whose ESS is below this share is beyond the noise of that estimate. */
    private static final double POOR_ESS = 0.25;

    private final SimulationFolder folder;
    private final List<ImportedFit> fits;
    private final List<String> warnings;

    private ImportedRanks(SimulationFolder folder, List<ImportedFit> fits, List<String> warnings) {
        this.folder = folder;
        this.fits = fits;
        this.warnings = warnings;
    }

    static Ranking of(SimulationFolder folder, Execution execution) {
        SimulationFolder.Contents contents = folder.contents();
        Draws truths = folder.truths(contents.simulations());
        List<String> warnings = new ArrayList<>();
        List<List<Path>> files = folder.draws(contents.simulations(), warnings);
        ImportedFit[] fits = new ImportedFit[files.size()];
        execution.run(
                "Ranking",
                fits.length,
                () -> i -> fits[i] = new ImportedFit(
                        i + 1, files.get(i), truths, folder, Streams.of(contents.seed(), "rank ties", i)));
        return new ImportedRanks(folder, List.of(fits), warnings).join(contents.settings(), truths.names());
    }

    private Ranking join(Map<String, Object> settings, List<String> truths) {
        List<String> absent = truths.stream()
                .filter(name -> fits.stream().noneMatch(fit -> fit.ranks.containsKey(name)))
                .toList();
        for (ImportedFit fit : sound()) {
            List<String> lacking = truths.stream()
                    .filter(name -> !fit.ranks.containsKey(name) && !absent.contains(name))
                    .toList();
            if (!lacking.isEmpty()) {
                fit.fail(Fault.LACKS_VARIABLES, "Add " + Text.list(lacking) + ", which other simulations have.");
            }
        }
        int kept = kept(sound());
        sound().stream()
                .filter(fit -> fit.size < kept)
                .forEach(fit -> fit.fail(Fault.SHORT, "It has " + fit.size + ": give at least " + kept + "."));
        List<ImportedFit> ranked = sound();
        warnings.addAll(faults());
        if (!absent.isEmpty()) {
            warnings.add("The draws do not have " + Text.list(absent) + ", so nothing is known of those.");
        }
        List<ImportedFit> correlated = ranked.stream()
                .filter(fit -> Collections.min(fit.ess.values()) < POOR_ESS * kept)
                .toList();
        if (!correlated.isEmpty()) {
            warnings.add(
                    "In " + which(correlated) + " the draws were still correlated after thinning, with an ESS below "
                            + Text.fixed(POOR_ESS * kept, 0)
                            + ". They are ranked, but that alone can push ranks to the edges: run longer chains.");
        }
        warnOfFiles(ranked);
        int place = ImportedFit.KEPT.indexOf(kept);
        Map<String, int[]> ranks = new LinkedHashMap<>();
        for (String name : ranked.get(0).ranks.keySet()) {
            ranks.put(
                    name,
                    ranked.stream()
                            .mapToInt(fit -> Objects.requireNonNull(fit.ranks.get(name))[place])
                            .toArray());
        }
        Map<String, List<Integer>> unranked = new LinkedHashMap<>();
        byFault()
                .forEach((fault, own) -> unranked.put(
                        fault.name().toLowerCase(Locale.ROOT),
                        own.stream().map(fit -> fit.number).toList()));
        return new Ranking(
                settings,
                ranks,
                new Calibration.Tally(
                        ranked.size(), kept, correlated.size(), Collections.unmodifiableMap(unranked), absent),
                ranked.stream().mapToDouble(fit -> fit.size).average().orElseThrow() / kept,
                warnings,
                true);
    }

    /** Returns the most draws that are nearly independent in the typical simulation. */
    private int kept(List<ImportedFit> sound) {
        ToDoubleFunction<String> typicalEss = name -> median(sound, fit -> fit.ess.getOrDefault(name, 0.0));
        String slowest = Collections.min(sound.get(0).ess.keySet(), Comparator.comparingDouble(typicalEss));
        double ess = typicalEss.applyAsDouble(slowest);
        double size = median(sound, fit -> fit.size);
        String found = "The median simulation has " + Text.fixed(size, 0) + " draws, and an ESS of "
                + Text.fixed(ess, 0) + " for " + Text.printable(slowest);
        int most = ImportedFit.KEPT.get(0);
        String remedy = ": run the chains until every ESS is " + (most + 1) + " or more.";
        int kept = ImportedFit.KEPT.stream()
                .filter(count -> size >= count && ess >= ENOUGH_ESS * count)
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "The draws in " + folder + " are too few or too correlated to be ranked. " + found + remedy));
        if (kept < most) {
            warnings.add(found + ". So the draws were thinned to " + kept + ", not " + most
                    + ", which shows less of the tails" + remedy);
        }
        return kept;
    }

    private void warnOfFiles(List<ImportedFit> ranked) {
        List<ImportedFit> diverged =
                ranked.stream().filter(fit -> fit.divergences > 0).toList();
        if (!diverged.isEmpty()) {
            warnings.add("Transitions diverged in " + which(diverged) + ". Their draws are ranked as they are.");
        }
        List<ImportedFit> doubtful =
                ranked.stream().filter(fit -> !fit.warnings.isEmpty()).toList();
        if (!doubtful.isEmpty()) {
            warnings.add("The files of " + which(doubtful) + " gave warnings. The first is: "
                    + doubtful.get(0).warnings.get(0));
        }
    }

    /** Returns the fits that have no fault so far, if they are enough. */
    private List<ImportedFit> sound() {
        List<ImportedFit> sound = fits.stream().filter(fit -> fit.fault == null).toList();
        if (sound.size() < FEWEST) {
            throw new InvalidInputException("Of the " + fits.size() + " simulations in " + folder + ", " + sound.size()
                    + " can be ranked, and at least " + FEWEST + " are needed. "
                    + String.join(
                            " ",
                            Stream.concat(faults().stream(), warnings.stream()).toList()));
        }
        return sound;
    }

    private Map<Fault, List<ImportedFit>> byFault() {
        Map<Fault, List<ImportedFit>> groups = new EnumMap<>(Fault.class);
        for (ImportedFit fit : fits) {
            if (fit.fault != null) {
                groups.computeIfAbsent(fit.fault, unused -> new ArrayList<>()).add(fit);
            }
        }
        return groups;
    }

    private List<String> faults() {
        return byFault().entrySet().stream()
                .map(group -> "There are " + group.getKey().words + " for " + which(group.getValue()) + ". Simulation "
                        + group.getValue().get(0).number + ": "
                        + group.getValue().get(0).detail)
                .toList();
    }

    private static String which(List<ImportedFit> some) {
        return Text.count(some.size(), "simulation") + " (no. "
                + Text.list(some.stream()
                        .limit(NAMED)
                        .map(fit -> Integer.toString(fit.number))
                        .toList())
                + (some.size() > NAMED ? ", ...)" : ")");
    }

    private static double median(List<ImportedFit> some, ToDoubleFunction<ImportedFit> value) {
        return Stats.quantile(Stats.sorted(some.stream().mapToDouble(value).toArray()), 0.5);
    }
}
