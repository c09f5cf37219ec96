package io.fevq.codec.stream;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.ArraySource;
import io.fevq.codec.kernel.Kernels;
import io.fevq.codec.values.ErrorBound;
import io.fevq.codec.values.ErrorSum;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBits;
import io.fevq.codec.values.ValueBuffer;
import java.io.IOException;
import java.util.Arrays;
import java.util.OptionalDouble;

/** Measures one array against another, in bounded memory. */
public final class ArrayComparison {
    private static final int PART = 1 << 14;
    private static final int READ = 1 << 21;

    /** Whole values of every size from one to eight bytes. */
    private static final int COMPARED_BYTES = 840 << 9;

    private ArrayComparison() {}

    public static ErrorSum of(ArraySource original, ArraySource other, OptionalDouble missing) throws IOException {
        long values = original.info().values();
        Kernels kernels = Kernels.forWork(values);
        Side a = new Side(original, missing, kernels);
        Side b = new Side(other, missing, kernels);
        ErrorSum sum = new ErrorSum();
        float[] scratch = new float[(int) Math.min(PART, values)];
        boolean[] skip = new boolean[scratch.length];
        for (long first = 0; first < values; first += PART) {
            int count = (int) Math.min(PART, values - first);
            boolean special = a.load(first, count);
            special |= b.load(first, count);

            for (int i = 0; special && i < count; i++) {
                double x = a.part.get(i);
                double y = b.part.get(i);
                skip[i] = !Double.isFinite(x) || x == a.missing || !Double.isFinite(y);

                if (skip[i] && Double.compare(x, y) != 0 && !(x == a.missing && y == b.missing)) {
                    sum.addMismatch();
                }
            }

            sum.add(a.part, b.part, special ? skip : null, scratch);
        }
        return sum;
    }

    private static final class Side {
        final ArraySource source;
        final RawValues raw;
        final ValueBuffer part;
        final double missing;

        Side(ArraySource source, OptionalDouble missing, Kernels kernels) {
            this.source = source;
            ArrayInfo info = source.info();
            raw = new RawValues(info.type(), (int) Math.min(READ, info.values()));
            part = new ValueBuffer(info.type(), (int) Math.min(PART, info.values()), kernels);
            this.missing = missing.isPresent() ? RawValues.asStored(info.type(), missing.getAsDouble()) : Double.NaN;
        }

        /** Loads the next part and returns whether it may hold a special value. */
        boolean load(long first, int count) throws IOException {
            if (first % READ == 0) {
                raw.read(source, first, 0, (int) Math.min(READ, source.info().values() - first));
            }
            part.reset(count);
            raw.load((int) (first % READ), part, 0, count);
            double peak = part.peak();
            return !Double.isFinite(peak) || Math.abs(missing) <= peak;
        }
    }

    /** Whether two arrays have one type and the same bytes. */
    public static boolean sameBytes(ArraySource a, ArraySource b) throws IOException {
        long size = a.info().bytes();
        byte[] left = new byte[(int) Math.min(size, COMPARED_BYTES)];
        byte[] right = new byte[left.length];
        boolean same =
                a.info().type().equals(b.info().type()) && size == b.info().bytes();
        for (long done = 0; same && done < size; done += left.length) {
            int count = (int) Math.min(left.length, size - done);
            a.read(done, left, 0, count);
            b.read(done, right, 0, count);
            same = Arrays.equals(left, right);
        }
        return same;
    }

    /** The index of the first value that the other array does not hold within a bound, or -1. Both have one type. */
    public static long firstBeyond(ArraySource original, ArraySource other, ErrorBound bound) throws IOException {
        ArrayInfo info = original.info();
        ValueBits type = new ValueBits(info.type());
        RawValues wanted = new RawValues(info.type(), (int) Math.min(READ, info.values()));
        RawValues found = new RawValues(info.type(), (int) Math.min(READ, info.values()));
        for (long first = 0; first < info.values(); first += READ) {
            int count = (int) Math.min(READ, info.values() - first);
            wanted.read(original, first, 0, count);
            found.read(other, first, 0, count);
            for (int i = 0; i < count; i++) {
                if (!bound.holds(type, wanted.pattern(i), found.pattern(i))) {
                    return first + i;
                }
            }
        }
        return -1;
    }
}
