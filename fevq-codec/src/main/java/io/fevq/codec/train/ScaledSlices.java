package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.mask.MaskReader;
import io.fevq.codec.mask.Scan;
import io.fevq.codec.scheme.SliceScales;
import io.fevq.codec.scheme.SlicedScheme;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import java.io.IOException;
import java.util.Arrays;
import java.util.Optional;

/** An array with each slice along an axis brought to mean zero and variance one. The encoder learns from this view, and so gives every slice the same error for its spread. */
public record ScaledSlices(ArraySource original, ArrayInfo info, SliceScales scales) implements ArraySource {
    /** A slice of this many values can pay for its own range. Few slices can from {@link #FEW_SLICES} squared on. */
    private static final int RANGED_VALUES = 1 << 15;

    private static final int FEW_SLICES = 16;
    private static final int PART = 1 << 14;

    /** About the largest magnitude of the scaled values. Only its exponent matters. */
    private static final double PEAK = 8;

    /** The view of an array, unless it has no such axis or its slices have no spread. */
    public static Optional<ScannedArray> of(ScannedArray array, int given) throws IOException {
        ArrayInfo info = array.info();
        long[] shape = info.shape();
        int axis = given < 0 ? given + shape.length : given;
        if (axis < 0 || axis >= shape.length || shape[axis] == 1 || info.values() < 2 * shape[axis]) {
            return Optional.empty();
        }
        if (shape[axis] > SliceScales.MAX_SLICES) {
            throw new IllegalArgumentException("axis " + axis + " of " + info + " has over " + SliceScales.MAX_SLICES
                    + " slices, too many to scale one by one");
        }
        long stride = info.values() / Arrays.stream(shape, 0, axis + 1).reduce(1, (a, b) -> a * b);
        ArraySource view = new ScaledSlices(
                array.source(),
                new ArrayInfo(info.name(), SlicedScheme.scaledType(info.type()), shape),
                measure(array, stride, (int) shape[axis]));
        Scan scan = array.scan();
        return Optional.of(new ScannedArray(
                view, new Scan(scan.mask(), scan.stored(), scan.census().withPeak(PEAK)), null, array.settings()));
    }

    private static SliceScales measure(ScannedArray array, long stride, int slices) throws IOException {
        double[] ranges = new double[2 * slices];
        Arrays.setAll(ranges, end -> end % 2 == 0 ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY);
        forEachValue(array, stride, slices, (slice, value) -> {
            ranges[2 * slice] = value < ranges[2 * slice] ? value : ranges[2 * slice];
            ranges[2 * slice + 1] = value > ranges[2 * slice + 1] ? value : ranges[2 * slice + 1];
        });
        Arrays.setAll(ranges, end -> Double.isFinite(ranges[end]) ? ranges[end] : 0);
        // Sums are about the middle of each range and in units of half of it, so that they neither overflow nor cancel.
        double[] counts = new double[slices];
        double[] means = new double[slices];
        double[] deviations = new double[slices];
        forEachValue(array, stride, slices, (slice, value) -> {
            double half = ranges[2 * slice + 1] / 2 - ranges[2 * slice] / 2;
            double offset = half == 0 ? 0 : (value - (ranges[2 * slice] + half)) / half;
            counts[slice]++;
            means[slice] += offset;
            deviations[slice] += offset * offset;
        });
        for (int slice = 0; slice < slices; slice++) {
            double half = ranges[2 * slice + 1] / 2 - ranges[2 * slice] / 2;
            double mean = means[slice] / Math.max(1, counts[slice]);
            deviations[slice] =
                    half * Math.sqrt(Math.max(0, deviations[slice] / Math.max(1, counts[slice]) - mean * mean));
            means[slice] = ranges[2 * slice] + half + half * mean;
        }
        long sliceValues = array.info().values() / slices;
        boolean ranged = sliceValues >= (slices <= FEW_SLICES ? FEW_SLICES * FEW_SLICES : RANGED_VALUES);
        return SliceScales.of(stride, sliceValues, means, deviations, ranged ? ranges : new double[0]);
    }

    private interface Tally {
        void add(int slice, double value);
    }

    private static void forEachValue(ScannedArray array, long stride, int slices, Tally tally) throws IOException {
        long values = array.info().values();
        RawValues raw = new RawValues(array.info().type(), PART);
        ValueBits type = new ValueBits(array.info().type());
        MaskReader mask = new MaskReader(array.scan().mask(), values);
        boolean[] masked = new boolean[PART];
        int slice = 0;
        for (long first = 0, left = stride; first < values; first += PART) {
            int count = (int) Math.min(PART, values - first);
            raw.read(array.source(), first, 0, count);
            mask.flag(first, count, masked, 0);
            for (int i = 0; i < count; i++) {
                if (!masked[i]) {
                    tally.add(slice, type.value(raw.pattern(i)));
                }
                if (--left == 0) {
                    left = stride;
                    slice = slice + 1 == slices ? 0 : slice + 1;
                }
            }
        }
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        ValueBits from = new ValueBits(original.info().type());
        ValueBits to = new ValueBits(info.type());
        int size = to.bits() / Byte.SIZE;
        double[] values = new double[Math.min(PART, length / size)];
        RawValues raw = new RawValues(original.info().type(), values.length);
        RawValues scaled = new RawValues(info.type(), values.length);
        for (int done = 0; done < length / size; done += PART) {
            int count = Math.min(PART, length / size - done);
            raw.read(original, position / size + done, 0, count);
            for (int i = 0; i < count; i++) {
                values[i] = from.value(raw.pattern(i));
            }
            scales.apply(values, 0, count, position / size + done, false);
            for (int i = 0; i < count; i++) {
                scaled.setPattern(i, to.pattern(values[i]));
            }
            System.arraycopy(scaled.bytes(), 0, into, offset + done * size, count * size);
        }
    }
}
