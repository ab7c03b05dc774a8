package org.bimm.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.bimm.estimate.Settings;
import org.bimm.io.EvidenceReader;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.io.internal.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a file of patients. */
final class ReadingOptions {
    @Option(
            names = "--control",
            paramLabel = "LABEL",
            description = "The control arm's label, unless it is 0 or a plain word such as placebo.")
    private @Nullable String control;

    @Option(
            names = "--experimental",
            paramLabel = "LABEL",
            description = "The experimental arm's label, among three or more.")
    private @Nullable String experimental;

    @Option(
            names = "--visits",
            paramLabel = "FILE",
            description = "Time-varying confounders: id, start, and values that hold from then on.")
    private @Nullable Path visits;

    @Option(
            names = "--column",
            paramLabel = "NAME=SOURCE",
            description =
                    "Read one of our columns from another; repeatable. Also: censored in place of event; the flags switched and progressed; start, for several rows per patient.")
    private List<String> columns = new ArrayList<>();

    @Option(
            names = "--origin",
            paramLabel = "COLUMN",
            description = "The date of randomisation. A date becomes date - origin + 1 days.")
    private @Nullable String origin;

    @Option(names = "--subjects", paramLabel = "FILE", description = "Join a file of subjects, such as ADSL.")
    private @Nullable Path subjects;

    @Option(names = "--endpoint", paramLabel = "PARAMCD", description = "The endpoint of an ADaM file (default: OS).")
    private @Nullable String endpoint;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "The sheet of a workbook, or the data set of a transport file.")
    private @Nullable String sheet;

    @Option(
            names = "--decimal",
            paramLabel = "point|comma",
            description = "The decimal mark, where the file does not show it.")
    private @Nullable DecimalMark decimal;

    @Option(names = "--date-order", paramLabel = "dmy|mdy", description = "How to read dates such as 01/02/2024.")
    private @Nullable DateOrder dateOrder;

    @Option(
            names = "--progression-endpoint",
            paramLabel = "PARAMCD|none",
            description = "The parameter of an ADaM file that gives progressions (default: PFS).")
    private @Nullable String progressionEndpoint;

    @Option(
            names = "--where",
            paramLabel = "COLUMN=VALUE",
            description = "Keep only these rows, such as ITTFL=Y, or one assessor's rows of PFS; repeatable.")
    private List<String> where = new ArrayList<>();

    @Option(
            names = "--complete-cases",
            description = "Leave out patients who lack a covariate that is used, and count them.")
    private boolean completeCases;

    @Option(
            names = "--categorical",
            paramLabel = "COLUMN[=REFERENCE]",
            description = "Take this column's numbers for categories, or choose its reference; repeatable.")
    private List<String> categorical = new ArrayList<>();

    @Option(
            names = "--missing",
            paramLabel = "TEXT",
            description =
                    "What stands for a missing covariate beside an empty cell, in place of NA and its like; repeatable.")
    private @Nullable List<String> missing;

    enum DecimalMark {
        POINT,
        COMMA
    }

    enum DateOrder {
        DMY,
        MDY
    }

    boolean isGiven() {
        return completeCases
                || !columns.isEmpty()
                || !where.isEmpty()
                || !categorical.isEmpty()
                || Stream.of(
                                control,
                                experimental,
                                visits,
                                origin,
                                subjects,
                                endpoint,
                                sheet,
                                decimal,
                                dateOrder,
                                progressionEndpoint,
                                missing)
                        .anyMatch(Objects::nonNull);
    }

    /** Reads this file, or standard input for {@code -}. */
    LoadedTrial load(String file, Terminal terminal, Settings settings) {
        TrialReader reader = reader(settings);
        return file.equals("-") ? reader.load("standard input", terminal.in()) : reader.load(Source.path(file));
    }

    TrialReader reader(Settings settings) {
        TrialReader reader = TrialReader.create();
        for (String column : columns) {
            Pair pair = Pair.of("--column", column, "NAME=SOURCE, such as time=OSDAYS");
            reader.column(pair.name(), pair.value());
        }
        for (String condition : where) {
            Pair pair = Pair.of("--where", condition, "COLUMN=VALUE, such as ITTFL=Y");
            reader.where(pair.name(), pair.value());
        }
        for (String column : categorical) {
            String[] parts = column.split("=", 2);
            reader.categorical(parts[0], parts.length > 1 ? parts[1] : "");
        }
        if (completeCases) {
            reader.completeCases(Stream.of(Settings.COVARIATES, Settings.STRATA, Settings.SWITCH_COVARIATES)
                    .flatMap(key -> settings.get(key).stream())
                    .toList());
        }
        Optional.ofNullable(missing).ifPresent(reader::missing);
        Optional.ofNullable(progressionEndpoint).ifPresent(reader::progressionEndpoint);
        Optional.ofNullable(origin).ifPresent(reader::origin);
        Optional.ofNullable(subjects).ifPresent(reader::subjects);
        Optional.ofNullable(endpoint).ifPresent(reader::endpoint);
        Optional.ofNullable(sheet).ifPresent(reader::sheet);
        Optional.ofNullable(decimal).ifPresent(mark -> reader.decimalComma(mark == DecimalMark.COMMA));
        Optional.ofNullable(dateOrder).ifPresent(order -> reader.dayFirst(order == DateOrder.DMY));
        Optional.ofNullable(control).ifPresent(reader::control);
        Optional.ofNullable(experimental).ifPresent(reader::experimental);
        Optional.ofNullable(visits).ifPresent(reader::visits);
        return reader;
    }

    static EvidenceReader evidenceReader(@Nullable DecimalMark mark) {
        return mark == null ? new EvidenceReader() : new EvidenceReader(mark == DecimalMark.COMMA);
    }
}
