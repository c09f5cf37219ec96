package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.mask.MaskReader;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.util.Arrays;

/**
 * Stretches of whole rows from all over an array, scaled by a power of two so that the array's peak is near one.
 * Masked values are NaN.
 *
 * @param width the row width, or one if the rows are too wide to model
 * @param stretch how many consecutive values each stretch has
 * @param exponent the values are in units of two to this power
 */
record TrainingSample(double[] values, int width, int stretch, int exponent) {
    /** The usual size for an array: large enough for its statistics, small beside the work of coding it. */
    static long usualSize(ArrayInfo info) {
        return Math.min(Math.max(1 << 17, info.values() / 64), 1 << 20);
    }

    static TrainingSample of(ScannedArray array, long size) throws IOException {
        ArrayInfo info = array.info();
        int width = info.rowValues() <= Layout.USUAL_BLOCK_VALUES ? (int) info.rowValues() : 1;
        int stretch = (int) Math.min(info.values(), Math.max(1L, 4096 / width) * width);
        long available = (info.values() + stretch - 1) / stretch;
        long count = Math.min(available, (size + stretch - 1) / stretch);
        int exponent = Math.getExponent(array.scan().census().peak());
        double factor = Math.scalb(1.0, -exponent);
        RawValues raw = new RawValues(info.type(), stretch);
        ValueBuffer part =
                new ValueBuffer(info.type(), stretch, array.settings().kernels());
        MaskReader mask = new MaskReader(array.scan().mask(), info.values());
        boolean[] masked = new boolean[stretch];
        double[] values = new double[(int) count * stretch];
        int filled = 0;
        for (long index = 0; index < count; index++) {
            long first = EvenSpread.pick(index, count, available) * stretch;
            int length = (int) Math.min(stretch, info.values() - first);
            raw.read(array.source(), first, 0, length);
            part.reset(length);
            raw.load(0, part, 0, length);
            mask.flag(first, length, masked, 0);
            copyScaled(part, masked, factor, values, filled);
            filled += length;
        }
        return new TrainingSample(
                filled == values.length ? values : Arrays.copyOf(values, filled), width, stretch, exponent);
    }

    private static void copyScaled(ValueBuffer part, boolean[] masked, double factor, double[] values, int at) {
        for (int i = 0; i < part.count(); i++) {
            values[at + i] = masked[i] ? Double.NaN : part.get(i) * factor;
        }
    }

    int rows() {
        return values.length / width;
    }

    /** A number on the array's own scale. */
    double unscaled(double value) {
        return Math.scalb(value, exponent);
    }

    /** Whether most of the first rows, masked ones aside, have about length one. */
    boolean hasUnitRows() {
        int balance = 0;
        for (int row = 0; width >= 8 && row < Math.min(rows(), 32); row++) {
            double energy = 0;
            for (int i = row * width; i < (row + 1) * width; i++) {
                energy += values[i] * values[i];
            }
            balance += Double.isNaN(energy) ? 0 : Math.abs(Math.scalb(energy, 2 * exponent) - 1) < 0.004 ? 1 : -1;
        }
        return balance > 0;
    }
}
