package org.bimm.check;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bimm.InvalidInputException;
import org.bimm.diagnostics.DrawsFiles;
import org.bimm.draws.Draws;
import org.bimm.internal.Maps;
import org.bimm.internal.Text;
import org.bimm.io.Version;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.RDump;
import org.bimm.io.internal.ResultFolder;
import org.bimm.io.internal.Source;
import org.bimm.model.Transition;
import org.bimm.sampler.internal.posterior.ModelData;
import org.bimm.trial.Patient;

/** The files of an exported calibration: its record, the truths, each simulation's data, and the draws that come back. */
final class SimulationFolder {
    private static final int FORMAT_VERSION = 1;
    private static final String RECORD = "sbc.json";
    private static final String TRUTHS = "truths.csv";

    /** CmdStan puts an underscore before a chain's number, and JAGS writes CODA as text. */
    private static final Pattern DRAWS = Pattern.compile("(?i)draws-(\\d{1,9})([-_].*)?\\.(?:csv|tsv|txt)");

    private final Path folder;
    private final ObjectMapper json = new ObjectMapper();

    SimulationFolder(Path folder) {
        this.folder = folder;
    }

    /** What the record says: how the trials were made, their number, and the seed. */
    record Contents(Map<String, Object> settings, int simulations, long seed) {}

    /** One piece of a hazard, with its data. */
    record Cell(String name, double events, double exposure) {}

    /** Writes every simulation with its further truths, and returns the truths' names. With the user's own prior, ours is left out. */
    List<String> write(
            Simulations simulations,
            IntFunction<PriorTrial> trials,
            IntFunction<Map<String, Object>> further,
            boolean ownPrior) {
        Map<String, Object> settings = simulations.record(trials.apply(0).model.name());
        settings.remove("warmup");
        if (ownPrior) {
            settings.put("prior", "own");
        }
        if (Files.isDirectory(folder) && names().stream().anyMatch(DRAWS.asMatchPredicate())) {
            throw new InvalidInputException(
                    folder
                            + " holds draws, which would be taken for those of the new simulations, and is left untouched: remove them, or choose another folder.");
        }
        List<Map<String, Object>> truths = new ArrayList<>(Collections.nCopies(simulations.size(), Map.of()));
        new ResultFolder(folder, ResultFolder.SIMULATIONS, List.of()).write(stage -> {
            simulations.settings.execution().run("Simulating", truths.size(), () -> i -> {
                PriorTrial trial = trials.apply(i);
                writeData(trial, stage, "sim-" + (i + 1), ownPrior);
                Map<String, Object> row = new LinkedHashMap<>();
                List<String> names = trial.model.variables();
                for (double value : trial.truth) {
                    row.put(names.get(row.size()), value);
                }
                row.putAll(further.apply(i));
                // The reader of draws puts the rows in this order, so a file that has been sorted is still right.
                row.put(".iteration", i + 1);
                truths.set(i, row);
            });
            AtomicFiles.write(stage.resolve(TRUTHS), Csv.of(truths));
            AtomicFiles.write(
                    stage.resolve(RECORD),
                    Json.write(Maps.ordered(
                            "format_version", FORMAT_VERSION, "version", Version.current(), "settings", settings)));
            return List.of();
        });
        return truths.get(0).keySet().stream().limit(truths.get(0).size() - 1L).toList();
    }

    private static void writeData(PriorTrial trial, Path stage, String name, boolean ownPrior) {
        Map<String, Object> data = Maps.ordered("format_version", FORMAT_VERSION);
        data.putAll(ModelData.of(trial.model));
        data.keySet().removeIf(key -> ownPrior && ModelData.isPrior(key));
        AtomicFiles.write(stage.resolve(name + ".json"), Json.write(data));
        AtomicFiles.write(stage.resolve(name + ".R"), RDump.write(data));
        List<Map<String, Object>> patients = new ArrayList<>();
        List<Map<String, Object>> visits = new ArrayList<>();
        for (Patient patient : trial.model.data().patients()) {
            Map<String, Object> row = Maps.ordered(
                    "id",
                    patient.id(),
                    "arm",
                    patient.arm().indicator(),
                    "time",
                    patient.time(),
                    "event",
                    patient.event() ? 1 : 0,
                    "progression_time",
                    patient.progressed() ? patient.progressionTime() : Double.NaN,
                    "switch_time",
                    patient.switched() ? patient.switchTime() : Double.NaN);
            for (int j = 0; j < trial.covariates.length; j++) {
                row.put("x" + (j + 1), trial.covariates[j][patients.size()]);
            }
            patients.add(row);
            for (int visit : trial.visits.covariates().isEmpty() ? new int[0] : trial.visits.rows(patient.id())) {
                Map<String, Object> seen = Maps.ordered("id", patient.id(), "start", trial.visits.start(visit));
                trial.visits.covariates().forEach(each -> seen.put(each.name(), each.shown(visit)));
                visits.add(seen);
            }
        }
        AtomicFiles.write(stage.resolve(name + ".csv"), Csv.of(patients));
        if (!visits.isEmpty()) {
            AtomicFiles.write(stage.resolve(name + "-visits.csv"), Csv.of(visits));
        }
    }

