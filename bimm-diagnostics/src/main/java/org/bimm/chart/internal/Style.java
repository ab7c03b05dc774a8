package org.bimm.chart.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.util.List;
import org.bimm.internal.Text;

/** The one look of every figure. The colours are Okabe and Ito's, which stay apart in all kinds of colour blindness. */
final class Style {
    static final Color BLUE = new Color(0x0072B2);
    static final Color VERMILION = new Color(0xD55E00);
    static final Color INK = new Color(0x222222);
    static final Color GREY = new Color(0x707070);
    static final Color GRID = new Color(0xE6E6E6);
    static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    static final Font BOLD = TEXT.deriveFont(Font.BOLD);
    static final Font TITLE = TEXT.deriveFont(Font.BOLD, 15f);
    static final BasicStroke THIN = new BasicStroke(0.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
    static final BasicStroke SOLID = new BasicStroke(1.8f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND);
    static final BasicStroke DASHED =
            new BasicStroke(1.3f, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);
    static final BasicStroke DOTTED =
            new BasicStroke(5, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND, 1, new float[] {0.01f, 10}, 0);
    static final double LEFT = 0;
    static final double CENTRE = 0.5;
    static final double RIGHT = 1;

    private static final List<Color> SERIES = List.of(
            BLUE,
            VERMILION,
            new Color(0x009E73),
            new Color(0xE69F00),
            new Color(0xCC79A7),
            new Color(0x56B4E9),
            Color.BLACK,
            new Color(0x999999));
    private static final int LONGEST_LABEL = 32;

    private Style() {}

    static Color series(int index) {
        return SERIES.get(index % SERIES.size());
    }

    static Color faded(Color colour, double opacity) {
        return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), (int) (255 * opacity));
    }

    /** Returns a user's text, short enough to fit. */
    static String label(String text) {
        return Text.printable(text.length() > LONGEST_LABEL ? text.substring(0, LONGEST_LABEL - 1) + "…" : text);
    }

    /** Draws text with its middle at this height, and returns its width. */
    static double write(Graphics2D g, String text, Font font, double x, double y, double alignment) {
        double width = font.getStringBounds(text, g.getFontRenderContext()).getWidth();
        g.setFont(font);
        g.setColor(INK);
        g.drawString(text, (float) (x - alignment * width), (float) (y + 0.36 * font.getSize()));
        return width;
    }
}
