package org.bimm.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bimm.internal.Text;
import org.bimm.io.internal.Column;
import org.bimm.io.internal.Table;

/** Draws with a row for each draw and element, as xarray writes them: chain, draw, the coordinates, then the variables. */
final class LongLayout {
    private static final int MOST_COORDINATES = 5;

    private final List<Column> indexes;
    private final int rows;

    private LongLayout(List<Column> indexes, int rows) {
        this.indexes = indexes;
        this.rows = rows;
    }

    /** Returns the table with a column for each element if every draw has each element once, and otherwise as it is. */
    static Table widened(Table table, List<Column> indexes, List<Column> others, List<String> notes) {
        LongLayout layout = new LongLayout(indexes, table.rows());
        int[] draws =
                layout.groups(indexes).stream().mapToInt(group -> group.get(0)).toArray();
        for (int count = 1;
                draws.length < table.rows() && count < others.size() && count <= MOST_COORDINATES;
                count++) {
            List<Column> coordinates = others.subList(0, count);
            if ((long) draws.length * layout.groups(coordinates).size() == table.rows()
                    && layout.withinDraws(coordinates).size() == table.rows()) {
                List<Column> columns = new ArrayList<>();
                indexes.forEach(index -> columns.add(index.select(draws)));
                others.subList(count, others.size())
                        .forEach(values -> columns.addAll(layout.elements(values, coordinates, draws)));
                notes.add(table.source() + " is read as a long table, with a row for each draw and each value of "
                        + Text.list(coordinates.stream().map(Column::name).toList()) + ".");
                return new Table(table.source(), table.format(), columns, draws.length, table.notes());
            }
        }
        return table;
    }

    /** A variable is repeated along the coordinates that only other variables have, and must count once. */
    private List<Column> elements(Column values, List<Column> coordinates, int[] draws) {
        List<Column> own = coordinates;
        for (Column coordinate : coordinates) {
            List<Column> fewer =
                    own.stream().filter(other -> !other.equals(coordinate)).toList();
            if (withinDraws(fewer).stream()
                    .allMatch(
                            group -> group.stream().map(values::cell).distinct().count() == 1)) {
                own = fewer;
            }
        }
        List<Column> elements = new ArrayList<>();
        for (List<Integer> element : groups(own)) {
            Map<List<String>, Integer> rowOfDraw = new LinkedHashMap<>();
            element.forEach(row -> rowOfDraw.putIfAbsent(key(indexes, row), row));
            int[] chosen = Arrays.stream(draws)
                    .map(row -> rowOfDraw.getOrDefault(key(indexes, row), -1))
                    .toArray();
            elements.add(values.select(chosen).where(name(values.name(), key(own, element.get(0))), row -> true));
        }
        return elements;
    }

    /** Beside a column called value, the one coordinate holds the variables' own names. */
    private static String name(String variable, List<String> index) {
        if (index.size() == 1 && variable.matches("\\.?value")) {
            return index.get(0);
        }
        return index.isEmpty() ? variable : variable + "[" + String.join(",", index) + "]";
    }

    private Collection<List<Integer>> withinDraws(List<Column> coordinates) {
        return groups(Stream.concat(indexes.stream(), coordinates.stream()).toList());
    }

    /** Returns the sets of rows that agree in these columns, in order of first appearance. */
    private Collection<List<Integer>> groups(List<Column> columns) {
        Map<List<String>, List<Integer>> groups = new LinkedHashMap<>();
        for (int row = 0; row < rows; row++) {
            groups.computeIfAbsent(key(columns, row), unused -> new ArrayList<>())
                    .add(row);
        }
        return groups.values();
    }

    private static List<String> key(List<Column> columns, int row) {
        return columns.stream().map(column -> column.cell(row)).toList();
    }
}
