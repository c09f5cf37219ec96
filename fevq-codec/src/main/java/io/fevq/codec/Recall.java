package io.fevq.codec;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The ten rows nearest each of some queries, found by exhaustive search in bounded memory, against which a restored array is judged. Immutable. */
public final class Recall {
    private static final int TOP = 10;
    private static final int CHUNK_VALUES = 1 << 17;

    private final ArrayInfo info;
    private final double[] queries;
    private final Similarity similarity;
    private final int width;

    /** By query, best first. */
    private final long[][] truth;

    private Recall(ArraySource vectors, double[] queries, Similarity similarity) throws IOException {
        info = vectors.info();
        this.queries = queries;
        this.similarity = similarity;
        width = (int) info.rowValues();
        truth = nearest(vectors);
    }

    /**
     * Finds the true neighbours.
     *
     * @param queries one in each row, or a single one
     * @throws IllegalArgumentException if there are no rows or no queries, their widths differ, or a query is not finite
     */
    public static Recall of(ArraySource vectors, ArraySource queries, Similarity similarity) throws IOException {
        ArrayInfo asked = queries.info();
        long width = asked.shape().length < 2 ? asked.values() : asked.rowValues();
        if (asked.values() == 0
                || vectors.info().values() == 0
                || width != vectors.info().rowValues()) {
            throw new IllegalArgumentException(
                    "the queries, " + asked + ", do not match the rows of " + vectors.info());
        }
        double[] values = queries.toDoubles();
        for (int i = 0; i < values.length; i++) {
            if (!Double.isFinite(values[i])) {
                throw new IllegalArgumentException(
                        "value " + i % width + " of query " + i / width + " is " + values[i]);
            }
        }
        return new Recall(vectors, values, similarity);
    }

    /**
     * Returns the share of the true neighbours that a search of another array finds too: its recall@10.
     *
     * @throws IllegalArgumentException if it has other rows
     */
    public double in(ArraySource restored) throws IOException {
        if (restored.info().rows() != info.rows() || restored.info().rowValues() != width) {
            throw new IllegalArgumentException("cannot compare " + info + " with " + restored.info());
        }
        long[][] found = nearest(restored);
        return IntStream.range(0, truth.length)
                .mapToDouble(query -> (double) Arrays.stream(truth[query])
                                .filter(row -> Arrays.stream(found[query]).anyMatch(other -> other == row))
                                .count()
                        / truth[query].length)
                .average()
                .orElseThrow();
    }

    private long[][] nearest(ArraySource vectors) throws IOException {
        long[][] rows = new long[queries.length / width][(int) Math.min(TOP, info.rows())];
        double[][] scores = new double[rows.length][rows[0].length];
        Arrays.stream(scores).forEach(best -> Arrays.fill(best, Double.NEGATIVE_INFINITY));
        for (long from = 0, step = 1L + CHUNK_VALUES / width; from < info.rows(); from += step) {
            double[] chunk =
                    vectors.rows(from, Math.min(info.rows(), from + step)).toDoubles();
            double[] lengths = IntStream.range(0, chunk.length / width)
                    .mapToDouble(row -> Math.sqrt(dot(chunk, row * width, chunk, row * width)))
                    .toArray();
            long first = from;
            IntStream.range(0, rows.length).parallel().forEach(query -> {
                for (int row = 0; row < lengths.length; row++) {
                    double score =
                            switch (similarity) {
                                case DOT_PRODUCT -> dot(queries, query * width, chunk, row * width);
                                case COSINE ->
                                    lengths[row] == 0
                                            ? 0
                                            : dot(queries, query * width, chunk, row * width) / lengths[row];
                                case EUCLIDEAN -> -squaredDistance(queries, query * width, chunk, row * width);
                            };
                    offer(rows[query], scores[query], first + row, score);
                }
            });
        }
        return rows;
    }

    private double dot(double[] a, int from, double[] b, int at) {
        double even = 0;
        double odd = width % 2 == 0 ? 0 : a[from + width - 1] * b[at + width - 1];
        for (int i = 0; i < width - 1; i += 2) {
            even += a[from + i] * b[at + i];
            odd += a[from + i + 1] * b[at + i + 1];
        }
        return even + odd;
    }

    /** From differences, since products would cancel for rows far from the origin. */
    private double squaredDistance(double[] a, int from, double[] b, int at) {
        double even = 0;
        double odd = width % 2 == 0 ? 0 : square(a[from + width - 1] - b[at + width - 1]);
        for (int i = 0; i < width - 1; i += 2) {
            even += square(a[from + i] - b[at + i]);
            odd += square(a[from + i + 1] - b[at + i + 1]);
        }
        return even + odd;
    }

    private static double square(double number) {
        return number * number;
    }

    private static void offer(long[] rows, double[] scores, long row, double score) {
        for (int rank = scores.length - 1; rank >= 0 && score > scores[rank]; rank--) {
            if (rank + 1 < scores.length) {
                scores[rank + 1] = scores[rank];
                rows[rank + 1] = rows[rank];
            }
            scores[rank] = score;
            rows[rank] = row;
        }
    }

    @Override
    public String toString() {
        return "Recall[" + truth.length + " queries in " + info + ", " + similarity + "]";
    }
}
