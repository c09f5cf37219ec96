package io.fevq.searchbench;

import io.fevq.codec.ArraySource;
import io.fevq.formats.ArrayFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.lucene.util.VectorUtil;
import org.apache.lucene.util.hnsw.NeighborQueue;

/** Vectors, queries, and each query's ten nearest rows by exact dot product. */
record Corpus(float[] vectors, float[] queries, int width, int[][] truth) {
    static final int TOP = 10;

    static Corpus read(Path folder) throws IOException {
        try (ArrayFile base = ArrayFile.open(folder.resolve("base.npy"));
                ArrayFile asked = ArrayFile.open(folder.resolve("queries.npy"))) {
            ArraySource rows = base.dataset().arrays().getFirst();
            Corpus corpus = new Corpus(
                    rows.toFloats(),
                    asked.dataset().arrays().getFirst().toFloats(),
                    (int) rows.info().rowValues(),
                    new int[0][]);
            float[][] all =
                    IntStream.range(0, corpus.rows()).mapToObj(corpus::vector).toArray(float[][]::new);
            int[][] truth = IntStream.range(0, corpus.queries.length / corpus.width)
                    .parallel()
                    .mapToObj(corpus::query)
                    .map(query -> best(all.length, row -> VectorUtil.dotProduct(query, all[row])))
                    .toArray(int[][]::new);
            return new Corpus(corpus.vectors, corpus.queries, corpus.width, truth);
        }
    }

    /** The rows of the ten highest scores. */
    static int[] best(int rows, IntToDoubleFunction score) {
        NeighborQueue best = new NeighborQueue(TOP, false);
        for (int row = 0; row < rows; row++) {
            best.insertWithOverflow(row, (float) score.applyAsDouble(row));
        }
        return best.nodes();
    }

    int rows() {
        return vectors.length / width;
    }

    ArraySource source() {
        return ArraySource.of("", vectors, rows(), width);
    }

    float[] vector(int row) {
        return Arrays.copyOfRange(vectors, row * width, (row + 1) * width);
    }

    float[] query(int row) {
        return Arrays.copyOfRange(queries, row * width, (row + 1) * width);
    }

    long hits(int query, int[] found) {
        return Arrays.stream(found)
                .filter(row -> Arrays.stream(truth[query]).anyMatch(other -> other == row))
                .count();
    }
}
