package org.bimm.chart.internal;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Annotation;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** One pair of axes: XChart draws the series, and the labels around them are laid out here. */
final class Panel {
    private static final int LINE = 17;
    private static final double CONTENT = 0.95;
    /** The share of the width that the names of rows may take. */
    private static final double MOST_FOR_TICKS = 0.45;

    private final String title;
    private final Axis x;
    private final Axis y;
    private final XYChart chart = new XYChart(1, 1);
    private final Map<Double, String> rightLabels = new TreeMap<>();
    private final Map<String, DoubleFunction<String>> rowsBelow = new LinkedHashMap<>();
    private final List<Consumer<Graphics2D>> overlays = new ArrayList<>();
    private int series;
    private int tickRoom;
    private int titleRoom;

    Panel(String title, Axis x, Axis y) {
        this.title = title;
        this.x = x;
        this.y = y;
        XYStyler styler = chart.getStyler();
        styler.setChartBackgroundColor(Color.WHITE)
                .setPlotBackgroundColor(Color.WHITE)
                .setPlotBorderColor(Style.GREY)
                .setChartPadding(0)
                .setChartTitleVisible(false)
                .setLegendVisible(false)
                .setPlotContentSize(CONTENT)
                .setMarkerSize(8);
        styler.setAxisTitlesVisible(false)
                .setAxisTicksVisible(false)
                .setPlotGridLinesVisible(false)
                .setPlotTicksMarksVisible(false)
                .setPlotMargin(0)
                .setXAxisTickMarkSpacingHint(1)
                // XChart searches for ticks even when it hides them, unless their labels cannot differ.
                .setXAxisTickLabelsFormattingFunction(unused -> "")
                .setYAxisTickLabelsFormattingFunction(unused -> "")
                .setXAxisMin(x.low())
                .setXAxisMax(x.high())
                .setYAxisMin(y.low())
                .setYAxisMax(y.high());
        x.ticks().keySet().forEach(at -> vertical(at, Style.GRID, Style.THIN));
        y.ticks().keySet().forEach(at -> horizontal(at, Style.GRID, Style.THIN));
        chart.addAnnotation(new Labels());
    }

    /** Joins points; an undefined one leaves a gap. */
    Panel line(double[] xs, double[] ys, Color colour, BasicStroke stroke) {
        if (stroke.getDashArray() != null && xs.length > 2) {
            // XChart starts the dashes afresh at every point, which makes a dense curve solid.
            overlays.add(g -> drawPath(g, xs, ys, colour, stroke));
        } else {
            add(xs, ys).setMarker(SeriesMarkers.NONE).setLineColor(colour).setLineStyle(stroke);
        }
        return this;
    }

    /** Draws a function that holds each value until the next point. */
    Panel steps(double[] xs, double[] ys, Color colour, BasicStroke stroke) {
        return line(stepX(xs), stepY(ys), colour, stroke);
    }

    Panel band(double[] xs, double[] lower, double[] upper, Color colour) {
        int n = xs.length;
        double[] outlineX = IntStream.range(0, 2 * n)
                .mapToDouble(i -> xs[i < n ? i : 2 * n - 1 - i])
                .toArray();
        double[] outlineY = IntStream.range(0, 2 * n)
                .mapToDouble(i -> y.clamp(i < n ? upper[i] : lower[2 * n - 1 - i]))
                .toArray();
        add(outlineX, outlineY)
                .setXYSeriesRenderStyle(XYSeries.XYSeriesRenderStyle.PolygonArea)
                .setMarker(SeriesMarkers.NONE)
                .setLineColor(Style.faded(colour, 0))
                .setFillColor(Style.faded(colour, 0.2));
        return this;
    }

    Panel stepBand(double[] xs, double[] lower, double[] upper, Color colour) {
        return band(stepX(xs), stepY(lower), stepY(upper), colour);
    }

    Panel point(double atX, double atY, Color colour) {
        add(new double[] {atX}, new double[] {atY})
                .setMarker(SeriesMarkers.CIRCLE)
                .setMarkerColor(colour);
        return this;
    }

    /** Draws a cloud of points over the series. */
    Panel dots(double[] xs, double[] ys, Color colour, double diameter) {
        overlays.add(g -> {
            g.setColor(colour);
            for (int i = 0; i < xs.length; i++) {
                g.fill(new Ellipse2D.Double(
                        chart.getScreenXFromChart(xs[i]) - diameter / 2,
                        chart.getScreenYFromChart(ys[i]) - diameter / 2,
                        diameter,
                        diameter));
            }
        });
        return this;
    }

    /** Draws an estimate with its interval in a row. A limit off the axis runs to the edge. */
    Panel interval(int row, double estimate, double lower, double upper, Color colour) {
        if (!Double.isNaN(estimate) && !Double.isNaN(lower) && !Double.isNaN(upper)) {
            span(-row, lower, upper, colour, Style.SOLID);
        }
        return Double.isNaN(estimate) ? this : point(x.clamp(estimate), -row, colour);
    }

    /** Draws a horizontal line. An end off the axis runs to the frame. */
    Panel span(double atY, double from, double to, Color colour, BasicStroke stroke) {
        double beyond = x.high() - x.low();
        DoubleUnaryOperator shown = end -> Math.max(x.low() - beyond, Math.min(x.high() + beyond, end));
        return line(
                new double[] {shown.applyAsDouble(from), shown.applyAsDouble(to)},
                new double[] {atY, atY},
                colour,
                stroke);
    }

