package org.bimm.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bimm.InvalidInputException;
import org.bimm.NotEstimableException;
import org.bimm.estimate.Estimate;
import org.bimm.estimate.Estimator;
import org.bimm.estimate.Settings;
import org.bimm.estimate.Standing;
import org.bimm.internal.Text;
import org.bimm.io.Version;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.DelimitedText;
import org.bimm.io.internal.ResultFolder;
import org.bimm.io.internal.Source;
import org.bimm.io.internal.Table;

/**
 * A study on disk: {@code study.json} says what it is, and {@code parts/} holds one CSV file per finished block. Files
 * appear whole or not at all, and their content is fixed by the study, so shards need no locks.
 *
 * <p>Where an earlier release began the study and some of its methods have been corrected since, that release's blocks
 * stay as they are. Each gets a corrected copy, which takes the other methods' rows from it.
 */
final class StudyFolder {
    private static final String MANIFEST = "study.json";
    /** Completes the record of a study of supplied trials that was begun without its reading options. */
    private static final String RESUMED = "parts/resumed.json";

    private static final String NOT_REPRODUCED = "not_reproduced";
    private static final int CHECKED_TRIALS = 5;
    private static final double SAME_LOG_HR = 1e-6;

    private final Path folder;
    private final Study study;
    private final List<String> warnings = new ArrayList<>();

    /** The methods whose rows, as the release that began this study stored them, are out of date. */
    private final Set<String> corrected = new LinkedHashSet<>();

    /** What ends the names of the blocks that are up to date. */
    private String suffix = "";

    private StudyFolder(Path folder, Study study) {
        this.folder = folder;
        this.study = study;
    }

    /** Opens this study's folder, or starts it. Nothing is written before the folder is known to be the study's own. */
    static StudyFolder open(Path folder, Study study) {
        StudyFolder store = new StudyFolder(folder, study);
        // A shard that starts meanwhile creates the manifest before the parts, so they are looked for in the other
        // order.
        boolean occupied = Files.exists(folder.resolve("parts")) || Files.exists(folder.resolve("results.json"));
        if (!Files.exists(folder.resolve(MANIFEST))) {
            if (occupied) {
                throw new InvalidInputException(
                        folder + " holds results that are not a study's, and is left untouched: choose another `out`.");
            }
            study.rehearse();
            new ResultFolder(folder, "study", study.inputs()).prepare();
            store.prepareToFinish();
            Manifest.create(folder.resolve(MANIFEST), study, Map.of());
        }
        Manifest manifest = Manifest.read(folder, MANIFEST, study);
        AtomicFiles.prepareFolder(folder.resolve("parts"));
        store.findCorrected(manifest.version());
        if (!manifest.recordsReading()
                && study.scenarios().stream()
                        .anyMatch(scenario -> scenario.suppliedTrials().isPresent())) {
            store.completeRecord();
        }
        store.findWithoutCurves(manifest.version());
        return store;
    }

    /** Refuses now a folder in which {@link #finish} would cost a file. */
    void prepareToFinish() {
        ResultFolder.ofReplicates(folder, study.inputs()).prepare();
    }

    List<String> warnings() {
        return warnings;
    }

    boolean has(int block) {
        return Files.exists(file(block));
    }

    void save(int block, Scored[][] outcomes) {
        List<String> header = new ArrayList<>(List.of("trial", "method"));
        header.addAll(Scored.columns(study.hasHorizon()));
        header.addAll(curveColumns());
        AtomicFiles.createText(
                file(block),
                Csv.table(
                        header,
                        csv -> study.trials(block).forEach(trial -> {
                            for (int m = 0; m < study.methods().size(); m++) {
                                List<Object> row = new ArrayList<>(
                                        List.of(trial, study.methods().get(m).name()));
                                row.addAll(outcomes[trial][m].cells(study.hasHorizon()));
                                if (study.hasHorizon()) {
                                    row.addAll(outcomes[trial][m].curveCells());
                                }
                                csv.row(row);
                            }
                        })));
    }

    private List<String> curveColumns() {
        return study.hasHorizon() ? CurveEstimand.allColumns() : List.of();
    }

