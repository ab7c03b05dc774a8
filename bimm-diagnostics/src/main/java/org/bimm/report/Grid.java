package org.bimm.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bimm.internal.Text;

/**
 * A table of text for people to read, in a terminal or on a page.
 *
 * @param header the column titles
 * @param rows the cells
 * @param textColumns how many columns, from the left, hold words; the rest hold numbers and are aligned right
 */
record Grid(List<String> header, List<List<String>> rows, int textColumns) {
    static Grid of(int textColumns, String... header) {
        return new Grid(List.of(header), new ArrayList<>(), textColumns);
    }

    void add(Object... cells) {
        rows.add(Arrays.stream(cells)
                .map(cell -> Text.printable(cell.toString()))
                .toList());
    }

    /** Returns the table in aligned lines. */
    String text() {
        List<List<String>> lines = new ArrayList<>(rows);
        lines.add(0, header);
        int[] widths = new int[header.size()];
        for (List<String> line : lines) {
            for (int c = 0; c < line.size(); c++) {
                widths[c] = Math.max(widths[c], line.get(c).length());
            }
        }
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            StringBuilder row = new StringBuilder();
            for (int c = 0; c < line.size(); c++) {
                String padding = " ".repeat(widths[c] - line.get(c).length());
                row.append(c < textColumns ? line.get(c) + padding : padding + line.get(c))
                        .append("  ");
            }
            text.append(row.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
