package io.fevq.codec.kernel;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link ScalarAlgebra} with the columns, or the lanes, across the vector. */
final class VectorAlgebra {
    private static final VectorSpecies<Float> FLOATS = VectorKernels.FLOATS;

    private static final int WIDTH = VectorKernels.WIDTH;

    private VectorAlgebra() {}

    /** Whole groups of eight rows whose entries lie side by side, in the order of {@link #multiplyFours}. */
    static void multiplyEights(float[] left, int step, int rows, Matrix right, float[] out) {
        for (int column = (right.columns - 1) / WIDTH * WIDTH; column >= 0; column -= WIDTH) {
            eights(left, step, rows, right, column, out);
        }
    }

    private static void eights(float[] left, int step, int rows, Matrix right, int column, float[] out) {
        float[] values = right.values;
        int columns = right.columns;
        int first = right.first(column, WIDTH);
        int end = right.end(column, WIDTH) * columns;
        for (int row = 0; row < rows; row += 8) {
            FloatVector s0 = FloatVector.zero(FLOATS);
            FloatVector s1 = s0;
            FloatVector s2 = s0;
            FloatVector s3 = s0;
            FloatVector s4 = s0;
            FloatVector s5 = s0;
            FloatVector s6 = s0;
            FloatVector s7 = s0;
            for (int b = first * columns, a = row + first * step; b < end; b += columns, a += step) {
                FloatVector entries = FloatVector.fromArray(FLOATS, values, b + column);
                // With constant offsets, the last one first, the compiler makes two range checks of eight.
                s7 = entries.mul(left[a + 7]).add(s7);
                s0 = entries.mul(left[a]).add(s0);
                s1 = entries.mul(left[a + 1]).add(s1);
                s2 = entries.mul(left[a + 2]).add(s2);
                s3 = entries.mul(left[a + 3]).add(s3);
                s4 = entries.mul(left[a + 4]).add(s4);
                s5 = entries.mul(left[a + 5]).add(s5);
                s6 = entries.mul(left[a + 6]).add(s6);
            }
            int at = row * columns + column;
            s0.intoArray(out, at);
            s1.intoArray(out, at + columns);
            s2.intoArray(out, at + 2 * columns);
            s3.intoArray(out, at + 3 * columns);
            s4.intoArray(out, at + 4 * columns);
            s5.intoArray(out, at + 5 * columns);
            s6.intoArray(out, at + 6 * columns);
            s7.intoArray(out, at + 7 * columns);
        }
    }

    /** Whole groups of four rows. It starts from the last columns, which may run over into rows that come later. */
    static void multiplyFours(float[] left, int rowStride, int step, int rows, Matrix right, float[] out) {
        float[] values = right.values;
        int columns = right.columns;
        for (int column = (columns - 1) / WIDTH * WIDTH; column >= 0; column -= WIDTH) {
            int first = right.first(column, WIDTH);
            int end = right.end(column, WIDTH);
            for (int row = 0; row < rows; row += 4) {
                FloatVector s0 = FloatVector.zero(FLOATS);
                FloatVector s1 = s0;
                FloatVector s2 = s0;
                FloatVector s3 = s0;
                for (int k = first, a = row * rowStride + first * step; k < end; k++, a += step) {
                    FloatVector entries = FloatVector.fromArray(FLOATS, values, k * columns + column);
                    s0 = entries.mul(left[a]).add(s0);
                    s1 = entries.mul(left[a + rowStride]).add(s1);
                    s2 = entries.mul(left[a + 2 * rowStride]).add(s2);
                    s3 = entries.mul(left[a + 3 * rowStride]).add(s3);
                }
                int at = row * columns + column;
                s0.intoArray(out, at);
                s1.intoArray(out, at + columns);
                s2.intoArray(out, at + 2 * columns);
                s3.intoArray(out, at + 3 * columns);
            }
        }
    }

    /** One row, reading the matrix in its order, two rows at a time. */
    static void multiplyOne(float[] left, int from, int step, Matrix right, float[] out, int to) {
        float[] values = right.values;
        int columns = right.columns;
        Arrays.fill(out, to, to + columns, 0);
        for (int k = 0; k < right.rows; k += 2) {
            boolean paired = k + 1 < right.rows;
            FloatVector first = FloatVector.broadcast(FLOATS, left[from + k * step]);
            FloatVector second = FloatVector.broadcast(FLOATS, paired ? left[from + (k + 1) * step] : 0f);
            int upper = k * columns;
            int lower = paired ? upper + columns : upper;
            for (int column = 0; column < columns; column += WIDTH) {
                FloatVector.fromArray(FLOATS, out, to + column)
                        .add(FloatVector.fromArray(FLOATS, values, upper + column)
                                .mul(first))
                        .add(FloatVector.fromArray(FLOATS, values, lower + column)
                                .mul(second))
                        .intoArray(out, to + column);
            }
        }
    }

    static void reflect(float[] data, int lanes, Reflections steps, boolean backwards) {
        for (int i = 0; i < steps.count; i++) {
            int step = 2 * (backwards ? steps.count - 1 - i : i);
            FloatVector cosine = FloatVector.broadcast(FLOATS, steps.factors[step]);
            FloatVector sine = FloatVector.broadcast(FLOATS, steps.factors[step + 1]);
            int a = steps.rows[step] * lanes;
            int b = steps.rows[step + 1] * lanes;
            int lane = 0;
            do {
                FloatVector x = FloatVector.fromArray(FLOATS, data, a + lane);
                FloatVector y = FloatVector.fromArray(FLOATS, data, b + lane);
                x.mul(cosine).add(y.mul(sine)).intoArray(data, a + lane);
                x.mul(sine).sub(y.mul(cosine)).intoArray(data, b + lane);
                lane += WIDTH;
            } while (lane != lanes);
        }
    }
}
