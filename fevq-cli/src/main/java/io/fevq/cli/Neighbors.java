package io.fevq.cli;

import io.fevq.codec.ArraySource;
import io.fevq.codec.Similarity;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The ten rows nearest each of some queries, by exhaustive search in bounded memory. */
final class Neighbors {
    private static final int TOP = 10;
    private static final int CHUNK_VALUES = 1 << 17;

    /** By query, best first. */
    private final long[][] rows;

    private final double[][] scores;

    Neighbors(ArraySource vectors, float[] queries, Similarity similarity) throws IOException {
        int width = (int) vectors.info().rowValues();
        long count = vectors.info().rows();
        rows = new long[queries.length / width][(int) Math.min(TOP, count)];
        scores = new double[rows.length][rows[0].length];
        Arrays.stream(scores).forEach(best -> Arrays.fill(best, Double.NEGATIVE_INFINITY));
        for (long from = 0, step = 1L + CHUNK_VALUES / width; from < count; from += step) {
            float[] chunk = vectors.rows(from, Math.min(count, from + step)).toFloats();
            double[] energies = IntStream.range(0, chunk.length / width)
                    .mapToDouble(row -> dot(chunk, row * width, chunk, row * width, width))
                    .toArray();
            long first = from;
            IntStream.range(0, rows.length).parallel().forEach(query -> {
                for (int row = 0; row < energies.length; row++) {
                    double product = dot(queries, query * width, chunk, row * width, width);
                    offer(
                            query,
                            first + row,
                            switch (similarity) {
                                case DOT_PRODUCT -> product;
                                case COSINE -> product / Math.sqrt(energies[row]);
                                case EUCLIDEAN -> 2 * product - energies[row];
                            });
                }
            });
        }
    }

    private static double dot(float[] a, int from, float[] b, int at, int count) {
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        int i = 0;
        for (; i < count - 3; i += 4) {
            s0 += a[from + i] * b[at + i];
            s1 += a[from + i + 1] * b[at + i + 1];
            s2 += a[from + i + 2] * b[at + i + 2];
            s3 += a[from + i + 3] * b[at + i + 3];
        }
        for (; i < count; i++) {
            s0 += a[from + i] * b[at + i];
        }
        return (double) s0 + s1 + s2 + s3;
    }

    private void offer(int query, long row, double score) {
        double[] best = scores[query];
        for (int rank = best.length - 1; rank >= 0 && score > best[rank]; rank--) {
            if (rank + 1 < best.length) {
                best[rank + 1] = best[rank];
                rows[query][rank + 1] = rows[query][rank];
            }
            best[rank] = score;
            rows[query][rank] = row;
        }
    }

    /** The share of these neighbours that another search found too. */
    double recallOf(Neighbors other) {
        return IntStream.range(0, rows.length)
                .mapToDouble(query -> (double) Arrays.stream(rows[query])
                                .filter(row -> Arrays.stream(other.rows[query]).anyMatch(found -> found == row))
                                .count()
                        / rows[query].length)
                .average()
                .orElseThrow();
    }
}
