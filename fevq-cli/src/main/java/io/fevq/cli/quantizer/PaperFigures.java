package io.fevq.cli.quantizer;

import io.fevq.chart.Chart;
import io.fevq.cli.output.Sheet;
import io.fevq.cli.output.Text;
import io.fevq.knapsack.Counts;
import io.fevq.shaping.Evaluation;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The paper's figures from our measurements, each as a chart and as its points. */
final class PaperFigures {
    private static final double SCALAR_BOUND_DB = 13.52;

    /** The paper's two series of pivot limits, for lengths 128, 256 and 512. */
    private static final int[][] LIMITS = {{25, 40, 60}, {20, 30, 50}};

    private final Experiments experiments;

    /** A chart and the points in it. */
    record Figure(Chart chart, Sheet points) {
        Figure(String title, String x, String y) throws IOException {
            this(new Chart(title, x, y), new Sheet("series", x, y));
        }

        void add(String series, Chart.Style style, int[] xs, IntToDoubleFunction y) {
            double[] ys = IntStream.range(0, xs.length).mapToDouble(y).toArray();
            chart.add(series, style, Arrays.stream(xs).asDoubleStream().toArray(), ys);
            IntStream.range(0, xs.length)
                    .forEach(i -> points.add(series, Integer.toString(xs[i]), Text.significant(ys[i], 5)));
        }
    }

    PaperFigures(Experiments experiments) {
        this.experiments = experiments;
    }

    private Evaluation at(int length, int levels, int maxPivots) {
        return experiments.simplex(Experiments.Setting.paper(length, levels, 2.5), maxPivots);
    }

    Figure operations() throws IOException {
        Figure figure =
                new Figure("Operations in a block (n = 128, K = 8, 2.5 bits)", "times in a block", "probability");
        for (Counts.Kind kind : List.of(
                Counts.Kind.ITERATIONS,
                Counts.Kind.SIMPLE_EXCHANGES,
                Counts.Kind.PIVOT_EXCHANGES,
                Counts.Kind.PIVOTS)) {
            long[] counts = at(128, 8, Experiments.NO_LIMIT).perBlock(kind);
            int[] times = IntStream.rangeClosed(
                            0, (int) Arrays.stream(counts).max().orElse(0))
                    .toArray();
            figure.add(
                    kind.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    Chart.Style.LINE,
                    times,
                    i -> (double) Arrays.stream(counts)
                                    .filter(count -> count == i)
                                    .count()
                            / counts.length);
        }

        return figure;
    }

    Figure snr() throws IOException {
        Figure figure = new Figure("SNR at 2.5 bits", "block length n", "SNR, dB");
        int[] lengths = experiments.lengths;
        for (int levels : new int[] {8, 12, 16}) {
            figure.add(
                    "K = " + levels,
                    Chart.Style.LINE_AND_POINTS,
                    lengths,
                    i -> at(lengths[i], levels, Experiments.NO_LIMIT).snrDb());
        }
        addLimited(figure, "K = 8", Evaluation::snrDb);
        figure.add("scalar bound", Chart.Style.DASHED, lengths, i -> SCALAR_BOUND_DB);
        return figure;
    }

    Figure work(Counts.Kind kind) throws IOException {
        String name = kind.name().toLowerCase(Locale.ROOT);
        Figure figure = new Figure("Mean and peak " + name + " (K = 8, 2.5 bits)", "block length n", name + " a value");
        int[] lengths = experiments.lengths;
        figure.add(
                "mean",
                Chart.Style.LINE_AND_POINTS,
                lengths,
                i -> at(lengths[i], 8, Experiments.NO_LIMIT).mean(kind));
        figure.add(
                "peak",
                Chart.Style.LINE_AND_POINTS,
                lengths,
                i -> at(lengths[i], 8, Experiments.NO_LIMIT).peak(kind));
        addLimited(figure, "mean", result -> result.mean(kind));
        addLimited(figure, "peak", result -> result.peak(kind));
        return figure;
    }

    private void addLimited(Figure figure, String name, ToDoubleFunction<Evaluation> measure) {
        int[] lengths = Arrays.copyOfRange(experiments.lengths, 2, experiments.lengths.length);
        for (int[] limits : LIMITS) {
            String caps = Arrays.stream(limits)
                    .limit(lengths.length)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining("/"));
            figure.add(
                    name + ", " + caps + " pivots",
                    lengths.length > 1 ? Chart.Style.DASHED : Chart.Style.POINTS,
                    lengths,
                    i -> measure.applyAsDouble(at(lengths[i], 8, limits[i])));
        }
    }
}
