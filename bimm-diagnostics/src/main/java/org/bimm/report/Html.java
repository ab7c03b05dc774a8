package org.bimm.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import org.bimm.Execution;
import org.bimm.Spelling;
import org.bimm.chart.internal.Figure;
import org.bimm.io.InputFile;
import org.bimm.io.Version;
import org.bimm.io.internal.AtomicFiles;
import org.bimm.io.internal.Resources;
import org.bimm.io.internal.ShellCommand;

/**
 * Builds one self-contained page, and writes its figures beside it. All text is escaped here. Where the system has no
 * fonts the figures are left out, and the page says so.
 */
final class Html {
    private static final String NO_FONTS =
            "The figures are left out because Java finds no fonts here. Install some (on Debian: fontconfig and fonts-dejavu-core, with a full JDK) and run again.";

    private final Path folder;
    private final String title;
    private final List<String> command;
    private final Spelling spelling;
    private final Execution execution;
    private final StringBuilder body = new StringBuilder();
    private final boolean drawable = Figure.isDrawable();
    /** Figures and files, which are made side by side when the page is finished. */
    private final List<Runnable> jobs = new ArrayList<>();
    /** Each figure's opening tags, by their place in the body. */
    private final NavigableMap<Integer, String> images = new ConcurrentSkipListMap<>();

    private boolean toldOfFonts;
    private List<InputFile> inputs = List.of();

    /** Starts the page. The command is the one that made it, or empty. */
    Html(Path folder, String title, List<String> command, Spelling spelling, Execution execution) {
        this.execution = execution;
        this.folder = folder;
        this.title = title;
        this.command = command;
        this.spelling = spelling;
        element("h1", title);
    }

    Path folder() {
        return folder;
    }

    /** Returns the files that the finished page was made from. */
    List<InputFile> inputs() {
        return inputs;
    }

    Html heading(String text) {
        return element("h2", text);
    }

    Html subheading(String text) {
        return element("h3", text);
    }

    Html paragraph(String text) {
        return element("p", spelling.apply(text));
    }

    Html answer(String text) {
        body.append("<p class=\"answer\">").append(escape(text)).append("</p>\n");
        return this;
    }

    Html list(List<String> items) {
        if (!items.isEmpty()) {
            body.append("<ul>\n");
            items.forEach(item -> element("li", spelling.apply(item)));
            body.append("</ul>\n");
        }
        return this;
    }

    Html warnings(List<String> items) {
        return items.isEmpty()
                ? heading("Warnings").paragraph("None.")
                : heading("Warnings").list(items);
    }

    Html table(Grid grid) {
        body.append("<div class=\"table\"><table><thead>");
        row("th", grid.header(), grid.textColumns());
        body.append("</thead><tbody>\n");
        grid.rows().forEach(cells -> row("td", cells, grid.textColumns()));
        body.append("</tbody></table></div>\n");
        return this;
    }

    /** Writes {@code name.png} and {@code name.pdf}, and embeds the first. */
    Html figure(String name, Supplier<Figure> source, String caption) {
        if (!drawable) {
            boolean told = toldOfFonts;
            toldOfFonts = true;
            return told ? this : paragraph(NO_FONTS);
        }
        int place = body.length();
        jobs.add(() -> images.put(place, draw(name, source.get())));
        element("figcaption", spelling.apply(caption));
        body.append("</figure>\n");
        return this;
    }

    /** Has a file written beside the page, before it is finished. */
    void beside(Runnable job) {
        jobs.add(job);
    }

    private String draw(String name, Figure figure) {
        byte[] png = figure.png();
        AtomicFiles.writeBytes(folder.resolve(name + ".png"), out -> out.write(png));
        AtomicFiles.writeBytes(folder.resolve(name + ".pdf"), out -> out.write(figure.pdf()));
        return "<figure><img alt=\"" + escape(figure.title()) + "\" src=\"data:image/png;base64,"
                + Base64.getEncoder().encodeToString(png) + "\">";
    }

    /** Ends the page with how to make it again, writes it, and returns notes for the user. */
    List<String> finish(List<InputFile> inputs, Map<String, Object> settings) {
        this.inputs = inputs;
        heading("To reproduce this");
        if (!command.isEmpty()) {
            element("pre", ShellCommand.of(command));
        }
        List<String> facts = new ArrayList<>(List.of("BIMM " + Version.current()));
        inputs.forEach(file -> facts.add(file.name() + ": SHA-256 " + file.sha256()));
        if (!settings.isEmpty()) {
            facts.add("Settings: " + String.join(" ", ShellCommand.pairs(settings)));
        }
        list(facts);
        execution.run("Writing", jobs.size(), () -> k -> jobs.get(k).run());
        images.descendingMap().forEach(body::insert);
        AtomicFiles.write(
                folder.resolve("report.html"),
                "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>"
                        + escape(title) + "</title>\n<style>\n" + Resources.text(Html.class, "report.css")
                        + "</style></head><body><main>\n" + body + "</main></body></html>\n");
        return toldOfFonts ? List.of(NO_FONTS) : List.of();
    }

    private void row(String tag, List<String> cells, int textColumns) {
        body.append("<tr>");
        for (int c = 0; c < cells.size(); c++) {
            body.append('<')
                    .append(tag)
                    .append(c < textColumns ? ">" : " class=\"number\">")
                    .append(escape(cells.get(c)))
                    .append("</")
                    .append(tag)
                    .append('>');
        }
        body.append("</tr>\n");
    }

    private Html element(String tag, String text) {
        body.append('<')
                .append(tag)
                .append('>')
                .append(escape(text))
                .append("</")
                .append(tag)
                .append(">\n");
        return this;
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
