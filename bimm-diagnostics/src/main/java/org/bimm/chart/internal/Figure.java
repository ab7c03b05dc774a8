package org.bimm.chart.internal;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import java.awt.AWTError;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.Line2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;

/** A titled figure of one or more panels. Making one needs a font on the system: see {@link #isDrawable}. */
public final class Figure {
    private static final int WIDTH = 800;
    private static final int PIXELS_PER_POINT = 2;
    private static final int MARGIN = 10;
    private static final int LEGEND_LINE = 20;

    private final String title;
    private final int columns;
    private final int panelHeight;
    private final List<Panel> panels = new ArrayList<>();
    private final List<Key> legend = new ArrayList<>();

    private boolean lastIsWide;

    private record Key(String label, Color colour, BasicStroke stroke) {}

    Figure(String title, int columns, int panelHeight) {
        this.title = title;
        this.columns = columns;
        this.panelHeight = panelHeight;
    }

    /** Returns whether this system can draw text. Servers and containers often have no fonts. */
    public static boolean isDrawable() {
        try {
            Graphics2D g = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
            return Style.write(g, "x", Style.TEXT, 0, 0, Style.LEFT) > 0;
        } catch (RuntimeException | LinkageError | InternalError | AWTError e) {
            return false;
        }
    }

    /** Returns the title. */
    public String title() {
        return title;
    }

    /** Returns the figure as a PNG file, 1,600 pixels wide. */
    public byte[] png() {
        BufferedImage image =
                new BufferedImage(PIXELS_PER_POINT * WIDTH, PIXELS_PER_POINT * height(), BufferedImage.TYPE_3BYTE_BGR);
        Graphics2D g = image.createGraphics();
        g.scale(PIXELS_PER_POINT, PIXELS_PER_POINT);
        paint(g);
        g.dispose();
        return Png.of(image);
    }

    /** Returns the figure as a one-page vector PDF file. */
    public byte[] pdf() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (PDDocument document = new PDDocument()) {
            PDPage page = new PDPage(new PDRectangle(WIDTH, height()));
            document.addPage(page);
            PdfBoxGraphics2D g = new PdfBoxGraphics2D(document, WIDTH, height());
            paint(g);
            g.dispose();
            try (PDPageContentStream content = new PDPageContentStream(document, page)) {
                content.drawForm(g.getXFormObject());
            }
            document.save(bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    Panel panel(String panelTitle, Axis x, Axis y) {
        Panel panel = new Panel(panelTitle, x, y);
        panels.add(panel);
        return panel;
    }

    /** Adds the last panel, which takes what is left of its row. */
    Panel widePanel(String panelTitle, Axis x, Axis y) {
        lastIsWide = true;
        return panel(panelTitle, x, y);
    }

    List<Panel> panels() {
        return panels;
    }

    List<String> keys() {
        return legend.stream().map(Key::label).toList();
    }

    Figure key(String label, Color colour, BasicStroke stroke) {
        legend.add(new Key(label, colour, stroke));
        return this;
    }

    private int height() {
        return header() + panelHeight * ((panels.size() + columns - 1) / columns) + MARGIN;
    }

    private int header() {
        Graphics2D scratch = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB).createGraphics();
        hint(scratch);
        return paintHeader(scratch);
    }

    private void paint(Graphics2D g) {
        hint(g);
        g.setColor(Color.WHITE);
        g.fillRect(0, 0, WIDTH, height());
        paintHeader(g);
        int top = header();
        int width = (WIDTH - 2 * MARGIN) / columns;
        for (int i = 0; i < panels.size(); i++) {
            Graphics2D own = (Graphics2D) g.create();
            own.translate(MARGIN + width * (i % columns), top + panelHeight * (i / columns));
            int span = lastIsWide && i == panels.size() - 1 ? columns - i % columns : 1;
            panels.get(i).paint(own, span * width, panelHeight);
            own.dispose();
        }
    }

    /** Draws the title and the legend, and returns the height that they take. */
    private int paintHeader(Graphics2D g) {
        int y = 6;
        for (String line : Style.lines(g, title, Style.TITLE, WIDTH - 3 * MARGIN)) {
            Style.write(g, line, Style.TITLE, MARGIN + 4, y + 14, Style.LEFT);
            y += LEGEND_LINE;
        }
        double x = WIDTH;
        for (Key key : legend) {
            Font font = Style.fitted(g, key.label, WIDTH - 3 * MARGIN - 30);
            if (x + 30 + Style.width(g, key.label, font) > WIDTH - MARGIN) {
                x = MARGIN + 4;
                y += LEGEND_LINE;
            }
            g.setColor(key.colour);
            g.setStroke(key.stroke);
            g.draw(new Line2D.Double(x, y, x + 24, y));
            x += 48 + Style.write(g, key.label, font, x + 30, y, Style.LEFT);
        }
        return y + 14;
    }

    private static void hint(Graphics2D g) {
        g.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
        g.setRenderingHint(RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    }
}
