package io.fevq.cli;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.BudgetTooSmallException;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.Distortion;
import io.fevq.codec.FevqFile;
import io.fevq.codec.Report;
import io.fevq.codec.Similarity;
import io.fevq.formats.ArrayFile;
import io.fevq.formats.FormatException;
import io.fevq.formats.OutputFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Show size against error at several rates, to choose one.",
        footer = {"", "Example:", "  fevq sweep embeddings.npy --bits 2,3,4 --queries queries.npy --plot sweep.svg"})
final class SweepCommand extends Task {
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

    private record Point(double bits, long bytes, String method, Distortion distortion, double recall) {}

    @Override
    Object subject() {
        return input;
    }

    @Override
    Outcome run() throws IOException {
        if (queries == null && isGiven("--similarity")) {
            throw usage("--similarity needs --queries");
        }
        double[] rates = Arrays.stream(bits != null ? bits : new double[] {1, 2, 3, 4, 6, 8})
                .sorted()
                .distinct()
                .toArray();
        List<Compressor> compressors = fromFlags(() -> Arrays.stream(rates)
                .mapToObj(rate -> codec.applyTo(Compressor.atBits(rate), reading))
                .toList());
        try (Bar bar = new Bar("sweep");
                OutputFile chart = outputs.createChartIfAsked(plot, input, queries);
                ArrayFile source = reading.open(input, this)) {
            Dataset dataset = source.dataset();
            float[] asked = queries == null
                    ? new float[0]
                    : readQueries(queries, InputFlags.one(dataset, null).info());
            Neighbors truth = queries == null ? null : new Neighbors(InputFlags.one(dataset, null), asked, similarity);
            List<Point> points = new ArrayList<>();
            for (int i = 0; i < rates.length; i++) {
                int done = i;
                try {
                    points.add(measure(
                            rates[i],
                            compressors.get(i).withProgress(part -> bar.accept((done + part) / rates.length)),
                            dataset,
                            truth,
                            asked));
                } catch (BudgetTooSmallException tooSmall) {
                    if (points.isEmpty() && i == rates.length - 1) {
                        throw tooSmall;
                    }
                    warn(input + ": at " + Text.significant(rates[i], 6) + " bits " + tooSmall.getMessage());
                }
            }
            if (chart != null) {
                draw(points).writeTo(chart.stream());
            }
            Outputs.commit(chart);
            return summary(points);
        }
    }

    private float[] readQueries(Path path, ArrayInfo vectors) throws IOException {
        try (ArrayFile file = ArrayFile.open(path)) {
            ArraySource array = InputFlags.one(file.dataset(), null);
            ArrayInfo info = array.info();
            boolean lone = info.shape().length < 2;
            if (info.values() == 0
                    || vectors.values() == 0
                    || (lone ? info.values() : info.rowValues()) != vectors.rowValues()) {
                throw new FormatException(
                        path.toString(), "its queries, " + info + ", do not match the rows of " + vectors);
            }
            return (lone ? array : array.rows(0, Math.min(MAX_QUERIES, info.rows()))).toFloats();
        }
    }

    private Point measure(double rate, Compressor compressor, Dataset dataset, @Nullable Neighbors truth, float[] asked)
            throws IOException {
        if (truth == null) {
            return point(rate, compressor.compress(dataset, OutputStream.nullOutputStream()), Double.NaN);
        }
        // It is never committed, so it goes away however the run ends.
        try (OutputFile scratch =
                OutputFile.create(Path.of(System.getProperty("java.io.tmpdir"), "fevq-" + UUID.randomUUID()), false)) {
            Report report = compressor.compress(dataset, scratch.stream());
            try (FevqFile file = FevqFile.open(scratch.flush())) {
                return point(
                        rate,
                        report,
                        truth.recallOf(new Neighbors(InputFlags.one(file.dataset(), null), asked, similarity)));
            }
        }
    }

    private static Point point(double rate, Report report, double recall) {
        String methods = report.arrays().stream()
                .filter(item -> item.info().type().isNumeric())
                .map(Report.Item::method)
                .distinct()
                .collect(Collectors.joining("+"));
        return new Point(rate, report.bytes(), methods, report.distortion(), recall);
    }

    private Outcome summary(List<Point> points) {
        int columns = queries == null ? 5 : 6;
        Sheet sheet = new Sheet(List.of("bits", "method", "size", "SNR", "largest error", "recall@10")
                .subList(0, columns));
        List<Outcome> fields = new ArrayList<>();
        for (Point point : points) {
            sheet.add(List.of(
                            Text.significant(point.bits, 6),
                            point.method,
                            Text.bytes(point.bytes),
                            Text.decibels(point.distortion.snrDb()),
                            Text.significant(point.distortion.maxError(), 4),
                            Text.fixed(point.recall, 3))
                    .subList(0, columns));
            fields.add(CompareCommand.measures(
                            new Outcome()
                                    .put("bits", point.bits)
                                    .put("bytes", point.bytes)
                                    .put("method", point.method),
                            point.distortion)
                    .put("recall_at_10", point.recall));
        }
        return new Outcome().put("points", fields).table(2, sheet.rows);
    }

    private Chart draw(List<Point> points) throws IOException {
        double[] sizes = points.stream()
                .mapToDouble(point -> (double) point.bytes / 1000)
                .toArray();
        Chart chart = new Chart(String.valueOf(input.getFileName()), "size, kB", "SNR, dB")
                .add(
                        "SNR",
                        Chart.Style.LINE_AND_POINTS,
                        sizes,
                        points.stream()
                                .mapToDouble(point -> point.distortion.snrDb())
                                .toArray());
        String other = queries == null ? "largest error" : "recall@10";
        return chart.add(
                        other,
                        Chart.Style.DASHED,
                        sizes,
                        points.stream()
                                .mapToDouble(point -> queries == null ? point.distortion.maxError() : point.recall)
                                .toArray())
                .onSecondAxis(other);
    }
}
