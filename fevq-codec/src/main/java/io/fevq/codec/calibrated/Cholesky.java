package io.fevq.codec.calibrated;

import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.kernel.Matrix;
import java.util.Arrays;

/** The lower triangle of a symmetric matrix, in bands of rows, and its factorization in place. */
final class Cholesky {
    /** The rows in a band. Products go band by band, which keeps one side in the cache. */
    static final int BAND = 64;

    private final int size;

    /** Each row is as long as the last one of its band. */
    private final float[][] bands;

    Cholesky(int size) {
        this.size = size;
        bands = new float[(size + BAND - 1) / BAND][];
        Arrays.setAll(bands, band -> Matrix.storage(BAND * width(band)));
    }

    private int width(int band) {
        return Math.min(size, BAND * (band + 1));
    }

    float get(int row, int column) {
        return bands[row / BAND][row % BAND * width(row / BAND) + column];
    }

    void set(int row, int column, float value) {
        bands[row / BAND][row % BAND * width(row / BAND) + column] = value;
    }

    /** Replaces the matrix by the L of L times its transpose. Returns false if a pivot falls under the given one. */
    boolean factor(float leastPivot, Kernels kernels) {
        float[] earlier = Matrix.storage(size * BAND);
        float[] products = Matrix.storage(BAND * BAND);
        float[][] corner = new float[BAND][BAND];
        float[] sums = new float[BAND];
        for (int band = 0; band < bands.length; band++) {
            int first = BAND * band;
            int count = width(band) - first;
            for (int row = 0; row < count; row++) {
                for (int column = 0; column < first; column++) {
                    earlier[column * BAND + row] = get(first + row, column);
                }
            }
            for (int below = band; below < bands.length; below++) {
                if (first > 0) {
                    kernels.multiply(bands[below], width(below), 1, BAND, Matrix.over(earlier, first, BAND), products);
                }
                for (int row = BAND * below; row < width(below); row++) {
                    for (int i = 0; i < count; i++) {
                        sums[i] = get(row, first + i) - products[row % BAND * BAND + i];
                    }
                    if (!solve(row, first, Math.min(count, row - first), sums, corner, leastPivot)) {
                        return false;
                    }
                }
            }
        }
        return true;
    }

    /** Finishes so many entries of a row, from a column on, and its pivot if that comes next. The corner holds the band's own triangle, by columns. */
    private boolean solve(int row, int first, int count, float[] sums, float[][] corner, float leastPivot) {
        boolean own = row - first < BAND;
        for (int i = 0; i < count; i++) {
            float entry = sums[i] / corner[i][i];
            set(row, first + i, entry);
            float[] column = corner[i];
            if (own) {
                column[count] = entry;
            }
            for (int later = i + 1, end = own ? count + 1 : count; later < end; later++) {
                sums[later] -= entry * column[later];
            }
        }
        if (own) {
            corner[count][count] = (float) Math.sqrt(sums[count]);
            set(row, row, corner[count][count]);
        }
        return !own || sums[count] >= leastPivot;
    }
}
