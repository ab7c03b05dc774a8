package org.bimm.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bimm.Execution;
import org.bimm.io.internal.Csv;
import org.bimm.io.internal.Json;
import org.bimm.io.internal.ResultFolder;
import org.bimm.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a report goes, and in what form. */
final class OutputOptions {
    enum Format {
        TABLE,
        JSON,
        CSV
    }

    @Option(names = "--format", paramLabel = "table|json|csv", description = "What to print (default: table).")
    private Format format = Format.TABLE;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Also write the results and all that goes with them into this folder.")
    private @Nullable Path out;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Threads to use (default: all). Results do not depend on it.")
    private @Nullable Integer threads;

    Format format() {
        return format;
    }

    @Nullable
    Path folder() {
        return out;
    }

    /** Does a long computation, with progress, after making sure that its results will have somewhere to go. */
    <T> T compute(String kind, Terminal terminal, Function<Execution, T> work) {
        prepare(kind, terminal);
        return watch(terminal, work);
    }

    /** Refuses a folder in which this command's results would cost a file. */
    void prepare(String kind, Terminal terminal) {
        if (out != null) {
            new ResultFolder(out, kind, terminal.arguments()).prepare();
        }
    }

    /** Does a long computation, with progress. */
    <T> T watch(Terminal terminal, Function<Execution, T> work) {
        Execution execution = threads == null ? Execution.parallel() : Execution.onThreads(threads);
        try (ProgressLine progress = new ProgressLine(terminal)) {
            return work.apply(execution.withProgress(progress));
        }
    }

    /** Prints first, so that a full disk does not cost the answer. */
    void deliver(Report report, Terminal terminal) {
        terminal.out()
                .print(terminal.spelling()
                        .apply(
                                switch (format()) {
                                    case TABLE -> report.text();
                                    case JSON -> report.json();
                                    case CSV -> report.csv();
                                }));
        terminal.out().flush();
        if (format() != Format.TABLE) {
            terminal.tell("warning: ", report.warnings());
        }
        Path folder = folder();
        if (folder != null) {
            report.writeTo(
                            folder,
                            Stream.concat(Stream.of("bimm"), terminal.arguments().stream())
                                    .toList(),
                            terminal.spelling())
                    .forEach(note -> terminal.err().println("bimm: " + note));
            terminal.err().println("bimm: wrote the results to " + folder);
        }
    }

    /** Prints the outcome of a command that has no report. */
    void tell(Terminal terminal, String sentence, Map<String, Object> facts) {
        terminal.out()
                .print(
                        switch (format()) {
                            case TABLE -> sentence + "\n";
                            case JSON -> Json.write(facts);
                            case CSV -> Csv.of(List.of(facts));
                        });
    }
}
