package io.fevq.codec.values;

import io.fevq.codec.ArrayInfo;
import io.fevq.codec.kernel.ScalarKernels;
import java.io.OutputStream;
import java.util.function.ObjIntConsumer;

/** Turns an array's bytes, written in any pieces, into parts of samples, each with the index of its first value. */
public final class ValueStream extends OutputStream {
    private static final int PART = 8192;

    private final RawValues raw;
    private final ValueBuffer part;
    private final ObjIntConsumer<ValueBuffer> action;
    private final int values;
    private int done;
    private int filled;

    public ValueStream(ArrayInfo info, ObjIntConsumer<ValueBuffer> action) {
        values = (int) info.values();
        raw = new RawValues(info.type(), Math.min(PART, values));
        part = new ValueBuffer(info.type(), Math.min(PART, values), ScalarKernels.INSTANCE);
        this.action = action;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        for (int taken = 0; taken < length; ) {
            int count = Math.min(PART, values - done);
            int piece = Math.min(length - taken, count * raw.valueBytes() - filled);
            System.arraycopy(bytes, offset + taken, raw.bytes(), filled, piece);
            taken += piece;
            filled += piece;
            if (filled == count * raw.valueBytes()) {
                part.reset(count);
                raw.load(0, part, 0, count);
                action.accept(part, done);
                done += count;
                filled = 0;
            }
        }
    }
}
