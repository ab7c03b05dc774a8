package org.bimm.report;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.bimm.internal.Text;

/** Plain text for a terminal: blocks with a blank line between them, wrapped to fit. */
final class Page {
    private static final int WIDTH = 100;

    private final StringJoiner blocks = new StringJoiner("\n");

    Page lines(List<String> lines) {
        if (!lines.isEmpty()) {
            blocks.add(wrapAll("", lines));
        }
        return this;
    }

    Page table(Grid grid) {
        blocks.add(grid.text());
        return this;
    }

    Page table(String title, Grid grid) {
        blocks.add(wrap("", title) + grid.text());
        return this;
    }

    /** Adds a table with a note beneath it. */
    Page table(Grid grid, String note) {
        blocks.add(grid.text() + wrap("", note));
        return this;
    }

    /** Adds a titled list, unless it is empty. */
    Page list(String title, List<String> items) {
        if (!items.isEmpty()) {
            blocks.add(title + "\n" + wrapAll("- ", items));
        }
        return this;
    }

    @Override
    public String toString() {
        return blocks.toString();
    }

    private static String wrapAll(String bullet, List<String> items) {
        return items.stream().map(item -> wrap(bullet, item)).collect(Collectors.joining());
    }

    private static String wrap(String bullet, String paragraph) {
        StringBuilder text = new StringBuilder(bullet);
        int lineStart = 0;
        String space = "";
        for (String word : Text.printable(paragraph).split(" ", -1)) {
            if (!space.isEmpty() && text.length() - lineStart + word.length() >= WIDTH) {
                lineStart = text.append('\n').length();
                space = " ".repeat(bullet.length());
            }
            text.append(space).append(word);
            space = " ";
        }
        return text.append('\n').toString();
    }
}
