package org.bimm.report;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

    /** The style sheet opens the folds in print. This does so in browsers that are too old for its rule. */
    private static final String UNFOLD = "for (const fold of document.querySelectorAll('details')) fold.open = true";

    /** Not every browser opens a fold for a link into it. */
    private static final String REVEAL =
            "document.querySelector(event.target.hash || 'nav').closest('details')?.setAttribute('open', '')";

    private final Path folder;
    private final String title;
    private final List<String> command;
    private final Spelling spelling;
    private final Execution execution;
    private final StringBuilder body = new StringBuilder();
    private final boolean drawable = Figure.isDrawable();
    /** The figures, which are made side by side when the page is finished. */
    private final List<Runnable> jobs = new ArrayList<>();
    /** What is not known until the page is finished, by its place in the body: the contents, and each figure's opening tags. */
    private final SortedMap<Integer, String> late = new ConcurrentSkipListMap<>();

    private final List<String> sections = new ArrayList<>();
    private final Set<String> tableStyles = new LinkedHashSet<>();
    private int contentsPlace = -1;
    private boolean inFold;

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
        body.append("<h2 id=\"" + anchor(text) + "\">" + escape(text) + "</h2>\n");
        return this;
    }

    /** Puts a list of all the page's sections here. */
    Html contents() {
        contentsPlace = body.length();
        body.append('\n');
        return this;
    }

    /** Adds a section that is closed on a screen until it is asked for, and open in print. One inside another is a subsection. */
    Html fold(String text, Runnable content) {
        boolean inner = inFold;
        body.append("<details><summary>");
        element(inner ? "h3" : "h2", text);
        body.append("</summary><div" + (inner ? "" : " id=\"" + anchor(text) + "\"") + ">\n");
        inFold = true;
        content.run();
        inFold = inner;
        body.append("</div></details>\n");
        return this;
    }

    private String anchor(String section) {
        sections.add(section);
        return "section-" + sections.size();
    }

    Html subheading(String text) {
        return element("h3", text);
    }

    Html paragraph(String text) {
        return element("p", spelling.apply(text));
    }

    /** Adds small print, such as explains a table. */
    Html note(String text) {
        body.append("<p class=\"note\">").append(escape(spelling.apply(text))).append("</p>\n");
        return this;
    }

    /** Adds names, each with what it means or is. */
    Html terms(Map<String, String> meanings) {
        body.append("<dl>\n");
        meanings.forEach((name, meaning) -> element("dt", name).element("dd", spelling.apply(meaning)));
        body.append("</dl>\n");
        return this;
    }

    Html answer(String text) {
        body.append("<p class=\"answer\">").append(escape(text)).append("</p>\n");
        return this;
    }

    Html list(List<String> items) {
        return list("<ul>", items);
    }

    private Html list(String tag, List<String> items) {
        if (!items.isEmpty()) {
            body.append(tag).append('\n');
            items.forEach(item -> element("li", spelling.apply(item)));
            body.append("</ul>\n");
        }
        return this;
    }

    Html warnings(List<String> items) {
        return items.isEmpty()
                ? heading("Warnings").paragraph("None.")
                : heading("Warnings").list("<ul class=\"warnings\">", items);
    }

    Html table(Grid grid) {
        HtmlTable table = new HtmlTable(grid);
        tableStyles.add(table.style());
        body.append(table.markup());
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
        jobs.add(() -> late.put(place, draw(name, source.get())));
        element("figcaption", spelling.apply(caption));
        body.append("</figure>\n");
        return this;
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
        if (contentsPlace >= 0) {
            late.put(
                    contentsPlace,
                    IntStream.range(0, sections.size())
                            .mapToObj(k -> "<li><a href=\"#section-" + (k + 1) + "\">" + escape(sections.get(k))
                                    + "</a></li>\n")
                            .collect(Collectors.joining(
                                    "",
                                    "<nav onclick=\"" + REVEAL + "\"><strong>Contents</strong><ul>\n",
                                    "</ul></nav>")));
        }
        AtomicFiles.writeBytes(folder.resolve("report.html"), this::writePage);
        return toldOfFonts ? List.of(NO_FONTS) : List.of();
    }

    /** Writes the page piece by piece, since the embedded figures make it several megabytes long. */
    private void writePage(OutputStream out) throws IOException {
        write(
                out,
                "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>"
                        + escape(title) + "</title>\n<style>\n" + Resources.text(Html.class, "report.css")
                        + String.join("", tableStyles) + "</style></head><body onbeforeprint=\"" + UNFOLD
                        + "\"><main>\n");
        int written = 0;
        for (Map.Entry<Integer, String> piece : late.entrySet()) {
            write(out, body.substring(written, piece.getKey()));
            write(out, piece.getValue());
            written = piece.getKey();
        }
        write(out, body.substring(written) + "</main></body></html>\n");
    }

    private static void write(OutputStream out, String text) throws IOException {
        out.write(text.getBytes(StandardCharsets.UTF_8));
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

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }
}
