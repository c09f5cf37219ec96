package io.fevq.codec.kernel;

import org.jspecify.annotations.Nullable;

/** The right-hand factor of a product, by rows, and the rows within which each column is not zero. */
public final class Matrix {
    final float[] values;
    final int rows;
    final int columns;
    private final int @Nullable [] firsts;
    private final int @Nullable [] ends;

    private Matrix(float[] values, int rows, int columns, int @Nullable [] firsts, int @Nullable [] ends) {
        this.values = values;
        this.rows = rows;
        this.columns = columns;
        this.firsts = firsts;
        this.ends = ends;
    }

    /** An array for a matrix or a product, with the room at its end that whole vectors need. */
    public static float[] storage(int values) {
        return new float[values + Kernels.LANES];
    }

    /** A view of some {@link #storage}. */
    public static Matrix over(float[] storage, int rows, int columns) {
        return new Matrix(storage, rows, columns, null, null);
    }

    /** A copy of the entries, or of their transpose. */
    public static Matrix of(double[][] entries, boolean transposed) {
        int rows = transposed ? entries[0].length : entries.length;
        int columns = transposed ? entries.length : entries[0].length;
        float[] values = storage(rows * columns);
        int[] firsts = new int[columns];
        int[] ends = new int[columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                float value = (float) (transposed ? entries[column][row] : entries[row][column]);
                values[row * columns + column] = value;
                firsts[column] = ends[column] == 0 ? row : firsts[column];
                ends[column] = value != 0 ? row + 1 : ends[column];
            }
        }
        return new Matrix(values, rows, columns, firsts, ends);
    }

    /** The first row in which any of some columns may be other than zero. */
    int first(int from, int count) {
        int first = firsts == null ? 0 : rows;
        for (int column = from; firsts != null && column < Math.min(columns, from + count); column++) {
            first = Math.min(first, firsts[column]);
        }
        return first;
    }

    /** One past the last such row. */
    int end(int from, int count) {
        int end = ends == null ? rows : 0;
        for (int column = from; ends != null && column < Math.min(columns, from + count); column++) {
            end = Math.max(end, ends[column]);
        }
        return end;
    }
}