    /** Reads a block into the outcomes, and returns whether it was there. */
    boolean load(int block, Scored[][] outcomes) {
        return read(file(block), block, outcomes, curveColumns());
    }

    /** Reads what an earlier release left of a block, if anything. The methods that need no second run keep their outcomes. */
    void loadEarlier(int block, Scored[][] outcomes) {
        if (!corrected.isEmpty()) {
            read(file(block, ""), block, outcomes, List.of());
        }
    }

    /** Returns whether what {@link #loadEarlier} reads of this method is out of date. */
    boolean isCorrected(Estimator method) {
        return corrected.contains(method.name());
    }

    private boolean read(Path file, int block, Scored[][] outcomes, List<String> alsoRequired) {
        if (!Files.exists(file)) {
            return false;
        }
        int methods = study.methods().size();
        int[] trials = study.trials(block).toArray();
        try {
            Table table = DelimitedText.read(Source.of(file), Outcome.COLUMNS, false);
            List<Column> columns = table.columns();
            boolean whole = table.rows() == trials.length * methods
                    && table.has(Outcome.COLUMNS.toArray(new String[0]))
                    && alsoRequired.stream().allMatch(table::has)
                    && IntStream.range(0, table.rows())
                            .allMatch(row -> columns.get(0).cell(row).equals(Integer.toString(trials[row / methods]))
                                    && columns.get(1)
                                            .cell(row)
                                            .equals(study.methods()
                                                    .get(row % methods)
                                                    .name()));
            if (!whole) {
                throw damaged(file);
            }
            for (int k = 0; k < trials.length; k++) {
                outcomes[trials[k]] = IntStream.range(k * methods, (k + 1) * methods)
                        .mapToObj(row -> Scored.read(table, row))
                        .toArray(Scored[]::new);
            }
            return true;
        } catch (IllegalArgumentException | NotEstimableException e) {
            throw damaged(file);
        }
    }

    /** Writes the tidy file, removes what killed runs left unfinished, and returns notes for the user. */
    List<String> finish(StudyResult result) {
        ResultFolder.sweep(folder.resolve("parts"));
        ResultFolder.sweep(folder.resolve("slurm"));
        return ResultFolder.ofReplicates(folder, study.inputs())
                .write(stage -> {
                    result.writeReplicates(stage.resolve("replicates.csv"));
                    return List.of();
                })
                .stream()
                .map(note -> "This run " + note + ".")
                .toList();
    }

    private void findCorrected(String version) {
        outdate(names(method -> Corrections.ofSecondRelease(version, method, study.settings())), "-corrected");
        outdate(
                names(method -> Corrections.ofThirdRelease(version, method, study.settings(), study.scenarios())),
                "-corrected-2");
        if (!corrected.isEmpty()) {
            warnings.add("This study was begun with version " + version + ", and results of "
                    + Text.list(List.copyOf(corrected))
                    + " have been corrected since. Their rows were computed again; the former ones are kept in "
                    + folder.resolve("parts") + ".");
        } else if (!version.equals(Version.current()) && !lacksCurves(version)) {
            warnings.add(
                    "This study was begun with version " + Text.printable(version)
                            + ". None of its built-in methods' estimates has been corrected since, but their counts of warnings may differ.");
        }
    }

    /** Blocks without the curves' intervals cannot be completed, so they are computed again, under names of their own. */
    private void findWithoutCurves(String version) {
        if (lacksCurves(version)) {
            outdate(names(method -> true), "-curves");
            warnings.add("This study was begun with version " + version
                    + ", which did not store the curves' intervals that `horizon` now scores."
                    + " All its replicates were computed again; the former ones are kept in " + folder.resolve("parts")
                    + ".");
        }
    }

    private boolean lacksCurves(String version) {
        return study.hasHorizon() && Corrections.isBeforeThirdRelease(version);
    }

    /** Each release's corrected blocks have their own names, since a later release may correct those too. */
    private void outdate(List<String> methods, String newSuffix) {
        if (!methods.isEmpty()) {
            corrected.addAll(methods);
            suffix = newSuffix;
        }
    }

