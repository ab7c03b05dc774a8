package org.bimm.io.internal;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Recognises, by name and content, the files that releases 0.1.0 and 0.2.0 wrote and did not list. */
final class EarlierReleases {
    private static final String RESULTS_OF_FIRST = "results\\.(json|csv)|report\\.html"
            + "|(draws|counterfactual|survival|search)-[a-z0-9-]+\\.csv"
            + "|(survival|forest|trace|ranks|ecdf|autocorrelation"
            + "|(hazards|predictive|search|weights|coverage|forest|sensitivity)-[a-z0-9-]+)\\.(png|pdf)";

    private static final String FIRST_STAGED = "results\\.json|trials?\\.csv|draws-.+\\.csv";
    private static final String DRAFT_END = "\\." + Scratch.ID + "\\.partial";
    private static final Pattern DRAFT = Pattern.compile("\\.(" + RESULTS_OF_FIRST + "|" + FIRST_STAGED
            + "|block-\\d+(-corrected)?\\.csv|replicates\\.csv|(shard|summary)\\.sh|\\.bimm-files|" + DRAFT_END + ")"
            + DRAFT_END);

    private EarlierReleases() {}

    /** Returns whether this is a part of a report of 0.1.0. */
    static boolean isResult(Path file) {
        return name(file).matches(RESULTS_OF_FIRST)
                && (starts(file.resolveSibling("results.json"), "(?s)\\{\\s*\"format_version\": 1,.*")
                        || (name(file).startsWith("draws-") && starts(file, "(?s)[^\n]*log_hr_variance,\\.chain,.*")));
    }

    /** Returns whether this is a study's table of replicates. */
    static boolean isReplicates(Path file) {
        if (!name(file).equals("replicates.csv")
                || !starts(file, "(?s)scenario,pi2,method,replicate,seed,true_hr,status,hr,.*")) {
            return false;
        }
        try (BufferedReader text = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
            return text.lines().skip(1).allMatch(row -> row.contains(",ok,") || row.contains(",not_estimable,"));
        } catch (IOException | UncheckedIOException e) {
            return false;
        }
    }

    /** Returns whether this is a script for Slurm. */
    static boolean isScript(Path file) {
        return name(file).matches("(shard|summary)\\.sh")
                && starts(file, "(?d)#!/bin/sh\ncd .* \\|\\| exit 1\nexec .* org\\.bimm\\.cli\\.Main .*\n");
    }

    /** Returns whether this is an unfinished file, or the hidden folder of an unfinished report. */
    static boolean isLeftover(Path entry) throws IOException {
        if (!name(entry).endsWith(".partial")) {
            return false;
        }
        if (!name(entry).matches(DRAFT_END) || !Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
            return DRAFT.matcher(name(entry)).matches() && Files.isRegularFile(entry, LinkOption.NOFOLLOW_LINKS);
        }
        try (Stream<Path> files = Files.list(entry)) {
            return files.map(EarlierReleases::name)
                    .anyMatch(name ->
                            name.matches(FIRST_STAGED) || DRAFT.matcher(name).matches());
        }
    }

    private static String name(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static boolean starts(Path file, String pattern) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return new String(in.readNBytes(1 << 16), StandardCharsets.ISO_8859_1).matches(pattern);
        } catch (IOException e) {
            return false;
        }
    }
}
