package org.bimm.io.internal;

import java.util.List;

/**
 * A file's rows as they were written, for readers that must themselves find what is a header and what is data.
 *
 * @param source the name of the file
 * @param format how the file was understood
 * @param notation how it writes numbers
 * @param spaced whether spaces part its cells, so that a label may be several cells and no cell can be empty
 * @param rows the rows that are not empty
 */
public record Grid(String source, String format, Notation notation, boolean spaced, List<Row> rows) {
    /**
     * One row.
     *
     * @param place its file and line
     * @param cells its cells, without the empty ones at its end
     */
    public record Row(String place, List<String> cells) {
        /** Drops the empty cells at the end. */
        public Row {
            int size = cells.size();
            while (size > 0 && cells.get(size - 1).isEmpty()) {
                size--;
            }
            cells = List.copyOf(cells.subList(0, size));
        }

        /** Returns a cell, which is empty past the row's end. */
        public String cell(int index) {
            return index < cells.size() ? cells.get(index) : "";
        }

        /** Returns the number of cells. */
        public int size() {
            return cells.size();
        }
    }

    static Grid of(Table table) {
        return new Grid(
                table.source(),
                table.format(),
                table.columns().get(0).notation(),
                false,
                table.asWritten().get());
    }

    /** Returns the cells at one index of these rows. */
    public Column column(String name, List<Row> data, int index) {
        return new Column(
                name,
                data.size(),
                row -> data.get(row).cell(index),
                row -> Double.NaN,
                row -> data.get(row).place(),
                notation,
                false);
    }
}
