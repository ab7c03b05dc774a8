package org.bimm.io.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;

/** Reads a table in any format, which is told by the file's content. */
public final class Tables {
    private static final String ZIP = "PK\3\4";

    private Tables() {}

    /**
     * What to look for in a file.
     *
     * @param headers names that tell the header from a title, and the sheet of data from the others
     * @param sheet the sheet of a workbook, or the data set of a transport file
     * @param decimals how numbers in text are written, if the user has said
     */
    public record Request(Collection<String> headers, Optional<String> sheet, Optional<Decimals> decimals) {}

    /** Reads a file. One whose name promises a binary format must be in that format. */
    public static Table read(Source source, Request request) {
        return binary(source, request)
                .orElseGet(() -> DelimitedText.read(source, request.headers(), false, request.decimals()));
    }

    /** Reads a file's rows without looking for a header. Text may then also be separated by spaces. */
    public static Grid grid(Source source, Request request) {
        return binary(source, request).map(Grid::of).orElseGet(() -> TextGrid.read(source, request.decimals()));
    }

    /** Returns nothing if the file is text. */
    private static Optional<Table> binary(Source source, Request request) {
        boolean workbook = source.has(0, ZIP);
        boolean transport = SasTransport.recognises(source);
        boolean dataSet = SasDataSet.recognises(source);
        refuseUnsupported(source);
        requireAsNamed(source, ".xlsx", workbook, "an Excel workbook");
        requireAsNamed(source, ".xpt", transport, "a SAS transport file");
        requireAsNamed(source, ".sas7bdat", dataSet, "a SAS data set");
        if (workbook) {
            return Optional.of(Workbook.read(source, request));
        }
        if (transport) {
            return Optional.of(SasTransport.read(source, request));
        }
        if (request.sheet().isPresent()) {
            throw new InvalidInputException(source.name() + " has no sheets: leave `sheet` out.");
        }
        return dataSet ? Optional.of(SasDataSet.read(source, request)) : Optional.empty();
    }

    private static void requireAsNamed(Source source, String ending, boolean isSo, String format) {
        if (!isSo && source.name().toLowerCase(Locale.ROOT).endsWith(ending)) {
            throw new InvalidInputException(source.name() + " is named as " + format
                    + " but does not start as one: export it again, or give it the ending of its real format.");
        }
    }

    /** Up to Stata 12 a file starts with its format's number, its byte order, a 1 and a 0. */
    private static boolean isOlderStata(Source source) {
        return IntStream.rangeClosed(102, 115)
                .anyMatch(format -> source.has(0, format, 1, 1) || source.has(0, format, 2, 1));
    }

    private static void refuseUnsupported(Source source) {
        String what = "";
        if (source.has(0, 0xD0, 0xCF, 0x11, 0xE0)) {
            what = "an old .xls workbook, or one with a password: save it as .xlsx without a password";
        } else if (source.has(0, "**COMPRESSED**") || source.has(0, "LIB CONTROL")) {
            what = "from SAS's PROC CPORT, which only SAS can read: write it with the XPORT engine";
        } else if (source.has(0, 0x1F, 0x8B)) {
            what = "compressed, or R's own format: unpack it, or save it with write.csv";
        } else if (source.has(0, "<stata_dta>")
                || isOlderStata(source)
                || source.has(0, "$FL2")
                || source.has(0, "$FL3")) {
            what = "in Stata's or SPSS's own format: export it as CSV";
        }
        if (!what.isEmpty()) {
            throw new InvalidInputException(source.name() + " is " + what + ".");
        }
    }
}
