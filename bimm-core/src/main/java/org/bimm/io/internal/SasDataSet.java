package org.bimm.io.internal;

import com.epam.parso.SasFileProperties;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.bimm.InvalidInputException;
import org.bimm.internal.Limits;

/** Reads .sas7bdat files with Parso, which is silent about a file that is not one or is cut short, so that is checked here. */
final class SasDataSet {
    private static final String FORMAT = "SAS data set";
    private static final int SMALLEST_HEADER = 1024;
    private static final int TEXT_BLOCK = -3;

    private SasDataSet() {}

    static boolean recognises(Source source) {
        return source.has(12, 0xC2, 0xEA, 0x81, 0x60, 0xB3, 0x14, 0x11, 0xCF, 0xBD, 0x92, 0x08, 0x00);
    }

    static Table read(Source source, Tables.Request request) {
        ByteBuffer file = ByteBuffer.wrap(source.bytes().clone())
                .order(source.has(37, 0) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        int lengths = source.has(35, 0x33) ? 200 : 196;
        int word = source.has(32, 0x33) ? Long.BYTES : Integer.BYTES;
        requireWhole(source, file, lengths, word);
        try {
            widenTextBlocks(file, file.getInt(lengths), file.getInt(lengths + 4), word);
            return parse(source, file.array(), Notation.binary(source.name(), request.decimals()));
        } catch (InvalidInputException e) {
            throw e;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            // Parso allocates whatever length a damaged page claims.
            throw source.damaged(FORMAT, "a page cannot be read");
        }
    }

    private static Table parse(Source source, byte[] bytes, Notation notation) throws IOException {
        SasFileReader reader = new SasFileReaderImpl(new ByteArrayInputStream(bytes), null, OutputDateType.SAS_VALUE);
        SasFileProperties file = reader.getSasFileProperties();
        if (reader.getColumns().isEmpty() || reader.getColumns().size() != file.getColumnsCount()) {
            throw source.damaged(FORMAT, "its list of variables is incomplete");
        }
        if (file.getRowCount() > Limits.ROWS) {
            throw Limits.exceeded(source.name(), Limits.ROWS, "rows", "keep only the rows that the analysis needs");
        }
        List<SasFormat> formats = reader.getColumns().stream()
                .map(column -> SasFormat.of(column.getFormat().getName()))
                .toList();
        TableBuilder table = new TableBuilder(source.name(), "observation", List.of(), true);
        table.header(reader.getColumns().stream()
                .map(column -> column.getName().strip())
                .toList());
        int found = 0;
        for (int row = 1; row <= file.getRowCount(); row++) {
            Object[] values = reader.readNext();
            if (values != null) {
                found++;
                table.add(
                        row,
                        IntStream.range(0, values.length)
                                .mapToObj(c -> values[c] instanceof Number number
                                        ? formats.get(c).cell(number.doubleValue(), notation)
                                        : Objects.toString(values[c], ""))
                                .toList());
            }
        }
        long announced = file.getRowCount() - file.getDeletedRowCount();
        if (found != announced) {
            throw source.damaged(FORMAT, "it has " + found + " of its " + announced + " observations");
        }
        return table.build(FORMAT, notation);
    }

    /** The header gives its own length, the length of a page, and the number of pages. */
    private static void requireWhole(Source source, ByteBuffer header, int at, int word) {
        if (source.bytes().length < SMALLEST_HEADER) {
            throw source.damaged(FORMAT, "it ends within its header");
        }
        long pages = word(header, at + 8, word);
        if (header.getInt(at) < 1
                || header.getInt(at + 4) < 1
                || pages < 1
                || header.getInt(at) + (double) header.getInt(at + 4) * pages > source.bytes().length) {
            throw source.damaged(FORMAT, "it is shorter than its header says");
        }
    }

    /**
     * Parso reads only as much of a block of names as the block's own count says, and in files from R's haven that count
     * stops short of the last names. So each count is raised to the room that its page gives the block.
     */
    private static void widenTextBlocks(ByteBuffer file, int firstPage, int pageLength, int word) {
        for (int page = firstPage;
                page <= file.limit() - pageLength && file.getShort(page + 4 * word) == 0;
                page += pageLength) {
            for (int k = 0; k < file.getShort(page + 4 * word + 4); k++) {
                int pointer = page + 4 * word + 8 + 3 * word * k;
                int block = page + (int) word(file, pointer, word);
                long room = word(file, pointer + word, word) - word;
                if (room > 0
                        && room <= Short.MAX_VALUE
                        && file.get(pointer + 2 * word) == 0
                        && word(file, block, word) == TEXT_BLOCK) {
                    file.putShort(block + word, (short) room);
                }
            }
        }
    }

    private static long word(ByteBuffer file, int at, int size) {
        return size == Long.BYTES ? file.getLong(at) : file.getInt(at);
    }
}
