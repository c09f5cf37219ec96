package io.fevq.python;

import io.fevq.codec.Compressor;
import io.fevq.codec.FevqFile;
import io.fevq.codec.VectorModel;
import io.fevq.codec.VectorSearch;
import io.fevq.formats.Importance;
import io.fevq.formats.OptionTable;
import io.fevq.formats.Sweep;
import io.fevq.knapsack.Frontier;
import io.fevq.knapsack.Solution;
import io.fevq.knapsack.Solver;
import io.fevq.shaping.Constellation;
import io.fevq.shaping.Frame;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;

/** The library's calls for single rows, over many. */
public final class Batches {
    private Batches() {}

    /** Weighs a name by the first of some globs that it matches, or else as another weighting does. A glob comes as the weighting that keeps it exact. */
    public static ToDoubleFunction<String> weights(
            List<Importance> globs, double[] weights, ToDoubleFunction<String> otherwise) {
        return name -> IntStream.range(0, globs.size())
                .filter(i -> globs.get(i).isExact(name))
                .mapToDouble(i -> weights[i])
                .findFirst()
                .orElseGet(() -> otherwise.applyAsDouble(name));
    }

    /** The names that a weighting keeps exact. */
    public static Predicate<String> exactIn(ToDoubleFunction<String> weights) {
        return name -> weights.applyAsDouble(name) == Double.POSITIVE_INFINITY;
    }

    /** The rows whose bits are set, with the lowest bit of each byte first. */
    public static LongPredicate rowsIn(byte[] bits) {
        return row -> (bits[(int) (row >> 3)] >> (int) (row & 7) & 1) != 0;
    }

    /** Runs a sweep over rising rates, each with its compressor. */
    public static List<Sweep.Point> sweep(Sweep sweep, double[] rates, List<Compressor> compressors, Watch watch)
            throws IOException {
        return sweep.run(
                rates,
                rate -> {
                    int done = Arrays.binarySearch(rates, rate);
                    return compressors.get(done).withProgress(part -> watch.accept((done + part) / rates.length));
                },
                (tooSmall, rate) -> watch.warn("at " + rate + " bits " + tooSmall.getMessage()));
    }

    /** The size of the file that joins some. */
    public static long joinedBytes(List<FevqFile> files, Map<String, String> metadata) throws IOException {
        long[] size = {0};
        FevqFile.join(files, metadata, new OutputStream() {
            @Override
            public void write(int value) {
                size[0]++;
            }

            @Override
            public void write(byte[] bytes, int offset, int length) {
                size[0] += length;
            }
        });
        return size[0];
    }

    /** Codes vectors, on all processors. */
    public static byte[] encode(VectorModel model, float[] vectors) {
        byte[] codes = new byte[vectors.length / model.width() * model.bytesPerVector()];
        IntStream.range(0, vectors.length / model.width())
                .parallel()
                .forEach(row -> model.encode(vectors, row * model.width(), codes, row * model.bytesPerVector()));
        return codes;
    }

    /** Decodes codes, on all processors. */
    public static float[] decode(VectorModel model, byte[] codes) {
        float[] vectors = new float[codes.length / model.bytesPerVector() * model.width()];
        IntStream.range(0, vectors.length / model.width())
                .parallel()
                .forEach(row -> model.decode(codes, row * model.bytesPerVector(), vectors, row * model.width()));
        return vectors;
    }

    /** All queries' rows, one after another. */
    public static long[] rows(List<VectorSearch.Neighbors> found) {
        return found.stream()
                .flatMapToLong(neighbors -> Arrays.stream(neighbors.rows()))
                .toArray();
    }

    /** All queries' scores, likewise. */
    public static double[] scores(List<VectorSearch.Neighbors> found) {
        return found.stream()
                .flatMapToDouble(neighbors -> Arrays.stream(neighbors.scores()))
                .toArray();
    }

    /** The numbers in a column of the chosen rows. */
    public static long[] chosen(OptionTable options, Solution solution, int column) throws IOException {
        LongStream.Builder numbers = LongStream.builder();
        options.forEachChosen(solution, (group, row) -> numbers.add(Long.parseLong(row.text(column))));
        return numbers.build().toArray();
    }

    /** The cost and the loss of each point, in turn. */
    public static double[] points(Frontier frontier) {
        return frontier.points().stream()
                .flatMapToDouble(point ->
                        DoubleStream.of(point.cost().doubleValue(), point.loss().doubleValue()))
                .toArray();
    }

    /** Maps so many blocks of bits to symbols. */
    public static int[] map(Constellation set, byte[] bits, int blocks) {
        return IntStream.range(0, blocks)
                .parallel()
                .flatMap(block -> {
                    int[] symbols = new int[set.length()];
                    set.map(bits, (long) block * set.blockBits(), symbols);
                    return Arrays.stream(symbols);
                })
                .toArray();
    }

    /** Undoes {@link #map}. */
    public static byte[] demap(Constellation set, int[] symbols) {
        int blocks = symbols.length / set.length();
        byte[] bits = new byte[(int) (((long) blocks * set.blockBits() + 7) / 8)];
        for (int block = 0; block < blocks; block++) {
            set.demap(
                    Arrays.copyOfRange(symbols, block * set.length(), (block + 1) * set.length()),
                    bits,
                    (long) block * set.blockBits());
        }
        return bits;
    }

    /** The nearest symbols to each received block. */
    public static int[] nearest(Constellation set, double[] received, Solver solver) {
        return IntStream.range(0, received.length / set.length())
                .parallel()
                .flatMap(block -> Arrays.stream(set.nearest(
                        Arrays.copyOfRange(received, block * set.length(), (block + 1) * set.length()), solver)))
                .toArray();
    }

    /** The bytes that follow a file in its frame, before the zeros. */
    public static byte[] trailer(byte[] file) {
        CRC32C checksum = new CRC32C();
        checksum.update(file);
        return Frame.trailer(checksum);
    }
}
