package io.fevq.codec;

import io.fevq.codec.file.Spool;
import io.fevq.codec.kernel.ScalarKernels;
import io.fevq.codec.values.RawValues;
import io.fevq.codec.values.ValueBuffer;
import java.io.Closeable;
import java.io.IOException;
import java.util.PrimitiveIterator;

/** A stream of values, kept in a temporary file so that it can be read again. */
final class SpooledArray implements ArraySource, Closeable {
    private static final int PART = 8192;

    private final ArrayInfo info;
    private final Spool spool = new Spool();

    SpooledArray(ArrayInfo info) {
        if (!info.type().isNumeric()) {
            throw new IllegalArgumentException(info + " is not numeric");
        }
        this.info = info;
    }

    void fill(PrimitiveIterator.OfDouble values) throws IOException {
        RawValues raw = new RawValues(info.type(), PART);
        ValueBuffer part = new ValueBuffer(info.type(), PART, ScalarKernels.INSTANCE);
        ValueBuffer stored = new ValueBuffer(info.type(), PART, ScalarKernels.INSTANCE);
        for (long done = 0; done < info.values(); done += PART) {
            int count = (int) Math.min(PART, info.values() - done);
            double[] doubles = part.resetWide(count);
            for (int i = 0; i < count; i++) {
                if (!values.hasNext()) {
                    throw new IllegalArgumentException("the stream ends after " + (done + i) + " values of " + info);
                }
                doubles[i] = values.nextDouble();
            }
            raw.store(part, 0, 0, count);
            stored.reset(count);
            raw.load(0, stored, 0, count);
            requireHeld(doubles, stored, done);
            spool.write(raw.bytes(), 0, count * raw.valueBytes());
        }
        if (values.hasNext()) {
            throw new IllegalArgumentException("the stream has more values than " + info);
        }
    }

    /** Rounding moves a value by at most a half, or by the last bit of the shortest float. More is clamping. */
    private void requireHeld(double[] given, ValueBuffer stored, long first) {
        for (int i = 0; i < stored.count(); i++) {
            boolean held = Double.isFinite(given[i])
                    ? Math.abs(stored.get(i) - given[i]) <= Math.max(0.5, Math.abs(given[i]) * slack())
                    : !info.type().isInteger();
            if (!held) {
                throw new IllegalArgumentException("value " + (first + i) + " of the stream is " + given[i] + ", which "
                        + info.type() + " cannot hold");
            }
        }
    }

    private double slack() {
        return info.type().isInteger() ? 0 : 0x1p-8;
    }

    @Override
    public ArrayInfo info() {
        return info;
    }

    @Override
    public void read(long position, byte[] into, int offset, int length) throws IOException {
        spool.read(position, into, offset, length);
    }

    @Override
    public void close() throws IOException {
        spool.close();
    }
}
