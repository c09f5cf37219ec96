package io.fevq.codec.train;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.kernel.Log2;
import io.fevq.codec.layout.BlockCursor;
import io.fevq.codec.layout.EvenSpread;
import io.fevq.codec.layout.Layout;
import io.fevq.codec.scheme.Blocks;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds an axis along which some slices are drowned in the error that louder ones set. A few values rule most arrays out; the others are tried on a sample of blocks. */
public final class RuinedSlices {
    /** A slice is ruined under this SNR against its own variance, if the array's is {@link #BEHIND_DB} higher. */
    private static final double RUINED_DB = 20;

    private static final double BEHIND_DB = 15;

    /** On an axis of more slices than this, one ruined slice in as many is let pass, as is the flat row at a pole. */
    private static final int FEW_SLICES = 32;

    /** On an axis of up to this many, such as channels, a slice that is wiped out between two sound ones counts even so. */
    private static final int LONE_SLICES = 256;

    /** The slices that are followed on each axis, and the values of one that tell its variance. */
    private static final int SLOTS = 512;

    private static final int LEAST_VALUES = 12;
    private static final int LEAST_SLICE = 32;
    private static final int STRETCHES = 32;
    private static final int STRETCH = 512;
    private static final int TRIAL_VALUES = 64 * Layout.USUAL_BLOCK_VALUES;

    private final long length;
    private final long stride;

    /** Values count in units of the array's peak. */
    private final double factor;

    private final long[] owners;
    private final int[] counts;
    private final double[] firsts;
    private final double[] sums;
    private final double[] squares;
    private final double[] errors;

    private RuinedSlices(ScannedArray array, int axis) {
        long[] shape = array.info().shape();
        length = shape[axis];
        stride = array.info().values() / Arrays.stream(shape, 0, axis + 1).reduce(1, (a, b) -> a * b);
        factor = 1 / Math.max(array.scan().census().peak(), 0x1p-1000);
        int slots = (int) Math.min(SLOTS, length);
        owners = new long[slots];
        counts = new int[slots];
        firsts = new double[slots];
        sums = new double[slots];
        squares = new double[slots];
        errors = new double[slots];
    }

    /** The axis with the greatest share of ruined slices under these blocks, whose error over the whole array is given. */
    public static OptionalInt axisOf(ScannedArray array, Blocks blocks, ErrorSum whole) throws IOException {
        long[] shape = array.info().shape();
        double limit = Math.min(RUINED_DB, whole.varianceSnrDb() - BEHIND_DB);
        double error = Log2.pow(Math.max(
                -1000, whole.logMeanSquare() - 2 * Log2.of(array.scan().census().peak())));
        Map<Integer, RuinedSlices> suspects = new TreeMap<>();
        for (int axis = 0; axis < shape.length; axis++) {
            if (shape[axis] > 1
                    && array.info().values() / shape[axis] >= LEAST_SLICE
                    && new RuinedSlices(array, axis).glance(array, error).share(limit) > 0) {
                suspects.put(axis, new RuinedSlices(array, axis));
            }
        }
        if (!suspects.isEmpty()) {
            array.encoder(blocks)
                    .sample(
                            TRIAL_VALUES,
                            null,
                            (coder, box, skip, original, decoded) ->
                                    suspects.values().forEach(slices -> slices.add(box, skip, original, decoded)));
        }
        return suspects.entrySet().stream()
                .filter(axis -> axis.getValue().share(limit) > 0)
                .max(Comparator.comparingDouble(axis -> axis.getValue().share(limit)))
                .map(axis -> OptionalInt.of(axis.getKey()))
                .orElse(OptionalInt.empty());
    }

    /** Takes some values, as if each had the given squared error. */
    private RuinedSlices glance(ScannedArray array, double error) throws IOException {
        ArrayInfo info = array.info();
        RawValues raw = new RawValues(info.type(), STRETCH);
        ValueBits type = new ValueBits(info.type());
        // A few long slices are all visited, briefly.
        boolean each = length <= LONE_SLICES && stride >= STRETCH;
        int stretch = each ? STRETCH / 8 : STRETCH;
        long available = (info.values() + stretch - 1) / stretch;
        for (long index = 0, total = Math.min(available, each ? 2L * LONE_SLICES : STRETCHES); index < total; index++) {
            long first = EvenSpread.pick(index, total, available) * stretch;
            int count = (int) Math.min(stretch, info.values() - first);
            raw.read(array.source(), first, 0, count);
            for (int i = 0; i < count; i++) {
                double value = type.value(raw.pattern(i)) * factor;
                if (Math.abs(value) <= 1) {
                    add(first + i, value, error);
                }
            }
        }
        return this;
    }

    private void add(BlockCursor box, boolean @Nullable [] skip, ValueBuffer original, ValueBuffer decoded) {
        for (int i = 0; i < box.values(); i++) {
            double error = original.get(i) * factor - decoded.get(i) * factor;
            if (skip == null || !skip[i]) {
                add(
                        box.lineStart(i / box.lineValues()) + i % box.lineValues(),
                        original.get(i) * factor,
                        error * error);
            }
        }
    }

    private void add(long place, double value, double error) {
        long slice = place / stride % length;
        int slot = (int) (slice % SLOTS);
        if (counts[slot] == 0) {
            owners[slot] = slice;
            firsts[slot] = value;
        }
        if (owners[slot] == slice) {
            counts[slot]++;
            sums[slot] += value - firsts[slot];
            squares[slot] += (value - firsts[slot]) * (value - firsts[slot]);
            errors[slot] += error;
        }
    }

    /** The share of the slices seen whose SNR is under a limit; zero if they are few enough to let pass. */
    private double share(double limit) {
        double ratio = Log2.pow(Math.max(-1000, limit / ErrorSum.DECIBELS));
        int seen = 0;
        int ruined = 0;
        boolean lone = false;
        for (int slot = 0; slot < counts.length; slot++) {
            if (counts[slot] >= LEAST_VALUES && squares[slot] > 0) {
                seen++;
                ruined += isUnder(slot, ratio) ? 1 : 0;
                lone |= length <= LONE_SLICES
                        && slot > 0
                        && slot + 1 < length
                        && isUnder(slot, Math.min(1, ratio))
                        && !isUnder(slot - 1, ratio)
                        && !isUnder(slot + 1, ratio);
            }
        }
        return lone || ruined > (length <= FEW_SLICES ? 0 : seen / FEW_SLICES) ? (double) ruined / seen : 0;
    }

    private boolean isUnder(int slot, double ratio) {
        return squares[slot] - sums[slot] * sums[slot] / Math.max(1, counts[slot]) < ratio * errors[slot];
    }
}