    /**
     * Records the reading options of a study that was begun without them, if they reproduce its stored estimates. A sampler's
     * draws may change between releases, so its estimates prove nothing by differing, and are computed again.
     */
    private void completeRecord() {
        if (!Files.exists(folder.resolve(RESUMED))) {
            List<String> differing = notReproduced();
            List<String> exact = names(method -> differing.contains(method.name()) && !samples(method));
            if (!exact.isEmpty()) {
                throw new InvalidInputException(
                        folder + " holds a study whose estimates by " + Text.list(exact)
                                + " differ from this command's, and is left untouched. Its release did not record how the trials were read:"
                                + " repeat its `categorical`, `where`, `missing` and other reading options, or choose another `out`.");
            }
            Manifest.create(folder.resolve(RESUMED), study, Map.of(NOT_REPRODUCED, differing));
        }
        List<String> again = Manifest.read(folder, RESUMED, study).list(NOT_REPRODUCED);
        outdate(again, "-corrected-2");
        warnings.add("The release that began this study did not record how its trials were read. As a check, "
                + cheapest()
                        .map(method -> "every stored trial was analysed again by " + method.name() + " and up to "
                                + CHECKED_TRIALS + " by the other methods, ")
                        .orElse("up to " + CHECKED_TRIALS + " stored trials were analysed again, ")
                + (again.isEmpty()
                        ? "and no estimate that is kept differed."
                        : "and the estimates by " + Text.list(again)
                                + " differed, so all of those were computed again.")
                + " If you have changed a reading option that this check could miss, start again in another `out`.");
    }

    /**
     * Returns the methods, other than those known to be corrected, that no longer give the stored estimates. The cheapest
     * analyses every stored trial, and the others a few that are spread from the first to the last.
     */
    private List<String> notReproduced() {
        Scored[][] stored = new Scored[study.cells().size() * study.replicates()][];
        int[] trials = IntStream.range(0, study.blocks())
                .filter(block -> read(file(block, ""), block, stored, List.of()))
                .flatMap(study::trials)
                .toArray();
        Set<Long> spread = LongStream.range(0, CHECKED_TRIALS)
                .mapToObj(k -> k * (trials.length - 1) / (CHECKED_TRIALS - 1))
                .collect(Collectors.toSet());
        Optional<Estimator> cheapest = cheapest();
        Set<String> differing = ConcurrentHashMap.newKeySet();
        study.settings().execution().run("Checking", trials.length, () -> task -> {
            int trial = trials[task];
            Scored[] fresh = study.analyse(
                    trial,
                    stored[trial],
                    method -> !isCorrected(method)
                            && (spread.contains((long) task) || cheapest.equals(Optional.of(method))));
            for (int m = 0; m < fresh.length; m++) {
                double before = logHazardRatio(stored[trial][m]);
                double now = logHazardRatio(fresh[m]);
                if (Double.compare(before, now) != 0 && !(Math.abs(before - now) < SAME_LOG_HR)) {
                    differing.add(study.methods().get(m).name());
                }
            }
        });
        return names(method -> differing.contains(method.name()));
    }

    /** Returns a method that does not sample and whose rows are kept: if possible one without a bootstrap, and then ITT. */
    private Optional<Estimator> cheapest() {
        return study.methods().stream()
                .filter(method -> !samples(method) && !isCorrected(method))
                .min(Comparator.comparingInt(this::resamples)
                        .thenComparing(method -> method.standing() != Standing.UNADJUSTED));
    }

    private int resamples(Estimator method) {
        Settings applied = method.applied(study.settings());
        return applied.find(Settings.BOOTSTRAP).orElse(method.defaultResamples(applied));
    }

    private static boolean samples(Estimator method) {
        return method.settings().stream().anyMatch(key -> key.name().equals("draws"));
    }

    private static double logHazardRatio(Scored scored) {
        return scored.outcome().estimate().map(Estimate::logHazardRatio).orElse(Double.NaN);
    }

    private List<String> names(Predicate<Estimator> test) {
        return study.methods().stream().filter(test).map(Estimator::name).toList();
    }

    private InvalidInputException damaged(Path file) {
        return new InvalidInputException(file + " is damaged: delete it, and the same command will compute it again.");
    }

    private Path file(int block) {
        return file(block, suffix);
    }

    private Path file(int block, String ending) {
        return folder.resolve("parts").resolve("block-" + (block + 1) + ending + ".csv");
    }
}
