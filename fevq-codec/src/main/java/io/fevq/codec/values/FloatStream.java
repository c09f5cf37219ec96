package io.fevq.codec.values;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Puts little-endian floats, written in any pieces, straight into an array. */
public final class FloatStream extends OutputStream {
    private final float[] into;
    private int next;
    private int pending;
    private int held;

    public FloatStream(float[] into, int offset) {
        this.into = into;
        next = offset;
    }

    @Override
    public void write(int value) {
        pending = pending >>> 8 | value << 24;
        if (++held == Float.BYTES) {
            into[next++] = Float.intBitsToFloat(pending);
            held = 0;
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        int at = offset;
        while (held > 0 && at < offset + length) {
            write(bytes[at++]);
        }
        int count = (offset + length - at) / Float.BYTES;
        ByteBuffer.wrap(bytes, at, Float.BYTES * count)
                .order(LITTLE_ENDIAN)
                .asFloatBuffer()
                .get(into, next, count);
        next += count;
        for (at += Float.BYTES * count; at < offset + length; at++) {
            write(bytes[at]);
        }
    }
}
