package org.bimm.diagnostics;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.draws.Draws;
import org.bimm.internal.Text;
import org.bimm.io.InputFile;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Source;

/** Draws on disk. */
public final class DrawsFiles {
    private DrawsFiles() {}

    /**
     * Reads the chains of one run: files in the layout that {@link #write} gives, CmdStan CSV files, or a CODA index
     * with its chain files. A file with no {@code .chain} column is one chain.
     *
     * @throws InvalidInputException if a file is at fault, or the chains differ in variables or length
     */
    public static LoadedDraws read(List<Path> files) {
        return load(files.stream().map(Source::of).toList());
    }

    /** Reads one file from a stream. The name is for messages. */
    public static LoadedDraws read(String name, InputStream in) {
        return load(List.of(Source.of(name, in)));
    }

    private static LoadedDraws load(List<Source> sources) {
        List<Source> indexes = sources.stream().filter(Coda::isIndex).toList();
        if (sources.isEmpty()
                || indexes.size() > 1
                || indexes.size() == sources.size()
                || (indexes.isEmpty() && Coda.isChain(sources.get(0)))) {
            throw new InvalidInputException(
                    "These files are not a whole run: give draws as CSV, or one CODA index file together with its chain files.");
        }
        List<String> notes = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        List<InputFile> inputs = new ArrayList<>();
        List<Chain> chains = new ArrayList<>();
        for (Source source : sources) {
            InputFile input = new InputFile(
                    "draws", source.name(), indexes.isEmpty() ? "delimited text" : "CODA", source.sha256());
            if (inputs.stream().anyMatch(other -> other.sha256().equals(input.sha256()))) {
                throw new InvalidInputException(source.name()
                        + " repeats an earlier file, which would flatter every diagnostic: give each chain once.");
            }
            inputs.add(input);
            if (indexes.isEmpty()) {
                chains.addAll(DrawsTable.read(source, notes, warnings));
            } else if (!indexes.contains(source)) {
                chains.add(Coda.read(indexes.get(0), source));
            }
        }
        List<ChainStatistics> statistics =
                chains.stream().map(Chain::statistics).toList();
        return new LoadedDraws(
                joined(chains),
                inputs,
                statistics.stream().mapToInt(chain -> chain.divergent().size()).sum(),
                notes,
                warnings,
                statistics.stream().allMatch(ChainStatistics.NONE::equals) ? List.of() : statistics);
    }

    private static Draws joined(List<Chain> chains) {
        Chain first = chains.get(0);
        Map<String, double[]> variables = new LinkedHashMap<>();
        for (Chain chain : chains) {
            if (!chain.variables().keySet().equals(first.variables().keySet())) {
                throw new InvalidInputException(chain.label() + " has the variables "
                        + Text.list(chain.variables().keySet()) + ", but " + first.label() + " has "
                        + Text.list(first.variables().keySet()) + ": give the chains of one model.");
            }
            if (chain.length() != first.length()) {
                throw new InvalidInputException("The chains are of unequal length: " + first.label() + " has "
                        + first.length() + " draws and " + Text.printable(chain.label()) + " has " + chain.length()
                        + ". Let every chain finish, leave the short one out, or cut all to one length.");
            }
        }
        for (String name : first.variables().keySet()) {
            double[] all = new double[chains.size() * first.length()];
            for (int c = 0; c < chains.size(); c++) {
                System.arraycopy(
                        Objects.requireNonNull(chains.get(c).variables().get(name)),
                        0,
                        all,
                        c * first.length(),
                        first.length());
            }
            variables.put(name, all);
        }
        return Draws.of(chains.size(), variables);
    }

    /**
     * Writes CSV in the layout of R's {@code posterior}, atomically: a column per variable, then {@code .chain}, {@code
     * .iteration} and {@code .draw}, each from 1. No digit is lost.
     */
    public static void write(Draws draws, Path file) {
        List<double[]> columns = draws.names().stream().map(draws::values).toList();
        List<String> header = new ArrayList<>(draws.names());
        header.addAll(List.of(".chain", ".iteration", ".draw"));
        int width = columns.size();
        Csv.writeNumbers(
                file,
                header,
                column -> column >= width,
                IntStream.range(0, draws.size()).mapToObj(k -> {
                    double[] row = new double[header.size()];
                    for (int c = 0; c < width; c++) {
                        row[c] = columns.get(c)[k];
                    }
                    int chain = k / draws.iterations();
                    row[width] = chain + 1;
                    row[width + 1] = k % draws.iterations() + 1;
                    row[width + 2] = k + 1;
                    return row;
                }));
    }
}
