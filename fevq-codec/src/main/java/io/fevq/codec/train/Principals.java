package io.fevq.codec.train;

import io.fevq.codec.transform.pca.Reflectors;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The leading principal directions of an array's rows, and their variances, falling. */
record Principals(double[][] directions, double[] variances) {
    private static final int SPARE_DIRECTIONS = 8;
    private static final int POWER_ROUNDS = 2;

    /** Finds up to so many, from about so many rows. Where they are few beside the width, it iterates on a seeded random subspace (Halko, Martinsson and Tropp, 2011). */
    static Principals of(RowStatistics statistics, int width, int count, long rows) throws IOException {
        if (width <= Reflectors.FULL_WIDTH && 4 * count > width || count + SPARE_DIRECTIONS >= width) {
            return ofMatrix(statistics.covariance(rows), width, count);
        }
        Random random = new Random(1);
        double[][] basis = new double[count + SPARE_DIRECTIONS][width];
        for (double[] vector : basis) {
            Arrays.setAll(vector, i -> random.nextDouble() - 0.5);
        }
        double[][] images = split(statistics.covarianceTimes(basis, rows), width);
        for (int round = 0; round < POWER_ROUNDS; round++) {
            basis = orthonormalized(images);
            images = split(statistics.covarianceTimes(basis, rows), width);
        }
        int size = basis.length;
        double[] projected = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                projected[i * size + j] = Reflectors.dot(basis[i], images[j], 0);
                projected[j * size + i] = projected[i * size + j];
            }
        }
        Principals small = ofMatrix(projected, size, count);
        double[][] directions = new double[small.directions.length][width];
        for (int j = 0; j < directions.length; j++) {
            for (int i = 0; i < size; i++) {
                Reflectors.subtract(directions[j], small.directions[j][i], images[i], 0);
            }
        }
        return new Principals(orthonormalized(directions), small.variances);
    }

    private static double[][] split(double[] values, int width) {
        double[][] rows = new double[values.length / width][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * width, (row + 1) * width));
        return rows;
    }

    /** Gram-Schmidt in place. A vector with nothing of its own becomes zero. */
    private static double[][] orthonormalized(double[][] vectors) {
        for (int j = 0; j < vectors.length; j++) {
            double[] vector = vectors[j];
            double before = Reflectors.dot(vector, vector, 0);
            for (int i = 0; i < j; i++) {
                Reflectors.subtract(vector, Reflectors.dot(vector, vectors[i], 0), vectors[i], 0);
            }
            double after = Reflectors.dot(vector, vector, 0);
            double factor = after > 1e-20 * before ? 1 / Math.sqrt(after) : 0;
            Arrays.setAll(vector, i -> vector[i] * factor);
        }
        return vectors;
    }

    private static Principals ofMatrix(double[] symmetric, int size, int count) {
        EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
        if (!eigen.decompose(DMatrixRMaj.wrap(size, size, symmetric))) {
            return new Principals(new double[0][], new double[0]);
        }
        int[] order = IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -eigen.getEigenvalue(i).real))
                .limit(count)
                .mapToInt(i -> i)
                .toArray();
        return new Principals(
                Arrays.stream(order).mapToObj(i -> eigen.getEigenVector(i).data).toArray(double[][]::new),
                Arrays.stream(order)
                        .mapToDouble(i -> Math.max(0, eigen.getEigenvalue(i).real))
                        .toArray());
    }
}
