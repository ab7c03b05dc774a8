package org.bimm.report;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bimm.io.internal.Resources;

/**
 * A {@link Grid} as a page shows it. A column of nothing but dashes is left out, and small numbers have one notation. The table
 * says how much width it needs, and where it has less, each row becomes a block in which every cell has its title.
 */
final class HtmlTable {
    private static final String STACKED = Resources.text(HtmlTable.class, "stacked.css");
    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?(E[-+]?\\d{1,3})?");
    /** Text up to this long stays on one line, and a word that is longer may be broken anywhere. The style sheet has the same number. */
    private static final int SHORT = 16;
    /** A number that would be longer than this in plain decimals puts every column that has such small numbers in scientific notation. */
    private static final int LONGEST_PLAIN = 14;
    /** A table that needs more characters than this gets smaller type. */
    private static final int DENSE = 90;
    /** How much wider than a digit a bold letter is, on average. */
    private static final double BOLD = 1.1;

    private final List<Column> columns = new ArrayList<>();
    private final int rows;

    private record Column(String title, List<String> cells, boolean isText) {
        /** Returns the fewest characters that it fits in. */
        double width() {
            int longest = cells.stream().mapToInt(String::length).max().orElse(0);
            return Math.max(BOLD * Math.min(SHORT, longestWord(title)), isText ? Math.min(SHORT, longest) : longest);
        }

        String style(String cell) {
            return !isText ? "number" : cell.length() <= SHORT ? "short" : longestWord(cell) > SHORT ? "long" : "";
        }
    }

    HtmlTable(Grid grid) {
        rows = grid.rows().size();
        boolean plain = grid.rows().stream()
                .flatMap(row -> row.stream().skip(grid.textColumns()))
                .filter(HtmlTable::hasExponent)
                .allMatch(cell -> new BigDecimal(cell).toPlainString().length() <= LONGEST_PLAIN);
        for (int c = 0; c < grid.header().size(); c++) {
            int place = c;
            List<String> cells = grid.rows().stream()
                    .map(row -> place < row.size() ? row.get(place) : "")
                    .toList();
            boolean isText = c < grid.textColumns();
            if (c == 0 || cells.isEmpty() || !cells.stream().allMatch("-"::equals)) {
                columns.add(new Column(grid.header().get(c), isText ? cells : inOneNotation(cells, plain), isText));
            }
        }
    }

    /** Returns the rule that stacks its rows where there is too little width. */
    String style() {
        return STACKED.replace("WIDTH", Integer.toString(width()));
    }

    String markup() {
        StringBuilder text =
                new StringBuilder("<div class=\"table" + (width() > DENSE ? " dense" : isNarrow() ? " narrow" : "")
                        + "\"><table class=\"needs-" + width() + "\"><thead><tr>");
        for (Column column : columns) {
            text.append("<th class=\"")
                    .append(column.isText() ? "" : "number")
                    .append(longestWord(column.title()) > SHORT ? " long" : "")
                    .append("\">")
                    .append(Html.escape(column.title()))
                    .append("</th>");
        }
        text.append("</tr></thead><tbody>\n");
        IntStream.range(0, rows).forEach(row -> {
            text.append("<tr>");
            for (Column column : columns) {
                String cell = column.cells().get(row);
                text.append("<td class=\"" + column.style(cell) + "\" data-title=\"" + Html.escape(column.title())
                                + "\">")
                        .append(Html.escape(cell))
                        .append("</td>");
            }
            text.append("</tr>\n");
        });
        return text.append("</tbody></table></div>\n").toString();
    }

    /** Returns whether it has so few columns that the eye would lose a row if they were spread over the page. */
    private boolean isNarrow() {
        return columns.size() <= 3 && columns.stream().skip(1).noneMatch(Column::isText);
    }

    /** Returns the characters that it needs, with one between columns. Rounding up lets tables share a rule. */
    private int width() {
        return 5
                * (int) Math.ceil(columns.stream()
                                .mapToDouble(column -> column.width() + 1)
                                .sum()
                        / 5);
    }

    private static int longestWord(String text) {
        return Arrays.stream(text.split(" ", -1)).mapToInt(String::length).max().orElse(0);
    }

    private static boolean hasExponent(String cell) {
        return cell.contains("E") && NUMBER.matcher(cell).matches();
    }

    private static List<String> inOneNotation(List<String> cells, boolean plain) {
        if (cells.stream().noneMatch(HtmlTable::hasExponent)) {
            return cells;
        }
        return cells.stream()
                .map(cell -> !NUMBER.matcher(cell).matches()
                        ? cell
                        : plain
                                ? new BigDecimal(cell).toPlainString()
                                : String.format(Locale.ROOT, "%.3E", new BigDecimal(cell)))
                .toList();
    }
}