    Contents contents() {
        if (!Files.isRegularFile(folder.resolve(RECORD))) {
            throw new InvalidInputException(
                    folder + " has no " + RECORD + ": name the folder that `export` wrote, with your draws in it.");
        }
        JsonNode record = read(RECORD);
        JsonNode settings = record.path("settings");
        if (!settings.path("simulations").isInt() || !settings.path("seed").isIntegralNumber()) {
            throw damaged(RECORD);
        }
        return new Contents(
                json.convertValue(settings, new TypeReference<LinkedHashMap<String, Object>>() {}),
                settings.path("simulations").asInt(),
                settings.path("seed").asLong());
    }

    Draws truths(int simulations) {
        Draws truths = DrawsFiles.read(List.of(folder.resolve(TRUTHS))).draws();
        if (truths.size() != simulations
                || truths.names().stream()
                        .anyMatch(name -> !Arrays.stream(truths.values(name)).allMatch(Double::isFinite))) {
            throw damaged(TRUTHS);
        }
        return truths;
    }

    /** Returns the events and exposure of a simulation, which counts from 1. */
    List<Cell> cells(int number) {
        String name = "sim-" + number + ".json";
        JsonNode data = read(name);
        List<Cell> cells = new ArrayList<>();
        for (Transition hazard : Transition.values()) {
            for (int j = 0; j < Math.max(1, data.path("pieces").asInt()); j++) {
                JsonNode events = data.path(hazard.symbol() + "_events").path(j);
                JsonNode exposure = data.path(hazard.symbol() + "_exposure").path(j);
                if (!events.isNumber() || !exposure.isNumber()) {
                    throw damaged(name);
                }
                cells.add(new Cell(hazard.symbol() + "[" + (j + 1) + "]", events.asDouble(), exposure.asDouble()));
            }
        }
        return cells;
    }

    /** Returns each simulation's files of draws, and warns of files that are nearly named so. */
    List<List<Path>> draws(int simulations, List<String> warnings) {
        List<List<Path>> files =
                Stream.<List<Path>>generate(ArrayList::new).limit(simulations).toList();
        List<String> strays = new ArrayList<>();
        for (String name : names()) {
            Matcher parts = DRAWS.matcher(name);
            if (!parts.matches()) {
                if (name.regionMatches(true, 0, "draws", 0, 5)) {
                    strays.add(name);
                }
                continue;
            }
            int number = Integer.parseInt(parts.group(1));
            if (number < 1 || number > simulations) {
                throw new InvalidInputException(
                        Text.printable(folder.resolve(name).toString())
                                + " belongs to no simulation: number the draws from 1 to " + simulations
                                + ", as the data are.");
            }
            List<Path> own = files.get(number - 1);
            // The names are sorted, so a file for all chains comes after those with a hyphen and before those with an
            // underscore.
            if (!own.isEmpty() && (parts.group(2) == null || isWhole(own.get(0)))) {
                throw new InvalidInputException(
                        Text.printable(folder + " has both " + own.get(0).getFileName() + " and " + name)
                                + ", which may be of different runs: keep one file, or a file for each chain.");
            }
            own.add(folder.resolve(name));
        }
        if (!strays.isEmpty()) {
            warnings.add("These files are not named draws-N.csv or draws-N-*.csv, and were not read: "
                    + Text.list(strays.subList(0, Math.min(3, strays.size())))
                    + (strays.size() > 3 ? " and " + (strays.size() - 3) + " more." : "."));
        }
        return files;
    }

    @Override
    public String toString() {
        return folder.toString();
    }

    private static boolean isWhole(Path file) {
        Matcher parts = DRAWS.matcher(String.valueOf(file.getFileName()));
        return parts.matches() && parts.group(2) == null;
    }

    private JsonNode read(String name) {
        JsonNode content;
        try {
            content = json.readTree(Source.of(folder.resolve(name)).bytes());
        } catch (IOException e) {
            throw damaged(name);
        }
        if (content.path("format_version").asInt() != FORMAT_VERSION) {
            throw new InvalidInputException(folder.resolve(name) + " is not in format " + FORMAT_VERSION
                    + ": use the release that exported it, or export again.");
        }
        return content;
    }

    private InvalidInputException damaged(String name) {
        return new InvalidInputException(folder.resolve(name)
                + " is not as it was exported: restore it, as by the same `export` into another folder.");
    }

    private List<String> names() {
        try (Stream<Path> files = Files.list(folder)) {
            return files.map(file -> String.valueOf(file.getFileName()))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InvalidInputException(folder + " cannot be listed: check its permissions.");
        }
    }
}
