package io.fevq.codec.entropy;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** A growing string of bits, each byte filled from its lowest bit. */
public final class BitWriter {
    static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, LITTLE_ENDIAN);

    static final int MAX_ORDER = 50;

    private byte[] bytes = new byte[64];
    private int position;

    /** The bits of the unfinished byte. */
    private long pending;

    public void clear() {
        position = 0;
        pending = 0;
    }

    /** Forgets everything after the given bit. */
    public void truncate(int bits) {
        pending = bytes[bits >> 3] & (1 << (bits & 7)) - 1;
        bytes[bits >> 3] = (byte) pending;
        position = bits;
    }

    /** The number of bits written. */
    public int position() {
        return position;
    }

    /** Writes the low {@code count} bits, at most 56. */
    public void write(long value, int count) {
        int at = position >> 3;
        if (at + 2 * Long.BYTES > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * bytes.length);
        }
        long word = pending | (value & (1L << count) - 1) << (position & 7);
        LONGS.set(bytes, at, word);
        pending = word >>> ((position & 7) + count & ~7);
        position += count;
    }

    public void flag(boolean value) {
        write(value ? 1 : 0, 1);
    }

    public void float32(float value) {
        write(Float.floatToRawIntBits(value), 32);
    }

    public void float64(double value) {
        long bits = Double.doubleToRawLongBits(value);
        write(bits, 32);
        write(bits >>> 32, 32);
    }

    /** The Exp-Golomb code of a number under 2^55: n zeros, a one, then the low n bits of value + 1. */
    public void unsigned(long value) {
        int width = 63 - Long.numberOfLeadingZeros(value + 1);
        write(1L << width, width + 1);
        write(value + 1, width);
    }

    /** The Exp-Golomb code of 0, -1, 1, -2, ... counted from 0. */
    public void signed(long value) {
        unsigned(zigzag(value));
    }

    /** Like {@link #signed}, with the low {@code order} bits of the count sent as they are. */
    public void signed(long value, int order) {
        unsigned(zigzag(value) >>> order);
        write(zigzag(value), order);
    }

    /** Writes the order that suits the numbers, then each by {@link #signed(long, int)}. */
    public void signedList(long[] values) {
        int order = 0;
        for (long least = listLength(values, 0); order < MAX_ORDER; order++) {
            long next = listLength(values, order + 1);
            if (next >= least && listLength(values, Math.min(order + 8, MAX_ORDER)) >= least) {
                break;
            }
            least = Math.min(least, next);
        }
        unsigned(order);
        for (long value : values) {
            signed(value, order);
        }
    }

    private static long listLength(long[] values, int order) {
        long bits = 0;
        for (long value : values) {
            bits += signedLength(value, order);
        }
        return bits;
    }

    public static int unsignedLength(long value) {
        return 127 - 2 * Long.numberOfLeadingZeros(value + 1);
    }

    public static int signedLength(long value) {
        return unsignedLength(zigzag(value));
    }

    public static int signedLength(long value, int order) {
        return unsignedLength(zigzag(value) >>> order) + order;
    }

    private static long zigzag(long value) {
        return value << 1 ^ value >> 63;
    }

    /** Appends bits {@code from} to {@code to} of an array that has eight spare bytes at its end. */
    void append(byte[] source, int from, int to) {
        for (int at = from; at < to; at += 56) {
            write((long) LONGS.get(source, at >> 3) >>> (at & 7), Math.min(56, to - at));
        }
    }

    /** Copies the bits into exactly {@code size} bytes, padded with zeros. */
    public void copyTo(byte[] out, int at, int size) {
        int used = position + 7 >> 3;
        if (used > size) {
            throw new IllegalStateException(position + " bits do not fit " + size + " bytes");
        }
        System.arraycopy(bytes, 0, out, at, used);
        Arrays.fill(out, at + used, at + size, (byte) 0);
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, position + 7 >> 3);
    }
}