    Panel vertical(double at, Color colour, BasicStroke stroke) {
        double margin = (y.high() - y.low()) * (1 - CONTENT);
        return line(new double[] {at, at}, new double[] {y.low() - margin, y.high() + margin}, colour, stroke);
    }

    Panel horizontal(double at, Color colour, BasicStroke stroke) {
        double margin = (x.high() - x.low()) * (1 - CONTENT);
        return line(new double[] {x.low() - margin, x.high() + margin}, new double[] {at, at}, colour, stroke);
    }

    /** Returns what has been drawn, the grid included. */
    List<XYSeries> series() {
        return List.copyOf(chart.getSeriesCollection());
    }

    void labelRight(int row, String text) {
        rightLabels.put((double) -row, text);
    }

    /** Adds a line of text under the axis, with an entry at each tick. */
    void rowBelow(String name, DoubleFunction<String> entry) {
        rowsBelow.put(name, entry);
    }

    void paint(Graphics2D g, int width, int height) {
        tickRoom = Math.min(widest(g, y.ticks().values()), (int) (MOST_FOR_TICKS * width));
        int left = Math.max(tickRoom + (y.title().isEmpty() ? 12 : 34), widest(g, rowsBelow.keySet()) + 24);
        left = y.title().isEmpty() ? left : Math.max(left, 66);
        int right = widest(g, rightLabels.values()) + 20;
        // The title of the x axis is centred on the plot, and may reach to the panel's right edge.
        titleRoom = width - left + Math.min(right, 2 * left - right) - 4;
        int top = 6;
        if (!title.isEmpty()) {
            for (String line : Style.lines(g, title, Style.BOLD, width - left)) {
                Style.write(g, line, Style.BOLD, left, top + 6, Style.LEFT);
                top += 14;
            }
            top += 6;
        }
        int bottom = 48 + LINE * rowsBelow.size();
        Graphics2D turned = (Graphics2D) g.create();
        turned.rotate(-Math.PI / 2);
        Style.write(
                turned,
                y.title(),
                Style.fitted(g, y.title(), height - bottom + top),
                -(top + height - bottom) / 2.0,
                left - Math.max(tickRoom + 22, 54),
                Style.CENTRE);
        turned.dispose();
        g.translate(left, top);
        chart.paint(g, width - left - right, height - top - bottom);
        g.translate(-left, -top);
    }

    private void drawPath(Graphics2D g, double[] xs, double[] ys, Color colour, BasicStroke stroke) {
        Path2D path = new Path2D.Double();
        path.moveTo(chart.getScreenXFromChart(xs[0]), chart.getScreenYFromChart(ys[0]));
        for (int i = 1; i < xs.length; i++) {
            path.lineTo(chart.getScreenXFromChart(xs[i]), chart.getScreenYFromChart(ys[i]));
        }
        g.setColor(colour);
        g.setStroke(stroke);
        g.draw(path);
    }

    private XYSeries add(double[] xs, double[] ys) {
        return chart.addSeries(
                "series " + series++,
                xs,
                Arrays.stream(ys)
                        .map(value -> Double.isFinite(value) ? value : Double.NaN)
                        .toArray());
    }

    private static int widest(Graphics2D g, Collection<String> texts) {
        return texts.stream()
                .mapToInt(text -> (int) Math.ceil(Style.width(g, text, Style.TEXT)))
                .max()
                .orElse(0);
    }

    private static double[] stepX(double[] xs) {
        return IntStream.range(0, 2 * xs.length - 1)
                .mapToDouble(i -> xs[(i + 1) / 2])
                .toArray();
    }

    private static double[] stepY(double[] ys) {
        return IntStream.range(0, 2 * ys.length - 1).mapToDouble(i -> ys[i / 2]).toArray();
    }

    /** Drawn last, when XChart knows where each value lies. */
    private final class Labels extends Annotation {
        Labels() {
            super(false);
        }

        @Override
        public void paint(Graphics2D g) {
            double bottom = Panel.this.chart.getHeight();
            double right = Panel.this.chart.getWidth();
            g.setClip(null);
            overlays.forEach(overlay -> overlay.accept(g));
            x.ticks().forEach((at, label) -> {
                double screen = getXAxisScreenValue(at);
                Style.write(g, label, Style.TEXT, screen, bottom + 13, Style.CENTRE);
                g.setStroke(Style.THIN);
                g.draw(new Line2D.Double(screen, bottom, screen, bottom + 4));
            });
            Style.write(g, x.title(), Style.fitted(g, x.title(), titleRoom), right / 2, bottom + 32, Style.CENTRE);
            y.ticks()
                    .forEach((at, label) -> Style.write(
                            g, label, Style.fitted(g, label, tickRoom), -6, getYAxisScreenValue(at), Style.RIGHT));
            rightLabels.forEach(
                    (at, label) -> Style.write(g, label, Style.TEXT, right + 10, getYAxisScreenValue(at), Style.LEFT));
            double height = bottom + 52;
            for (Map.Entry<String, DoubleFunction<String>> row : rowsBelow.entrySet()) {
                Style.write(g, row.getKey(), Style.TEXT, -16, height, Style.RIGHT);
                for (double at : x.ticks().keySet()) {
                    Style.write(g, row.getValue().apply(at), Style.TEXT, getXAxisScreenValue(at), height, Style.CENTRE);
                }
                height += LINE;
            }
        }
    }
}
