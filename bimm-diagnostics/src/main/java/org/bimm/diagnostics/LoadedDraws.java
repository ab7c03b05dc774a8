package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.bimm.draws.Draws;
import org.bimm.internal.Text;
import org.bimm.io.InputFile;

/**
 * Draws with an account of the files that they came from.
 *
 * @param draws the draws, without warm-up
 * @param files the files read
 * @param divergences how many of Stan's transitions diverged after warm-up
 * @param notes what was passed over
 * @param warnings what may be amiss with the files
 * @param statistics what the sampler recorded about each chain; empty if it recorded nothing
 */
public record LoadedDraws(
        Draws draws,
        List<InputFile> files,
        int divergences,
        List<String> notes,
        List<String> warnings,
        List<ChainStatistics> statistics) {
    /** Copies the lists. */
    public LoadedDraws {
        files = List.copyOf(files);
        notes = List.copyOf(notes);
        warnings = List.copyOf(warnings);
        statistics = List.copyOf(statistics);
    }

    /** Takes draws without the statistics of their chains. */
    public LoadedDraws(Draws draws, List<InputFile> files, int divergences, List<String> notes, List<String> warnings) {
        this(draws, files, divergences, notes, warnings, List.of());
    }

    /** Returns the sum of the chains' times, warm-up included, if every file states one and the sum is above 0. */
    public OptionalDouble seconds() {
        double sum = statistics.stream().mapToDouble(ChainStatistics::seconds).sum();
        return sum > 0 ? OptionalDouble.of(sum) : OptionalDouble.empty();
    }

    /** Returns the draws whose transitions diverged, counting from 0 through chain after chain. */
    public int[] divergentDraws() {
        return IntStream.range(0, statistics.size())
                .flatMap(c -> statistics.get(c).divergent().stream().mapToInt(i -> c * draws.iterations() + i))
                .toArray();
    }

    /** Returns the variable at one end of which the divergences gather, and any whose spread it governs; empty if they are scattered. */
    public List<String> suspects() {
        return DivergenceSite.of(draws, divergentDraws())
                .map(DivergenceSite::variables)
                .orElse(List.of());
    }

    /** Returns the warnings, and those of divergences, a low E-BFMI and the limit on tree depth. */
    public List<String> allWarnings() {
        List<String> all = new ArrayList<>(warnings);
        if (divergences > 0) {
            all.add(Text.count(divergences, "transition")
                    + " diverged, so the sampler may have missed part of the posterior. "
                    + DivergenceSite.of(draws, divergentDraws())
                            .map(DivergenceSite::advice)
                            .orElse("Raise adapt_delta, or reparameterise."));
        }
        List<String> low = IntStream.range(0, statistics.size())
                .filter(c -> statistics.get(c).ebfmi() < ChainStatistics.MIN_EBFMI)
                .mapToObj(c ->
                        "chain " + (c + 1) + " (" + Text.fixed(statistics.get(c).ebfmi(), 2) + ")")
                .toList();
        if (!low.isEmpty()) {
            all.add(
                    "E-BFMI is below 0.3 in " + Text.list(low)
                            + ": the sampler moves slowly between levels of energy, and may have missed the tails. Funnels and heavy tails do this. Reparameterise, or use priors with lighter tails.");
        }
        int stopped = statistics.stream()
                .mapToInt(chain -> chain.atMaxTreeDepth().orElse(0))
                .sum();
        if (stopped > 0) {
            all.add(
                    Text.count(stopped, "transition") + " of " + draws.size()
                            + " stopped at the maximum tree depth. That costs efficiency, and does not bias the draws. Rescale or decorrelate the parameters, or raise the maximum.");
        }
        return all;
    }
}
