package org.bimm.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.bimm.InvalidInputException;
import org.bimm.internal.Text;
import org.bimm.io.LoadedTrial;
import org.bimm.io.TrialReader;
import org.bimm.io.internal.Source;

/** Which trial to read, and how. */
final class InputOptions extends Options {
    private final Flag<String> file = parameter("FILE", "The trial, one row per patient; - for standard input.")
            .required();
    private final Flag<String> control = option(
            60,
            "--control",
            "LABEL",
            String.class,
            "The control arm's label, unless it is 0 or a plain word such as placebo.");
    private final Flag<String> experimental =
            option(61, "--experimental", "LABEL", String.class, "The experimental arm's label, among three or more.");
    private final Flag<Path> visits = option(
            37,
            "--visits",
            "FILE",
            Path.class,
            "Time-varying confounders: id, start, and values that hold from then on.");
    private final Flag<String> columns = option(
                    62,
                    "--column",
                    "NAME=SOURCE",
                    String.class,
                    "Read one of our columns, or censored in place of event, from another; repeatable.")
            .repeatable();
    private final Flag<String> origin = option(
            63,
            "--origin",
            "COLUMN",
            String.class,
            "The date of randomisation. A date becomes date - origin + 1 days.");
    private final Flag<Path> subjects =
            option(64, "--subjects", "FILE", Path.class, "Join a file of subjects, such as ADSL.");
    private final Flag<String> endpoint =
            option(65, "--endpoint", "PARAMCD", String.class, "The endpoint of an ADaM file (default: OS).");
    private final Flag<String> sheet = option(
            66, "--sheet", "NAME", String.class, "The sheet of a workbook, or the data set of a transport file.");
    private final Flag<DecimalMark> decimal =
            choice(67, "--decimal", DecimalMark.class, "The decimal mark, where the file does not show it.");
    private final Flag<DateOrder> dateOrder =
            choice(68, "--date-order", DateOrder.class, "How to read dates such as 01/02/2024.");

    enum DecimalMark {
        POINT,
        COMMA
    }

    enum DateOrder {
        DMY,
        MDY
    }

    LoadedTrial load(Terminal terminal) {
        TrialReader reader = TrialReader.create();
        for (String column : columns.listOr(List.of())) {
            String[] parts = column.split("=", 2);
            if (parts.length < 2 || parts[1].isBlank()) {
                throw new InvalidInputException(
                        "--column is " + Text.quote(column) + ": use NAME=SOURCE, such as time=OSDAYS.");
            }
            reader.column(parts[0], parts[1]);
        }
        Optional.ofNullable(origin.value()).ifPresent(reader::origin);
        Optional.ofNullable(subjects.value()).ifPresent(reader::subjects);
        Optional.ofNullable(endpoint.value()).ifPresent(reader::endpoint);
        Optional.ofNullable(sheet.value()).ifPresent(reader::sheet);
        Optional.ofNullable(decimal.value()).ifPresent(mark -> reader.decimalComma(mark == DecimalMark.COMMA));
        Optional.ofNullable(dateOrder.value()).ifPresent(order -> reader.dayFirst(order == DateOrder.DMY));
        Optional.ofNullable(control.value()).ifPresent(reader::control);
        Optional.ofNullable(experimental.value()).ifPresent(reader::experimental);
        Optional.ofNullable(visits.value()).ifPresent(reader::visits);
        String name = file.or("-");
        return name.equals("-") ? reader.load("standard input", terminal.in()) : reader.load(Source.path(name));
    }
}
