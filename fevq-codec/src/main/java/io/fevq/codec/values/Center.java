package io.fevq.codec.values;

import io.fevq.codec.DataType;
import io.fevq.codec.bits.BitReader;
import io.fevq.codec.bits.BitWriter;
import io.fevq.codec.bits.MalformedException;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.layout.Layout;
import java.util.Arrays;

/** What is subtracted from the values: one number for the array, plus a whole number of notches for each column. */
public final class Center {
    public static final Center ZERO = new Center(0, 0, new long[0], false);

    private static final long MAX_NOTCHES = 1L << 50;

    private final double base;
    private final int notchExponent;
    private final long[] notches;
    private final double[] values;
    private final boolean modest;

    /** The columns' centers, then their negatives, repeated for as many rows as were last asked for. */
    private volatile float[][] tiled = {new float[0], new float[0]};

    private Center(double base, int notchExponent, long[] notches, boolean narrow) {
        this.base = base;
        this.notchExponent = notchExponent;
        this.notches = notches;
        values = new double[Math.max(1, notches.length)];
        double peak = 0;
        for (int i = 0; i < values.length; i++) {
            double value = notches.length == 0 ? base : base + Math.scalb((double) notches[i], notchExponent);
            values[i] = narrow ? (float) value : value;
            peak = Math.max(peak, Math.abs(values[i]));
        }
        MalformedException.require(Double.isFinite(peak), "a center is not finite");
        modest = peak <= 0x1p120;
    }

    public static Center of(double base, DataType type) {
        return new Center(base, 0, new long[0], ValueBuffer.isNarrow(type));
    }

    /** Column centers near the given ones, to within half the tolerance where a double allows. */
    public static Center of(double base, double[] columns, double tolerance, DataType type) {
        double peak = 0;
        for (double column : columns) {
            peak = Math.max(peak, Math.abs(column - base));
        }
        int exponent = Math.getExponent(Math.max(tolerance, 4 * (peak / MAX_NOTCHES)));
        long[] notches = new long[columns.length];
        Arrays.setAll(notches, i -> (long) Math.rint(Math.scalb(columns[i] - base, -exponent)));
        return new Center(base, exponent, notches, ValueBuffer.isNarrow(type));
    }

    /** How many values make one period: the row width, or one. */
    public int width() {
        return values.length;
    }

    public double at(int column) {
        return values[column % values.length];
    }

    /** Whether float arithmetic around this center is safe from overflow. */
    boolean isModest() {
        return modest;
    }

    void fill(double[] out, int count) {
        if (values.length == 1) {
            Arrays.fill(out, 0, count, values[0]);
            return;
        }
        for (int at = 0; at < count; at += values.length) {
            System.arraycopy(values, 0, out, at, values.length);
        }
    }

    void subtract(float[] in, float[] out, int count, Kernels kernels) {
        if (values.length == 1) {
            kernels.affine(in, 0, out, 0, count, 1, (float) -values[0]);
        } else {
            kernels.multiplyAdd(in, 1, tiled(count)[1], out, count);
        }
    }

    void add(float[] in, float factor, float[] out, int count, Kernels kernels) {
        if (values.length == 1) {
            kernels.affine(in, 0, out, 0, count, factor, (float) values[0]);
        } else {
            kernels.multiplyAdd(in, factor, tiled(count)[0], out, count);
        }
    }

    private float[][] tiled(int count) {
        float[][] rows = tiled;
        if (rows[0].length < count) {
            rows = new float[2][count];
            for (int i = 0; i < count; i++) {
                rows[0][i] = (float) values[i % values.length];
                rows[1][i] = -rows[0][i];
            }
            tiled = rows;
        }
        return rows;
    }

    public void write(BitWriter out) {
        out.flag(base != 0);
        if (base != 0) {
            out.float64(base);
        }
        out.unsigned(notches.length);
        if (notches.length > 0) {
            out.signed(notchExponent);
            out.signedList(notches);
        }
    }

    public static Center read(BitReader in, DataType type) {
        double base = in.flag() ? in.float64() : 0;
        int width = in.unsigned(0, Math.min(in.remaining(), Layout.MAX_BLOCK_VALUES), "the number of centers");
        int exponent = width == 0 ? 0 : in.signed(1100, "the centers' exponent");
        return new Center(base, exponent, width == 0 ? new long[0] : in.signedList(width), ValueBuffer.isNarrow(type));
    }
}
