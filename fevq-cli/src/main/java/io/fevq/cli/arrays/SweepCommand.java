package io.fevq.cli.arrays;

import io.fevq.chart.Chart;
import io.fevq.cli.common.InputFlags;
import io.fevq.cli.common.Task;
import io.fevq.cli.output.Bar;
import io.fevq.cli.output.Outcome;
import io.fevq.cli.output.Outputs;
import io.fevq.cli.output.Sheet;
import io.fevq.cli.output.Text;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Recall;
import io.fevq.codec.Report;
import io.fevq.codec.Similarity;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.FormatException;
import io.fevq.formats.Importance;
import io.fevq.formats.OutputFile;
import io.fevq.formats.Sweep;
import io.fevq.formats.Sweep.Point;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show size against error at several rates, to choose one.",
        footer = {"", "Example:", "  fevq sweep embeddings.npy --bits 2,3,4 --queries queries.npy --plot sweep.svg"})
public final class SweepCommand extends Task {
    private static final int MAX_QUERIES = 1000;

    @Parameters(paramLabel = "IN", description = "Any file that compress takes.")
    Path input;

    @Option(
            names = "--bits",
            order = 1,
            split = ",",
            paramLabel = "R",
            description = "The rates to try (default: 1,2,3,4,6,8).")
    double @Nullable [] bits;

    @Option(names = "--plot", order = 2, paramLabel = "F.svg", description = "Draw the results.")
    @Nullable
    Path plot;

    @Option(
            names = "--queries",
            order = 3,
            paramLabel = "FILE",
            description = "Vectors, of which the first 1000 are searched for, to measure recall@10.")
    @Nullable
    Path queries;

    @Option(
            names = "--similarity",
            order = 4,
            paramLabel = "NAME",
            description = "For recall: euclidean (the default), cosine or dot_product.")
    Similarity similarity = Similarity.EUCLIDEAN;

    @Mixin
    CodecFlags codec = new CodecFlags();

    @Mixin
    InputFlags reading = new InputFlags();

    @Mixin
    Outputs outputs = new Outputs();

    @Override
    protected Object subject() {
        return input;
    }

    @Override
    protected Outcome run() throws IOException {
        if (queries == null && isGiven("--similarity")) {
            throw usage("--similarity needs --queries");
        }
        double[] rates = Arrays.stream(bits != null ? bits : new double[] {1, 2, 3, 4, 6, 8})
                .sorted()
                .distinct()
                .toArray();
        Importance weights = fromFlags(() -> codec.over(Importance.EQUAL));
        List<Compressor> compressors = fromFlags(() -> Arrays.stream(rates)
                .mapToObj(
                        rate -> codec.applyTo(Compressor.atBits(rate), reading).withImportance(weights))
                .toList());
        try (Bar bar = new Bar("sweep");
                OutputFile chart = outputs.createChartIfAsked(plot, input, queries);
                ArrayFile source = reading.open(input, options -> options.withExact(weights::isExact), this)) {
            CodecFlags.warnOfSlips(weights, source, this);
            Sweep sweep = Sweep.of(source.dataset());
            sweep = queries == null
                    ? sweep
                    : sweep.withRecall(recallFor(queries, InputFlags.one(source.dataset(), null)));
            List<Point> points = sweep.run(
                    rates,
                    rate -> {
                        int done = Arrays.binarySearch(rates, rate);
                        return compressors.get(done).withProgress(part -> bar.accept((done + part) / rates.length));
                    },
                    (tooSmall, rate) ->
                            warn(input + ": at " + Text.significant(rate, 6) + " bits " + tooSmall.getMessage()));
            if (chart != null) {
                draw(points).writeTo(chart.stream());
            }
            Outputs.commit(chart);
            return summary(points);
        }
    }

    private Recall recallFor(Path path, ArraySource vectors) throws IOException {
        try (ArrayFile file = ArrayFile.open(path)) {
            ArraySource all = InputFlags.one(file.dataset(), null);
            return Recall.of(
                    vectors,
                    all.info().shape().length < 2
                            ? all
                            : all.rows(0, Math.min(MAX_QUERIES, all.info().rows())),
                    similarity);
        } catch (IllegalArgumentException misfit) {
            throw new FormatException(path.toString(), String.valueOf(misfit.getMessage()));
        }
    }

    private static String methods(Report report) {
        return report.arrays().stream()
                .filter(item -> item.info().type().isNumeric())
                .map(Report.Item::method)
                .distinct()
                .collect(Collectors.joining("+"));
    }

    private Outcome summary(List<Point> points) {
        int columns = queries == null ? 5 : 6;
        Sheet sheet = new Sheet(List.of("bits", "method", "size", "SNR", "largest error", "recall@10")
                .subList(0, columns));
        List<Outcome> fields = new ArrayList<>();
        for (Point point : points) {
            sheet.add(List.of(
                            Text.significant(point.bits(), 6),
                            methods(point.report()),
                            Text.bytes(point.report().bytes()),
                            Text.decibels(point.report().distortion().snrDb()),
                            Text.significant(point.report().distortion().maxError(), 4),
                            Text.fixed(point.recall().orElse(Double.NaN), 3))
                    .subList(0, columns));
            fields.add(CompareCommand.measures(
                            new Outcome()
                                    .put("bits", point.bits())
                                    .put("bytes", point.report().bytes())
                                    .put("method", methods(point.report())),
                            point.report().distortion())
                    .put("recall_at_10", point.recall().orElse(Double.NaN)));
        }
        return new Outcome().put("points", fields).table(2, sheet.rows);
    }

    private Chart draw(List<Point> points) throws IOException {
        double[] sizes = points.stream()
                .mapToDouble(point -> (double) point.report().bytes() / 1000)
                .toArray();
        Chart chart = new Chart(String.valueOf(input.getFileName()), "size, kB", "SNR, dB")
                .add(
                        "SNR",
                        Chart.Style.LINE_AND_POINTS,
                        sizes,
                        points.stream()
                                .mapToDouble(
                                        point -> point.report().distortion().snrDb())
                                .toArray());
        String other = queries == null ? "largest error" : "recall@10";
        return chart.add(
                        other,
                        Chart.Style.DASHED,
                        sizes,
                        points.stream()
                                .mapToDouble(point -> queries == null
                                        ? point.report().distortion().maxError()
                                        : point.recall().orElse(Double.NaN))
                                .toArray())
                .onSecondAxis(other);
    }
}
