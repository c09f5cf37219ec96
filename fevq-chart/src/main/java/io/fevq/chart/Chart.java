package io.fevq.chart;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.BasicStroke;
import java.awt.Color;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.knowm.xchart.VectorGraphicsEncoder;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.lines.SeriesLines;
import org.knowm.xchart.style.markers.SeriesMarkers;

/** A line chart, written as SVG.  */
public final class Chart {
    /** How a series is drawn. */
    public enum Style {
        LINE,
        LINE_AND_POINTS,
        DASHED,
        STEPS,
        POINTS
    }

    /** Okabe and Ito's colours, which colour-blind readers can tell apart. */
    private static final int[] COLORS = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000, 0x999999
    };

    private static final String NO_FONTS =
            "charts need a Java with graphics support and a font; on Debian, install fontconfig and fonts-dejavu-core";

    private final XYChart chart;

    public Chart(String title, String xLabel, String yLabel) throws IOException {
        System.setProperty("java.awt.headless", "true");
        try {
            chart = new XYChart(760, 460);
        } catch (LinkageError noGraphics) {
            throw new IOException(NO_FONTS, noGraphics);
        }
        chart.setTitle(printable(title));
        chart.setXAxisTitle(printable(xLabel));
        chart.setYAxisTitle(printable(yLabel));
        XYStyler styler = chart.getStyler();
        styler.setMarkerSize(7);
        styler.setXAxisMaxLabelCount(12);
        styler.setxAxisTickLabelsFormattingFunction(Chart::tick);
        styler.setyAxisTickLabelsFormattingFunction(Chart::tick);
        styler.setPlotGridLinesColor(new Color(0xE0E0E0));
        styler.setChartBackgroundColor(Color.WHITE);
        styler.setLegendBorderColor(Color.WHITE);
        styler.setLegendPosition(Styler.LegendPosition.OutsideE);
        styler.setLocale(Locale.ROOT);
    }

    /** Makes the vertical axis logarithmic. Call it before adding series. */
    public Chart logarithmic() {
        chart.getStyler().setYAxisLogarithmic(true);
        // With a formatting function the library lays the ticks out as if the axis were linear.
        chart.getStyler().setyAxisTickLabelsFormattingFunction(null);
        return this;
    }

    /** Adds a series, leaving out the points that the axes cannot show. */
    public Chart add(String name, Style style, double[] xs, double[] ys) {
        int[] shown = IntStream.range(0, xs.length)
                .filter(i -> Double.isFinite(xs[i])
                        && Double.isFinite(ys[i])
                        && (ys[i] > 0 || !chart.getStyler().isYAxisLogarithmic()))
                .toArray();
        if (shown.length == 0) {
            return this;
        }
        Color color = new Color(COLORS[chart.getSeriesMap().size() % COLORS.length]);
        XYSeries series = chart.addSeries(
                name,
                Arrays.stream(shown).mapToDouble(i -> xs[i]).toArray(),
                Arrays.stream(shown).mapToDouble(i -> ys[i]).toArray());
        series.setXYSeriesRenderStyle(
                style == Style.STEPS
                        ? XYSeries.XYSeriesRenderStyle.Step
                        : style == Style.POINTS
                                ? XYSeries.XYSeriesRenderStyle.Scatter
                                : XYSeries.XYSeriesRenderStyle.Line);
        series.setMarker(
                style == Style.POINTS || style == Style.LINE_AND_POINTS ? SeriesMarkers.CIRCLE : SeriesMarkers.NONE);
        series.setMarkerColor(color);
        series.setLineColor(color);
        series.setLineStyle(
                style == Style.DASHED
                        ? SeriesLines.DASH_DASH
                        : new BasicStroke(2, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND));
        return this;
    }

    /** Moves a series to an axis of its own, on the right. */
    public Chart onSecondAxis(String name) {
        XYSeries series = chart.getSeriesMap().get(name);
        if (series != null) {
            series.setYAxisGroup(1);
            chart.setYAxisGroupTitle(1, name);
            chart.getStyler().setYAxisGroupPosition(1, Styler.YAxisPosition.Right);
        }
        return this;
    }

    public void writeTo(OutputStream out) throws IOException {
        if (chart.getSeriesMap().isEmpty()) {
            throw new IOException("there is nothing to draw: no point has a finite value on the chart's scale");
        }
        ByteArrayOutputStream svg = new ByteArrayOutputStream();
        try {
            VectorGraphicsEncoder.saveVectorGraphic(chart, svg, VectorGraphicsEncoder.VectorGraphicsFormat.SVG);
        } catch (LinkageError | InternalError noFonts) {
            throw new IOException(NO_FONTS, noFonts);
        }
        String text = svg.toString(UTF_8);
        // The library names Java's own fonts, which browsers do not know, and an outside DTD, which a page cannot hold.
        out.write(text.substring(text.indexOf("<svg"))
                .replaceAll("font-family:[^;\"]*", "font-family:DejaVu Sans,Verdana,sans-serif")
                .getBytes(UTF_8));
    }

    private static String tick(double value) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(6)).stripTrailingZeros();
        return value == 0 || Math.abs(value) >= 1e-5 && Math.abs(value) < 1e12
                ? rounded.toPlainString()
                : rounded.toString().replace("E+", "E").replace('E', 'e');
    }

    /** XML cannot hold control characters. */
    private static String printable(String text) {
        return text.replaceAll("\\p{Cc}", " ");
    }
}
