package io.fevq.bench;

import io.fevq.chart.Chart;
import io.fevq.codec.ArraySource;
import io.fevq.codec.Compressor;
import io.fevq.codec.Dataset;
import io.fevq.codec.Effort;
import io.fevq.codec.Report;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The documentation's chart of SNR against bits on Gaussian values, and its table for real files. Nothing is timed. */
final class Figures {
    private static final int WIDTH = 384;
    private static final int VALUES = WIDTH << 11;

    private Figures() {}

    /** Draws the chart and prints its points. */
    static void chart(Path svg) throws IOException {
        float[] values = Inputs.gaussian(VALUES);
        Map<String, List<Contender>> series = new LinkedHashMap<>();
        for (Effort effort : List.of(Effort.BEST, Effort.DEFAULT, Effort.FAST)) {
            series.put(
                    "fevq " + effort.name().toLowerCase(Locale.ROOT),
                    DoubleStream.of(1, 2, 3, 4, 5, 6)
                            .<Contender>mapToObj(bits ->
                                    new FevqContender(Compressor.atBits(bits).withEffort(effort), 2, values))
                            .toList());
        }
        List<Contender> ggml = new ArrayList<>();
        for (String type : List.of("IQ2_XXS", "IQ3_XXS", "IQ4_XS", "Q4_K", "Q5_K")) {
            ggml.add(new GgmlContender(type, values));
        }
        series.put("ggml", ggml);
        series.put("Lucene int4", List.of(new LuceneContender(values, WIDTH)));
        series.put(
                "zfp",
                DoubleStream.of(2, 3, 4, 5, 6)
                        .<Contender>mapToObj(bits -> new ZfpContender(bits, values, 96, 64, 128))
                        .toList());
        Chart chart = new Chart("Gaussian values, side information counted", "bits a value", "SNR, dB")
                .add("bound", Chart.Style.DASHED, new double[] {1, 6}, new double[] {6.0206, 6 * 6.0206});
        for (Map.Entry<String, List<Contender>> entry : series.entrySet()) {
            List<Contender.Measured> points = new ArrayList<>();
            for (Contender contender : entry.getValue()) {
                points.add(contender.measure(values));
            }
            System.out.println(entry.getKey() + ": "
                    + points.stream().map(Contender.Measured::inWords).collect(Collectors.joining("; ")));
            chart.add(
                    entry.getKey(),
                    Chart.Style.LINE_AND_POINTS,
                    points.stream().mapToDouble(Contender.Measured::bits).toArray(),
                    points.stream().mapToDouble(Contender.Measured::snr).toArray());
        }
        try (OutputStream out = Files.newOutputStream(svg)) {
            chart.writeTo(out);
        }
    }

    /** Prints a row for each file of one array in a folder. */
    static void table(Path folder) throws IOException {
        System.out.printf(
                "| file | transform | 2 bits | 4 bits | zfp, 4 bits | ggml Q4_K, 4.5 bits |%n|---|---|--:|--:|--:|--:|%n");
        try (Stream<Path> files = Files.list(folder)) {
            for (Path path : files.sorted().toList()) {
                String name = String.valueOf(path.getFileName());
                if (ArrayFile.extensions().contains(name.substring(name.lastIndexOf('.') + 1))
                        && !name.endsWith("-meta")) {
                    try (ArrayFile file = ArrayFile.open(path)) {
                        if (ArrayFile.data(file.dataset()).size() == 1) {
                            row(name, file.dataset());
                        }
                    }
                }
            }
        }
    }

    private static void row(String name, Dataset dataset) throws IOException {
        ArraySource array = ArrayFile.data(dataset).get(0);
        float[] values = array.toFloats();
        Report two = Compressor.atSize(values.length / 4).compress(dataset, OutputStream.nullOutputStream());
        Report four = Compressor.atSize(values.length / 2).compress(dataset, OutputStream.nullOutputStream());
        long[] shape = array.info().shape();
        // zfp pads an axis to a multiple of four, so narrow channels are given to it one after another.
        int channels = shape.length == 1 || array.info().rowValues() < 4
                ? (int) array.info().rowValues()
                : 0;
        float[] planar = values.clone();
        for (int i = 0; channels > 1 && i < values.length; i++) {
            planar[i % channels * (values.length / channels) + i / channels] = values[i];
        }
        float[] whole = Arrays.copyOf(values, values.length / 256 * 256);
        boolean finite = IntStream.range(0, values.length).allMatch(i -> Float.isFinite(values[i]));
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %.1f | %.1f | %s | %s |%n",
                name,
                four.arrays().get(0).method(),
                two.distortion().snrDb(),
                four.distortion().snrDb(),
                finite
                        ? snr(new ZfpContender(4, planar, channels > 0 ? new long[] {values.length} : shape), planar)
                        : "no NaN",
                finite ? snr(new GgmlContender("Q4_K", whole), whole) : "no NaN");
    }

    private static String snr(Contender peer, float[] values) throws IOException {
        return String.format(Locale.ROOT, "%.1f", peer.measure(values).snr());
    }
}
